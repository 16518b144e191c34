// Uses the packages from F# Interactive, once references to them are put in front. Its last line is a price to compare with the tool's.
open System
open Pricing
open Pricing.FSharp
open Pricing.Laws
open Pricing.MarketData

let expect claim holds = if not holds then failwith $"It is not true that {claim}."
let near (tolerance: float) a b = abs (a - b) <= tolerance
let values results = results |> List.map (Result.defaultWith (fun fault -> failwith (string fault)))

let smiles = MarketFiles.Read "smiles.csv"
let x, y = smiles.SmileOf(Underlying "CRUDE", Moment 0.5), smiles.SmileOf(Underlying "SOUR", Moment 0.5)
let trade = SpreadOption.exchange 0.5 |> Trade.ofPair x y 0.6
let prices = [ for method in [ Method.Bounded; Method.SharedVol ] -> (trade |> Method.price method).Price ]

let threeLegs =
    SpreadOption.ofWeights [ 2.0; -1.0; -1.0 ] 0.5 0.0 |> Trade.ofSmiles [ x; y; y ] (Correlation.ofUpperTriangle [ 0.5; 0.5; 0.9 ])

match trade |> Method.tryPrice Method.SharedVol, threeLegs |> Method.tryPrice Method.Joint with
| Ok(Clean price | Warned(price, _)), Error(Fault(FaultKind.Unsupported, _, _)) -> expect "a result holds the price" (price = prices[1])
| other -> failwith $"%A{other}"

expect "a weight is an option" (Valuation.weight (trade |> Method.price Method.Lookup) = Some 1.0)
expect "a correlation is implied" (trade |> Method.implyCorrelation Method.SharedVol prices[1] |> Option.exists (near 1e-8 0.6))
expect "Greeks are lists" (trade |> Method.greeks Method.Lookup |> Greeks.deltas |> List.map sign = [ 1; -1 ])
expect "rows make a matrix" (Correlation.ofRows [ [ 1.0; 0.6 ]; [ 0.6; 1.0 ] ] = trade.Correlation)

let put: Vanilla = { Side = OptionType.Put; Forward = 100.0; Strike = 90.0; Expiry = 2.0 }
let premium = Black.price OptionType.Put 100.0 90.0 2.0 0.25
expect "a batch takes a list" (Black.priceAll [ (put, 0.25) ] = [ Ok premium ])
expect "it inverts" (Black.impliedVolAll [ (put, premium) ] |> values |> List.forall (near 1e-12 0.25))

let flat = { Side = OptionType.Call; Forwards = 100.0, 90.0; Strike = 4.0; Vols = 0.3, 0.2; Correlation = 0.5; Expiry = 2.0 }
let exact = SpreadOption.spread 2.0 4.0 |> LognormalSpread.price [ 100.0; 90.0 ] [ 0.3; 0.2 ] (Correlation.FromPair 0.5)
expect "rows become columns" (LognormalSpread.priceAll [ flat ] |> values |> List.forall (near 1e-9 exact))

let a, b = Underlying "a", Underlying "b"
let market = Market.empty None |> Market.withSmile a x |> Market.withSmile b y |> Market.withCorrelation a b 0.6
let book = [ Contract.call [ 1.0, a; -1.0, b ] 0.0 (Schedule.Once(Moment 0.5)) |> Contract.hold "exchange" 2.0 ]

match (book |> Portfolio.price None market).Positions[0] with
| Valued value -> expect "a portfolio doubles the price" (value = 2.0 * (trade |> Method.price Method.Joint).Price)
| Failed fault -> failwith fault.Message

let today = DateOnly(2027, 2, 8)
let march, april = Underlying.contract "oil" "H27", Underlying.contract "oil" "J27"
let curve = [ Future.create "H27" 80.0 (DateOnly(2027, 2, 22)); Future.create "J27" 79.5 (DateOnly(2027, 3, 22)) ]
let calendar = Contract.call [ 1.0, march; -1.0, april ] 0.5 (Schedule.onDate (DateOnly(2027, 2, 19)))

let desk =
    Market.empty (Some today)
    |> Market.withCurve "oil" (curve |> List.map (Future.withLotSize 1000.0))
    |> Market.withSmile march (Smile.flat 80.0 (11.0 / 365.0) 0.3)
    |> Market.withSmile april (Smile.flat 79.5 (39.0 / 365.0) 0.3)
    |> Market.withFixings (Underlying.asset "oil") [ (DateOnly(2027, 2, 5), 83.0) ]
    |> Market.withMark (calendar |> Mark.ofPrice "broker" 0.2)

let valueOf contract = [ contract |> Contract.hold "one" 1.0 ] |> Portfolio.tryValue None desk |> List.singleton |> values |> List.head
let average = Leg.create 1.0 (Underlying.asset "oil") |> Leg.withAverage (DateOnly(2027, 2, 5)) (DateOnly(2027, 2, 9))
expect "a mark is met" (near 1e-3 0.2 (valueOf calendar))
expect "an average has its fixing" (near 1e-9 1.0 (valueOf (Contract.swapOn [ average ] 80.0 Schedule.AtLastFixing)))

let future = [ Contract.future [ (1.0, april) ] 79.0 |> Contract.hold "hedge" 2000.0 ] |> Portfolio.risk None desk
expect "an underlying keys a map" (future |> Portfolio.totals RiskBy.Contract |> Totals.deltaLots = Map [ (april, 2.0) ])
expect "a shock moves a contract" (near 1e-9 2000.0 (future |> Portfolio.stress [ Scenario.forwardChange 1.0 april ]).Head.Pnl)

let history = CurveHistory.ofPrices [ for day, price in [ 3, 70.0; 4, 69.0; 5, 72.0 ] -> DateOnly(2027, 2, day), march, price ]
let atRisk = future |> Portfolio.tryValueAtRisk 0.5 PriceMoves.Absolute history
expect "the worst day is the value at risk" (atRisk |> Result.exists (fun risks -> near 1e-9 2000.0 risks.Head.Loss))

let strike = 100.0
let call (path: Path) = max (Array.last path.Forwards[0] - strike) 0.0
let model = VarianceProcess.ofStep 0.09 (fun variance _ _ _ -> variance) |> Model.ofPair (1.0, 0.0) (1.0, 0.0) 0.5
let estimate = model |> Simulation.create 20_000 1 0.5 |> Simulation.pricePayoff [ 100.0; 50.0 ] call
expect "a payoff is a closure" (near (4.0 * estimate.StandardError) estimate.Price (Black.price OptionType.Call 100.0 strike 0.5 0.3))

let own = Method.ofFunction "own" (fun trade -> (trade |> Method.price Method.AtTheMoney).Price)
Law.OfMethod own |> Seq.iter (fun law -> law.Check(seed = 3, cases = 5))

expect "a smile prints as its own text" (sprintf "%A" (Print.briefly x) = string x)
printfn "%s" (string prices[0])
