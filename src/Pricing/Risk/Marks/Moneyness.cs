namespace Pricing;

/// <summary>Where an option on two legs stands on the axis along which correlations are interpolated.</summary>
/// <param name="Level">How far its strike is above the money, over the sum of its legs' sizes and the root of its expiry.</param>
/// <param name="IsSpread">Whether one leg is long and one short. A basket's level is on another axis.</param>
internal readonly record struct Moneyness(double Level, bool IsSpread)
{
    /// <param name="claim">A claim that has not expired.</param>
    /// <param name="isSwapped">Whether its second leg comes first, and so counts as long.</param>
    /// <param name="scenario">Shifts to take out of its forwards, since a scenario leaves each option its correlation.</param>
    public static Moneyness Of(Claim claim, bool isSwapped, Scenario scenario)
    {
        var (weights, strike, payoff) = claim.Form.Match<(Func<int, double>, double, Payoff)>(
            trade => (leg => trade.Option.Weights[leg], trade.Option.Strike, trade.Payoff),
            normal => (leg => normal.Option.Weights[leg], normal.Option.Strike, normal.Payoff),
            average => (leg => average.Exposures[leg].Units, average.Strike, average.Payoff),
            _ => throw Require.Refused("the option", "has expired"));
        double[] amounts =
        [
            .. claim.Legs.Index().GroupBy(leg => leg.Item.Place).Select(same =>
                same.Sum(leg => weights(leg.Index) * claim.Form.ForwardOf(leg.Index) / scenario.GrowthOf(leg.Item.Name))),
        ];
        var (first, second) = isSwapped ? (amounts[^1], amounts[0]) : (amounts[0], amounts[^1]);

        // An option on the best or worst of two turns on their difference, whatever its strike.
        var gap = payoff.PicksALeg() ? Math.Abs(second) - Math.Abs(first) : Math.Sign(first) * (strike - first - second);
        var scale = (Math.Abs(first) + Math.Abs(second)) * Math.Sqrt(claim.Expiry);
        return new(scale > 0 ? gap / scale : 0, payoff.PicksALeg() || first * second < 0);
    }
}
