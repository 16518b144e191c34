using Pricing.Formulas;

namespace Pricing.Portfolios;

/// <summary>Where an option on two legs stands on the axis along which correlations are interpolated.</summary>
/// <param name="Level">How far its strike is above the money, over the sum of its legs' sizes and the root of its expiry.</param>
/// <param name="IsSpread">Whether one leg is long and one short. A basket's level is on another axis.</param>
internal readonly record struct Moneyness(double Level, bool IsSpread)
{
    /// <param name="claim">An option that has not expired.</param>
    /// <param name="pair">The places of two of its legs. The first counts as long. Any others are taken at their forwards.</param>
    public static Moneyness Of(Claim claim, LegPair pair)
    {
        var (strike, payoff) = (claim.Form.Option!.Strike, claim.Form.Option.Payoff);
        var amounts = claim.Levels()
            .ToLookup(leg => leg.Source.Place, leg => leg.Level.Amount);
        var first = amounts[pair.First].Sum();
        var second = amounts[pair.Second].Sum();

        // An option on the best or worst of two turns on their difference, whatever its strike.
        var gap = payoff.PicksALeg() ? Math.Abs(second) - Math.Abs(first) : Math.Sign(first) * (strike - amounts.Sum(same => same.Sum()));
        var scale = (Math.Abs(first) + Math.Abs(second)) * Math.Sqrt(claim.Expiry);
        return new(scale > 0 ? gap / scale : 0, payoff.PicksALeg() || first * second < 0);
    }
}
