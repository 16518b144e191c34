// From the repository's root:
//   dotnet publish src/Pricing.FSharp -o artifacts/lib
//   dotnet fsi --use:samples/explore.fsx
#I "../artifacts/lib"
#r "Pricing.dll"
#r "Pricing.FSharp.dll"

open Pricing
open Pricing.FSharp

fsi.AddPrintTransformer Print.briefly

// Under Heston the true price is known, so each method's error can be seen.
let expiry, correlation = 0.25, 0.5
let model = VarianceProcess.Heston(v0 = 0.15, kappa = 1.5, theta = 0.15, nu = 0.5) |> Model.ofPair (1.5, -0.5) (1.0, 0.4) correlation
let x, y = model |> Model.smile 0 100.0 expiry, model |> Model.smile 1 100.0 expiry
let option = SpreadOption.exchange expiry
let methods = [ Method.AtTheMoney; Method.Lookup; Method.Bounded; Method.SharedVol ]

printfn "%7s %8s%s" "forward" "exact" (methods |> List.map (fun m -> $"%11s{m.Name}") |> String.concat "")

for forward in 80.0 .. 10.0 .. 120.0 do
    let exact = model.ExactPrice(option, [ 100.0; forward ])
    let trade = option |> Trade.ofPair x (y |> Smile.withForward forward) correlation
    let error method = (trade |> Method.price method).Price - exact
    printfn "%7.0f %8.4f%s" forward exact (methods |> List.map (error >> sprintf "%+11.4f") |> String.concat "")
