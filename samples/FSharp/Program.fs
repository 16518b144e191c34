open Pricing

let expiry = 0.5
let x = Smile.FromQuotes(100.0, expiry, [ 70.0; 85.0; 100.0; 115.0; 130.0 ], [ 0.385; 0.335; 0.30; 0.28; 0.272 ])
let y = Smile.FromFunction(92.0, expiry, fun k -> 0.245 - 0.02 * k + 0.2 * k * k)

let valuation = Method.Bounded.Price(SpreadOption.Exchange expiry, x, y, correlation = 0.5)
printfn $"price %.4f{valuation.Price}"
valuation.A |> Option.ofNullable |> Option.iter (printfn "a* %.3f")

// A ladder of strikes is one call, and shares one fit.
let strikes = [ -10.0 .. 10.0 .. 20.0 ]
let ladder = strikes |> List.map (fun strike -> Trade(SpreadOption.Spread(expiry, strike), x, y, correlation = 0.5))

for strike, result in Seq.zip strikes (Method.SharedVol.PriceAll ladder) do
    printfn "strike %5.1f: %s" strike (result.Match((fun valuation -> $"%.4f{valuation.Price}"), id))

// A convention of your own is two functions of the forwards.
let midway = Method.FromStrikes((fun x y -> sqrt (x * y)), (fun x y -> sqrt (x * y)))
printfn $"midway is %.4f{midway.OptimalityGap(x, y, 0.5)} from first-order optimal"

match Black.TryImpliedVol(OptionType.Call, forward = 100.0, strike = 110.0, price = 4.5, expiry = expiry) with
| true, vol -> printfn $"implied vol %.4f{vol}"
| false, _ -> printfn "no vol gives that price"
