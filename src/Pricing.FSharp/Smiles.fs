namespace Pricing.FSharp

open Pricing

/// One asset's vols at one expiry.
[<RequireQualifiedAccess>]
module Smile =
    /// One vol at every strike.
    let flat forward expiry vol = Smile.Flat(forward, expiry, vol)

    /// Drawn through pairs of a strike and a vol, in a chosen way.
    let fit (how: SmileFit) forward expiry (quotes: (float * float) list) =
        Smile.FromQuotes(forward, expiry, List.map fst quotes, List.map snd quotes, how)

    /// Drawn through pairs of a strike and a vol.
    let ofQuotes forward expiry quotes = fit SmileFit.Auto forward expiry quotes

    /// From a function of log-moneyness.
    let ofFunction forward expiry (vol: float -> float) = Smile.FromFunction(forward, expiry, vol)

    /// From a function that holds only between two log-moneyness points.
    let ofFunctionWithin (least, most) forward expiry (vol: float -> float) = Smile.FromFunction(forward, expiry, vol, least, most)

    /// Its pairs of a strike and a vol.
    let quotes (smile: Smile) = Seq.zip smile.QuotedStrikes smile.QuotedVols |> List.ofSeq

    /// The vol at a strike.
    let volAt strike (smile: Smile) = smile.VolAtStrike strike

    /// The vols at some log-moneyness points.
    let vols (points: float list) (smile: Smile) = smile.VolAll(Array.ofList points) |> List.ofArray

    /// Moved to another forward.
    let withForward forward (smile: Smile) = smile.WithForward forward

    /// With a vol added to every quote.
    let shift vol (smile: Smile) = smile.Shifted vol

    /// With a skew added to the quotes.
    let tilt skew (smile: Smile) = smile.Tilted skew

/// Options with their markets.
[<RequireQualifiedAccess>]
module Trade =
    /// On two assets.
    let ofPair (x: Smile) (y: Smile) (correlation: float) option = Trade(option, x, y, correlation)

    /// On any number.
    let ofSmiles (smiles: Smile list) (correlation: Correlation) option = Trade(option, smiles, correlation)

    /// With another smile for one leg.
    let withSmile leg smile (trade: Trade) = trade.WithSmile(leg, smile)

    /// With another payoff.
    let withPayoff payoff (trade: Trade) = trade.WithPayoff payoff

    /// The least and the greatest price that its two smiles allow.
    let bounds trade =
        let bounds = PriceBounds.Of trade
        bounds.Lower, bounds.Upper
