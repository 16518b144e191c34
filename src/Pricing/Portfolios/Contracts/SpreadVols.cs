using Pricing.Formulas;

namespace Pricing;

/// <summary>Options that are quoted as brokers quote them: by one normal vol for the whole spread.</summary>
public static class SpreadVols
{
    /// <summary>
    /// The position at one Bachelier vol for its weighted legs together, so that it needs no smile and no correlation. Its first leg
    /// carries all of that vol, and so has the vega. An average is of a spread with that vol.
    /// </summary>
    /// <exception cref="ArgumentException">The vol is negative, the payoff picks a leg, or the legs fix on different days.</exception>
    public static Position WithNormalVol(this Position position, double normalVol)
    {
        Require.NonNegative(normalVol);
        var contract = Require.Given(position).Contract;
        if (contract.Payoff.PicksALeg() || contract.CountedLegs.DistinctBy(leg => leg.Window).Count() > 1)
        {
            throw Require.Broken(
                "normal_vol", normalVol, "a best-of, a worst-of and legs that fix on different days need a vol for each leg");
        }

        var counted = contract.Counted;
        var legs = contract.Legs.Select((leg, place) =>
            leg.WithNormalVol(place == counted[0] && leg.Weight != 0 ? normalVol / Math.Abs(leg.Weight) : 0));
        var quoted = new Position(contract.WithLegs(legs), position.Quantity, position.Id);
        foreach (var (first, second) in Correlation.Pairs(counted.Count))
        {
            quoted = quoted.WithCorrelation(0, counted[first], counted[second]);
        }

        return position.Rate is { } rate ? quoted.WithRate(rate) : quoted;
    }
}
