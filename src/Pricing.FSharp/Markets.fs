namespace Pricing.FSharp

open System
open Pricing

/// Names of assets and of their contracts. They compare, and so can key a Map.
[<RequireQualifiedAccess>]
module Underlying =
    /// An asset as a whole.
    let asset (name: string) = Underlying name

    /// An asset's contract for a month such as K27 or 2027-05.
    let contract (asset: string) (month: string) = Underlying(asset, month)

    /// Its contract's month, unless it is an asset as a whole.
    let month (underlying: Underlying) = Option.ofNullable underlying.Contract

/// The listed contracts of a curve.
[<RequireQualifiedAccess>]
module Future =
    let private volDecayOf (future: Future) = if future.HasVolDecay then Nullable future.VolDecay else Nullable()

    /// The contract for a month such as K27 or 2027-05, with its price and its last day of trading.
    let create (month: string) forward lastTrade = Future(ContractMonth.Parse month, forward, lastTrade)

    /// With Samuelson's κ: its vol t years before its options expire is e^(−κt) of its vol then.
    let withVolDecay (decay: float) (future: Future) =
        Future(future.Contract, future.Forward, future.LastTrade, decay, future.LotSize, future.RollDays)

    /// With the units in one lot.
    let withLotSize (units: float) (future: Future) =
        Future(future.Contract, future.Forward, future.LastTrade, volDecayOf future, units, future.RollDays)

    /// With the business days before its last trade at which averages move on to the next contract.
    let withRollDays days (future: Future) =
        Future(future.Contract, future.Forward, future.LastTrade, volDecayOf future, future.LotSize, days)

/// Moves of a market. Join them with combine.
[<RequireQualifiedAccess>]
module Scenario =
    let private on (underlying: Underlying) (ofAsset: string -> Scenario) =
        match Underlying.month underlying with
        | Some month -> (ofAsset underlying.Asset).OnContract month
        | None -> ofAsset underlying.Asset

    /// The forwards of an asset or a contract move by a share of themselves: −0.1 is a fall of 10%.
    let forwards share underlying = on underlying (fun asset -> Scenario.Forwards(share, asset))

    /// They have an amount added.
    let forwardChange amount underlying = on underlying (fun asset -> Scenario.ForwardChange(amount, asset))

    /// The vols of an asset or a contract have a vol added.
    let vols shift underlying = on underlying (fun asset -> Scenario.Vols(shift, asset))

    /// The correlation of a pair has a number added.
    let correlation shift first second = Scenario.PairCorrelation(shift, first, second)

    /// Every rate has a number added.
    let rates shift = Scenario.Rates shift

    /// Each of them in turn.
    let combine (scenarios: Scenario list) = scenarios |> List.fold (fun (all: Scenario) next -> all.Then next) Scenario.None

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

    /// With the correlation of an asset's contracts that lie so many months apart.
    let withCalendarCorrelation asset monthsApart correlation (market: Market) =
        market.WithCalendarCorrelation(asset, monthsApart, correlation)

    /// With one continuously compounded rate.
    let withRate rate (market: Market) = market.WithRates(RateCurve.Flat rate)

    /// With pairs of an expiry in years and a rate, for one currency or else for every amount.
    let withRates (currency: string option) (rates: (float * float) list) (market: Market) =
        market.WithRates(RateCurve(List.map fst rates, List.map snd rates), Option.toObj currency)

    /// With the currency of an asset's prices.
    let withCurrency asset currency (market: Market) = market.WithCurrency(asset, currency)

    /// With the past prices of an asset's front contract, or of one contract.
    let withFixings (underlying: Underlying) (fixings: (DateOnly * float) list) (market: Market) =
        let add (market: Market) (day, price) = market.WithFixing(underlying.Asset, day, price, underlying.Contract)
        List.fold add market fixings

    /// With the days on which one asset, or else every asset, has no price.
    let withHolidays (asset: string option) (days: DateOnly list) (market: Market) = market.WithHolidays(days, Option.toObj asset)

    /// With quotes on spreads.
    let withMarks (marks: Mark list) (market: Market) = market.WithMarks marks

    /// With one more mark, in place of any that has its id or its contract.
    let withMark mark (market: Market) = market.WithMark mark

    /// Without the marks that have this id.
    let withoutMark (id: string) (market: Market) = market.WithoutMark id

    /// With a new forward. The dependence that marks set is held.
    let withForward underlying forward (market: Market) = market.WithForward(underlying, forward)

    /// With a new vol at the money, likewise.
    let withVol underlying vol (market: Market) = market.WithVol(underlying, vol)

    /// After a scenario.
    let shift scenario (market: Market) = market.Shifted scenario

    /// The forward of a contract.
    let forward contract (market: Market) = market.ForwardOf contract

    /// The smile of an asset or a contract, so many years ahead.
    let smile underlying (years: float) (market: Market) = market.SmileOf(underlying, Moment years)

    /// The correlation of two underlyings for an expiry, if it has one.
    let tryCorrelation first second expiry (market: Market) = market.CorrelationOf(first, second, expiry) |> Option.ofNullable

    /// What a method makes of its marks, pair by pair.
    let fitMarks (method: Method option) (market: Market) = market.FitMarks(Option.toObj method) |> List.ofSeq

    /// The smiles of a spread's months, marked or borrowed.
    let family first second (market: Market) = market.FamilyOf(first, second) |> List.ofSeq
