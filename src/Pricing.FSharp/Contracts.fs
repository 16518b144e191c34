namespace Pricing.FSharp

open System
open Pricing

/// Legs with terms of their own. A plain leg needs none of this: it is a pair of a weight and an underlying.
[<RequireQualifiedAccess>]
module Leg =
    /// A weight of an underlying.
    let create (weight: float) (underlying: Underlying) = Leg(weight, underlying)

    /// A weight of an asset's contract, or of a quarter or a year of them, such as Q3-27 or Cal28.
    let ofPeriod (weight: float) (asset: string) (period: string) = Leg(weight, asset, period)

    /// As the mean of its prices on the weekdays from the first to the last.
    let withAverage first last (leg: Leg) = leg.WithAverage(first, last)

    /// In a strip or an average, on the contract that lies so many months after each option's or fixing's own month.
    let withOffset months (leg: Leg) = leg.WithOffset months

    /// With a forward of its own.
    let withForward forward (leg: Leg) = leg.WithForward forward

    /// With a flat Black vol in place of a smile.
    let withVol vol (leg: Leg) = leg.WithVol vol

    /// With a flat Bachelier vol in place of a smile.
    let withNormalVol vol (leg: Leg) = leg.WithNormalVol vol

/// When a contract's options expire. One option on averaged legs is Schedule.AtLastFixing.
[<RequireQualifiedAccess>]
module Schedule =
    /// One option, which expires on a day.
    let onDate (day: DateOnly) = Schedule.Once(Moment day)

    /// One option, which expires in so many years.
    let inYears (years: float) = Schedule.Once(Moment years)

    /// An option for each of these days, from the first to the last.
    let daily (days: Days) first last = Schedule.Daily(first, last, days)

    /// An option for each month. With a lag, each expires so many business days before the earliest of its legs' last trades.
    let monthly (expiryLag: int option) first last = Schedule.Monthly(first, last, Option.toNullable expiryLag)

    /// An option for each month, on every leg's average over these days of that month.
    let monthlyAverage (days: Days) first last = Schedule.MonthlyAverage(first, last, days)

/// The terms of options, swaps and futures on named underlyings.
[<RequireQualifiedAccess>]
module Contract =
    let private legsOf (legs: (float * Underlying) list) = [ for weight, underlying in legs -> Leg(weight, underlying) ]

    /// A call on legs with terms of their own.
    let callOn (legs: Leg list) strike (schedule: Schedule) = Contract(legs, strike, schedule)

    /// The put.
    let putOn (legs: Leg list) strike (schedule: Schedule) = Contract(legs, strike, schedule, OptionType.Put)

    /// The swap, which pays the weighted legs less the strike at each expiry.
    let swapOn (legs: Leg list) strike schedule = Contract.Swap(legs, strike, schedule)

    /// A call on pairs of a weight and an underlying.
    let call legs strike schedule = callOn (legsOf legs) strike schedule

    /// The put.
    let put legs strike schedule = putOn (legsOf legs) strike schedule

    /// The swap.
    let swap legs strike schedule = swapOn (legsOf legs) strike schedule

    /// A future or a spread of futures, which was traded at a price.
    let future legs tradePrice = Contract.Future(legsOf legs, tradePrice)

    /// With exercise at any time up to the expiry.
    let american (contract: Contract) = contract.AsAmerican()

    /// As a call and a put together.
    let straddle (contract: Contract) = contract.AsStraddle()

    /// Margined as a future is, and so not discounted.
    let margined (contract: Contract) = contract.AsMargined()

    /// With another payoff.
    let withPayoff payoff (contract: Contract) = contract.WithPayoff payoff

    /// All paid on one day.
    let withPayment (day: DateOnly) (contract: Contract) = contract.WithPayment(Moment day)

    /// With each option paid some business days after it expires.
    let withPaymentLag businessDays (contract: Contract) = contract.WithPaymentLag businessDays

    /// With averages that count only the days on which every averaged leg fixes.
    let withCommonDays (contract: Contract) = contract.WithCommonDays()

    /// Paid in a currency, and discounted at its rates.
    let withCurrency currency (contract: Contract) = contract.WithCurrency currency

    /// A labelled position in it.
    let hold (id: string) quantity contract = Position(contract, quantity, id)

/// Positions with inputs of their own, which win over the market's.
[<RequireQualifiedAccess>]
module Position =
    /// With the correlation of its first two legs.
    let withCorrelation correlation (position: Position) = position.WithCorrelation correlation

    /// With the rate that discounts it.
    let withRate rate (position: Position) = position.WithRate rate

    /// With one normal vol for the whole spread.
    let withNormalVol vol (position: Position) = position.WithNormalVol vol

/// Quotes on spread options, from which a market takes the dependence of their legs.
[<RequireQualifiedAccess>]
module Mark =
    /// A labelled price.
    let ofPrice (id: string) price contract = Mark(contract, price, id = id)

    /// A labelled bid and ask.
    let ofBidAndAsk (id: string) bid ask contract = Mark.FromBidAndAsk(contract, bid, ask, id)

    /// A labelled normal vol of the spread, at a market's forwards and rates.
    let ofNormalVol (id: string) vol market contract = Mark.FromNormalVol(Position(contract, id = id), vol, market)
