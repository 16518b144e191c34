namespace Pricing.FSharp

open Pricing

/// Ways to price a trade. The conventions are repeated here as plain methods, so that any of them can start a list.
[<RequireQualifiedAccess>]
module Method =
    /// Reads every smile at the money.
    let AtTheMoney: Method = Method.AtTheMoney

    /// Reads each smile where that leg would put the option at the money.
    let Lookup: Method = Method.Lookup

    /// Reads the smiles with a*.
    let Optimal: Method = Method.Optimal

    /// Reads them with a* held within [−1, 2].
    let Bounded: Method = Method.Bounded

    /// Reads them with an optimal weight for each leg.
    let TwoWeight: Method = Method.TwoWeight

    /// Reads them with a weight of your own.
    let linear a : Method = Method.Linear a

    /// A method of your own: a name, and a trade's undiscounted price.
    let ofFunction name (price: Trade -> float) = Method.FromFunction(name, price)

    /// A trade's valuation. Bad input throws.
    let price (method: Method) (trade: Trade) = method.Price trade

    /// A trade's valuation, or the rule that it breaks.
    let tryPrice method trade = Outcome.attempt (fun () -> price method trade)

    /// Many valuations, which share their fits.
    let priceAll (method: Method) (trades: Trade seq) = method.PriceAll trades |> Outcome.ofBatch

    /// A trade's Greeks. Bad input throws.
    let greeks (method: Method) trade = method.Greeks trade

    /// A trade's Greeks, or the rule that it breaks.
    let tryGreeks method trade = Outcome.attempt (fun () -> greeks method trade)

    /// The Greeks of many trades, which share their fits.
    let greeksAll (method: Method) (trades: Trade seq) = method.GreeksAll trades |> Outcome.ofBatch

    /// The correlation of the first two legs at which a trade has a price, if there is one.
    let implyCorrelation (method: Method) (price: float) (trade: Trade) =
        method.ImplyCorrelation(trade, price, 0, 1).Correlation |> Option.ofNullable

/// The paper's theory of strike conventions.
[<RequireQualifiedAccess>]
module Convention =
    /// A convention of your own: each leg's strike, from the forwards of X and Y.
    let ofStrikes (strikeX: float -> float -> float) (strikeY: float -> float -> float) = Method.FromStrikes(strikeX, strikeY)

    /// a*, unless the smiles are at its pole.
    let optimalWeight correlation x y = OptimalWeight.FromSmiles(x, y, correlation) |> Option.ofNullable

    /// The spread's true curvature, unless the smiles do not determine it.
    let spreadCurvature correlation x y = OptimalWeight.SpreadCurvature(x, y, correlation) |> Option.ofNullable

    /// How far a convention's curvature is from that.
    let secondOrderGap correlation x y (convention: Convention) = convention.SecondOrderGap(x, y, correlation) |> Option.ofNullable

/// The parts of a valuation that it may lack.
[<RequireQualifiedAccess>]
module Valuation =
    /// The weight a that the smiles were read with.
    let weight (valuation: Valuation) = Option.ofNullable valuation.A

    /// The vol that went into Margrabe's formula.
    let spreadVol (valuation: Valuation) = Option.ofNullable valuation.SpreadVol

/// Greeks as lists, with an element for each leg.
[<RequireQualifiedAccess>]
module Greeks =
    /// In the forwards.
    let deltas (greeks: Greeks) = List.init greeks.Legs greeks.Delta

    /// In the forwards, twice.
    let gammas (greeks: Greeks) = List.init greeks.Legs greeks.Gamma

    /// In the vols.
    let vegas (greeks: Greeks) = List.init greeks.Legs greeks.Vega

/// The joint law of two legs.
[<RequireQualifiedAccess>]
module JointFit =
    /// Fitted to two smiles, and to pairs of an option and its undiscounted price.
    let tryOfMarks x y (marks: (SpreadOption * float) list) =
        Outcome.attempt (fun () -> JointFit.FromMarks(x, y, [ for option, price in marks -> Mark.FromOption(option, price) ]))

    /// An option's valuation.
    let price option (fit: JointFit) = fit.Price option

    /// The mean of a function of the two prices at the expiry.
    let expectation (payoff: float -> float -> float) (fit: JointFit) = fit.Expectation payoff
