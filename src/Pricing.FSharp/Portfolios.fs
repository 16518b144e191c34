namespace Pricing.FSharp

open System
open Pricing

/// Positions valued together. A method of None gives each option its usual one.
[<RequireQualifiedAccess>]
module Portfolio =
    /// Each position's value, in a run with its own threads, progress or cancellation.
    let priceWith (run: RunOptions) (method: Method option) market (positions: Position list) =
        Portfolio(positions).Price(market, Option.toObj method, run)

    /// Each position's value.
    let price method market positions = priceWith (RunOptions()) method market positions

    /// Each position's value and Greeks, in a run with its own threads, progress or cancellation.
    let riskWith (run: RunOptions) (method: Method option) market (positions: Position list) =
        Portfolio(positions).Risk(market, Option.toObj method, run = run)

    /// Each position's value and Greeks.
    let risk method market positions = riskWith (RunOptions()) method market positions

    /// The value of the whole, or the first position's fault.
    let tryValue (method: Method option) market (positions: Position list) =
        Outcome.attempt (fun () -> Portfolio(positions).Value(market, Option.toObj method))

    /// Each position's profit between two markets, by its causes.
    let explain (method: Method option) earlier later (positions: Position list) =
        Portfolio(positions).Explain(earlier, later, Option.toObj method).Positions |> Outcome.ofBatch

    /// The value after each scenario.
    let stress (scenarios: Scenario list) (value: PortfolioValue) = value.Stress scenarios |> List.ofSeq

    /// The same for each currency and group, such as a desk.
    let stressBy (groupOf: Position -> string) (scenarios: Scenario list) (value: PortfolioValue) =
        value.StressBy([ for each in value.Positions -> groupOf each.Position ], scenarios) |> List.ofSeq

    /// The historical value at risk of each currency, or the reason that the history gives none.
    let tryValueAtRisk confidence (moves: PriceMoves) history (value: PortfolioValue) =
        Outcome.attempt (fun () -> value.ValueAtRisk(history, confidence, moves) |> List.ofSeq)

    /// The same, with each group's own figures and contribution.
    let tryValueAtRiskBy (groupOf: Position -> string) confidence (moves: PriceMoves) history (value: PortfolioValue) =
        let groups = [ for each in value.Positions -> groupOf each.Position ]
        Outcome.attempt (fun () -> value.ValueAtRisk(history, confidence, moves, groups) |> List.ofSeq)

    /// A part for each currency, whose amounts can be summed.
    let byCurrency (value: PortfolioValue) = [ for part in value.ByCurrency() -> Option.ofObj part.Currency, part ]

    /// The value and the Greeks of a portfolio in one currency, summed by asset or by contract.
    let totals (by: RiskBy) (value: PortfolioValue) = value.Totals by

    /// The vega in each quote that it reads.
    let vegaByQuote (value: PortfolioValue) = value.VegaByQuote() |> List.ofSeq

    /// Its derivative in the price of each of the market's marks.
    let riskByMark (value: PortfolioValue) = value.RiskByMark() |> Outcome.ofBatch

/// The parts of a position's value that it may lack.
[<RequireQualifiedAccess>]
module PositionValue =
    /// The present value of one unit.
    let price (position: PositionValue) = Option.ofNullable position.Price

    /// That of the whole position.
    let value (position: PositionValue) = Option.ofNullable position.Value

    /// Its Greeks.
    let greeks (position: PositionValue) = Option.ofObj position.Greeks

    /// Why it has no value.
    let fault (position: PositionValue) = Option.ofObj position.Fault

/// Sums of positions' values and Greeks.
[<RequireQualifiedAccess>]
module Totals =
    /// The sums of any positions in one currency.
    let ofValues (by: RiskBy) (values: PositionValue list) = Totals.Of(values, by)

    /// The Greeks in each underlying.
    let buckets (totals: Totals) = Map [ for bucket in totals.Buckets -> bucket.Underlying, bucket ]

    /// The lots of each contract to sell for a hedge, where the curve gives their size.
    let deltaLots (totals: Totals) =
        Map [ for bucket in totals.Buckets do if bucket.DeltaLots.HasValue then bucket.Underlying, bucket.DeltaLots.Value ]

/// Futures curves on past days.
[<RequireQualifiedAccess>]
module CurveHistory =
    /// From triples of a day, a contract and its price.
    let ofPrices (prices: (DateOnly * Underlying * float) list) =
        CurveHistory [ for day, name, price in prices -> PastPrice(day, name, price) ]

    /// From one day to another, with both.
    let between (first: DateOnly) (last: DateOnly) (history: CurveHistory) = history.Between(Nullable first, Nullable last)
