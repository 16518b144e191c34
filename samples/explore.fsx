// From the repository's root:
//   dotnet publish src/Pricing -o artifacts/lib
//   dotnet fsi samples/explore.fsx
#I "../artifacts/lib"
#r "Pricing.dll"

open Pricing

// Under Heston the true price is known, so each method's error can be seen.
let expiry, correlation = 0.25, 0.5
let heston = VarianceProcess.Heston(v0 = 0.15, kappa = 1.5, theta = 0.15, nu = 0.5)
let model = Model(heston, ModelLeg(1.5, -0.5), ModelLeg(1.0, 0.4), correlation)
let x, y = model.SmileOf(0, 100.0, expiry), model.SmileOf(1, 100.0, expiry)
let option = SpreadOption.Exchange expiry
let methods: Method list = [ Method.AtTheMoney; Method.Lookup; Method.Bounded; Method.SharedVol ]

printfn "%7s %8s%s" "forward" "exact" (methods |> List.map (fun m -> $"%11s{m.Name}") |> String.concat "")

for forward in 80.0 .. 10.0 .. 120.0 do
    let exact = model.ExactPrice(option, [ 100.0; forward ])
    let error (m: Method) = m.Price(option, x, y.WithForward forward, correlation).Price - exact
    printfn "%7.0f %8.4f%s" forward exact (methods |> List.map (error >> sprintf "%+11.4f") |> String.concat "")
