open Pricing
open Pricing.FSharp

let expiry = 0.5
let x = Smile.ofQuotes 100.0 expiry [ 70.0, 0.385; 85.0, 0.335; 100.0, 0.30; 115.0, 0.28; 130.0, 0.272 ]
let y = Smile.ofFunction 92.0 expiry (fun k -> 0.245 - 0.02 * k + 0.2 * k * k)
let trade = SpreadOption.exchange expiry |> Trade.ofPair x y 0.5

for method in [ Method.Bounded; Method.SharedVol ] do
    match trade |> Method.tryPrice method with
    | Ok(Clean price) -> printfn $"{method}: %.4f{price}"
    | Ok(Warned(price, warnings)) -> printfn $"{method}: %.4f{price}, but {warnings.Head}"
    | Error fault -> printfn $"{method}: {fault.Message}"

// A ladder of strikes is one call, and shares one fit.
let ladder = [ -10.0 .. 10.0 .. 20.0 ] |> List.map (SpreadOption.spread expiry >> Trade.ofPair x y 0.5)
ladder |> Method.priceAll Method.SharedVol |> List.iter (Result.iter (_.Price >> printfn "%.4f"))

// A convention of your own is two functions of the forwards.
let midway = Convention.ofStrikes (fun x y -> sqrt (x * y)) (fun x y -> sqrt (x * y))
printfn $"midway is %.4f{midway.OptimalityGap(x, y, 0.5)} from first-order optimal"

// A payoff is a function of one path.
let bestSpread (path: Path) = Array.map2 (-) path.Forwards[0] path.Forwards[1] |> Array.max

let estimate =
    VarianceProcess.Heston(v0 = 0.09, kappa = 1.5, theta = 0.09, nu = 0.5)
    |> Model.ofPair (1.0, -0.5) (0.8, -0.2) 0.5
    |> Simulation.create 10_000 1 expiry
    |> Simulation.pricePayoff [ 100.0; 92.0 ] bestSpread

printfn $"the spread's highest level averages {estimate}"
