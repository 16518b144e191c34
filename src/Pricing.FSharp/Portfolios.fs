namespace Pricing.FSharp

open System
open Pricing

/// One day's prices.
[<RequireQualifiedAccess>]
module Market =
    /// An empty market. Without a day, every time must be in years.
    let empty (day: DateOnly option) = Market(Option.toNullable day)

    /// With an asset's futures.
    let withCurve asset (futures: Future list) (market: Market) = market.WithCurve(asset, futures)

    /// With the smile of an asset or a contract.
    let withSmile underlying smile (market: Market) = market.WithSmile(underlying, smile)

    /// With its smiles at several expiries.
    let withSmiles underlying (smiles: Smile list) (market: Market) = market.WithSurface(underlying, Surface.FromSmiles smiles)

    /// With the correlation of two underlyings.
    let withCorrelation first second correlation (market: Market) = market.WithCorrelation(first, second, correlation)

    /// With one continuously compounded rate.
    let withRate rate (market: Market) = market.WithRates(RateCurve.Flat rate)

    /// With quotes on spreads.
    let withMarks (marks: Mark list) (market: Market) = market.WithMarks marks

    /// After a scenario.
    let shift scenario (market: Market) = market.Shifted scenario

    /// The correlation of two underlyings for an expiry, if it has one.
    let tryCorrelation first second expiry (market: Market) = market.CorrelationOf(first, second, expiry) |> Option.ofNullable

/// The terms of options on named underlyings.
[<RequireQualifiedAccess>]
module Contract =
    let private legsOf (legs: (float * Underlying) list) = [ for weight, underlying in legs -> Leg(weight, underlying) ]

    /// A call on pairs of a weight and an underlying.
    let call legs strike (schedule: Schedule) = Contract(legsOf legs, strike, schedule)

    /// The put.
    let put legs strike (schedule: Schedule) = Contract(legsOf legs, strike, schedule, OptionType.Put)

    /// A labelled position in it.
    let hold (id: string) quantity contract = Position(contract, quantity, id)

/// Positions valued together. A method of None gives each option its usual one.
[<RequireQualifiedAccess>]
module Portfolio =
    /// Each position's value.
    let price (method: Method option) market (positions: Position list) = Portfolio(positions).Price(market, Option.toObj method)

    /// Each position's value and Greeks.
    let risk (method: Method option) market (positions: Position list) = Portfolio(positions).Risk(market, Option.toObj method)

    /// The value of the whole, or the first position's fault.
    let tryValue (method: Method option) market (positions: Position list) =
        Outcome.attempt (fun () -> Portfolio(positions).Value(market, Option.toObj method))

    /// Each position's profit between two markets, by its causes.
    let explain (method: Method option) earlier later (positions: Position list) =
        Portfolio(positions).Explain(earlier, later, Option.toObj method).Positions |> Outcome.ofBatch

    /// The value after each scenario.
    let stress (scenarios: Scenario list) (value: PortfolioValue) = value.Stress scenarios |> List.ofSeq

/// The parts of a position's value that it may lack.
[<RequireQualifiedAccess>]
module PositionValue =
    /// The present value of one unit.
    let price (position: PositionValue) = Option.ofNullable position.Price

    /// Its Greeks.
    let greeks (position: PositionValue) = Option.ofObj position.Greeks
