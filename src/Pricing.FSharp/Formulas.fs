namespace Pricing.FSharp

open Pricing

/// An option on one asset, as a row of a batch.
type Vanilla =
    { Side: OptionType
      Forward: float
      Strike: float
      Expiry: float }

/// An option on X − Y at flat vols, as a row of a batch.
type FlatSpread =
    { Side: OptionType
      Forwards: float * float
      Strike: float
      Vols: float * float
      Correlation: float
      Expiry: float }

/// Turns rows into the columns that the kernel's batches take.
module internal Columns =
    let inline column field rows = rows |> List.map field |> Array.ofList

    let ofVanillas batch (rows: (Vanilla * float) list) =
        let options = List.map fst rows
        let numbers (field: Vanilla -> float) = column field options
        let sides = options |> column _.Side
        let results: Pricing.Result<'T>[] = batch (sides, numbers _.Forward, numbers _.Strike, column snd rows, numbers _.Expiry)
        Outcome.ofBatch results

    let ofSpreads batch (rows: FlatSpread list) =
        let numbers (field: FlatSpread -> float) = column field rows

        let results: Pricing.Result<float>[] =
            batch (
                rows |> column _.Side,
                numbers (_.Forwards >> fst),
                numbers (_.Forwards >> snd),
                numbers _.Strike,
                numbers (_.Vols >> fst),
                numbers (_.Vols >> snd),
                numbers _.Correlation,
                numbers _.Expiry
            )

        Outcome.ofBatch results

/// Black's formula.
[<RequireQualifiedAccess>]
module Black =
    /// The undiscounted price.
    let price side forward strike expiry vol = Black.Price(side, forward, strike, vol, expiry)

    /// Its derivatives.
    let greeks side forward strike expiry vol = Black.Greeks(side, forward, strike, vol, expiry)

    /// The vol that gives a price.
    let tryImpliedVol side forward strike expiry price =
        Outcome.attempt (fun () -> Black.ImpliedVol(side, forward, strike, price, expiry))

    /// Each option's price at its vol, on the vector path.
    let priceAll (options: (Vanilla * float) list) = Columns.ofVanillas Black.PriceAll options

    /// Each option's Greeks at its vol.
    let greeksAll (options: (Vanilla * float) list) = Columns.ofVanillas Black.GreeksAll options

    /// Each option's vol at its price.
    let impliedVolAll (options: (Vanilla * float) list) = Columns.ofVanillas Black.ImpliedVolAll options

/// Bachelier's formula, whose vols are in price units.
[<RequireQualifiedAccess>]
module Bachelier =
    /// The undiscounted price.
    let price side forward strike expiry vol = Bachelier.Price(side, forward, strike, vol, expiry)

    /// Its derivatives.
    let greeks side forward strike expiry vol = Bachelier.Greeks(side, forward, strike, vol, expiry)

    /// The vol that gives a price.
    let tryImpliedVol side forward strike expiry price =
        Outcome.attempt (fun () -> Bachelier.ImpliedVol(side, forward, strike, price, expiry))

    /// Each option's price at its vol, on the vector path.
    let priceAll (options: (Vanilla * float) list) = Columns.ofVanillas Bachelier.PriceAll options

    /// Each option's Greeks at its vol.
    let greeksAll (options: (Vanilla * float) list) = Columns.ofVanillas Bachelier.GreeksAll options

    /// Each option's vol at its price.
    let impliedVolAll (options: (Vanilla * float) list) = Columns.ofVanillas Bachelier.ImpliedVolAll options

/// The exact price at flat vols. With no strike it is Margrabe's.
[<RequireQualifiedAccess>]
module LognormalSpread =
    /// The undiscounted price, for any number of legs.
    let price (forwards: float list) (vols: float list) correlation option = LognormalSpread.Price(option, forwards, vols, correlation)

    /// The prices of many options on two legs, on the vector path.
    let priceAll (options: FlatSpread list) = Columns.ofSpreads LognormalSpread.PriceAll options

/// Kirk's approximation.
[<RequireQualifiedAccess>]
module Kirk =
    /// The prices of many options, on the vector path.
    let priceAll (options: FlatSpread list) = Columns.ofSpreads Kirk.PriceAll options

/// Correlation matrices.
[<RequireQualifiedAccess>]
module Correlation =
    /// From the entries above the diagonal, row by row.
    let ofUpperTriangle (correlations: float list) = Correlation.FromUpperTriangle(Array.ofList correlations)

    /// The same without one pair's entry, which takes the middle of its range.
    let ofAllBut (first, second) (others: float list) = Correlation.FromAllBut(first, second, Array.ofList others)

    /// From all the rows.
    let ofRows (rows: float list list) = Correlation.FromMatrix(array2D rows)

/// Options on weighted sums of assets. Each is a call until it is piped through put.
[<RequireQualifiedAccess>]
module SpreadOption =
    /// On X − Y, with no strike.
    let exchange expiry = SpreadOption.Exchange expiry

    /// On X − Y.
    let spread expiry strike = SpreadOption.Spread(expiry, strike)

    /// On one asset.
    let vanilla expiry strike = SpreadOption.Vanilla(expiry, strike)

    /// On any signed quantities.
    let ofWeights (weights: float list) expiry strike = SpreadOption.FromWeights(expiry, strike, weights)

    /// The put of the same terms.
    let put (option: SpreadOption) = option.WithType OptionType.Put
