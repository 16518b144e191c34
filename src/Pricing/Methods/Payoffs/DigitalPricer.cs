using Pricing.Formulas;
using Pricing.Methods.Conventions;

namespace Pricing.Methods.Payoffs;

/// <summary>
/// A digital is minus the slope of its spread option in the strike. So it includes the slope of the smiles, as each method sees it.
/// </summary>
internal sealed class DigitalPricer(Pricer spreads) : IPayoffPricer
{
    // Steps in the strike, as shares of the payoff's standard deviation. A step errs by a sixth of its square, and magnifies the
    // noise of what it differences: none in flat-vol Greeks, some in a price from smiles, and more in that price's Greeks.
    private const double FlatStep = 1e-3, PriceStep = 5e-3, GreeksStep = 4e-2;

    /// <summary>Lognormal legs whose normal risks cancel still part by about this share of the square of their total vol.</summary>
    private const double LeastParting = 0.1;

    public double Value(Trade trade) => Math.Clamp(Slope(trade), 0, 1);

    public Valuation Price(Trade trade)
    {
        var slope = Slope(trade);
        return slope is > -PriceStep and < 1 + PriceStep
            ? spreads.Price(trade) with { Price = Math.Clamp(slope, 0, 1) }
            : throw NoProbability(trade, slope);
    }

    public Greeks Greeks(Trade trade, Sticky sticky)
    {
        var valuation = Price(trade);
        var step = (trade.IsLognormal && spreads.IsExactOnFlatVols ? FlatStep : GreeksStep) * Scale(trade);
        var table = step > 0 && valuation.Price is > 0 and < 1
            ? GreeksTable.OfDigital(move => spreads.Greeks(trade.WithCallStrike(trade.CallStrike + move), sticky), step)
            : new(trade.Legs);
        table.Price = valuation.Price;

        var isAtJump = trade.SpreadDeviation() == 0 && trade.AsCall().Forward == 0;
        return new(
            table, new(isAtJump ? [.. valuation.Warnings, table.MarkKink(trade.CallAmounts(), hasVol: false)] : [.. valuation.Warnings]));
    }

    private static FaultException NoProbability(Trade trade, double slope)
    {
        var cure = trade.Legs == 1 ? "mend the smile's quotes near the strike" : $"use {Method.UsualFor(trade.Legs).Name}";
        var reason = FormattableString.Invariant($"the slope in the strike gives a probability of {slope:G3}");
        return Require.Unsupported("the digital", $"has no price, since {reason}: {cure}");
    }

    /// <summary>The distance in the strike over which the price bends.</summary>
    private static double Scale(Trade trade)
    {
        var main = trade.RiskiestLeg();
        var amount = Math.Abs(trade.CallAmounts()[main]);
        var variance = Math.Pow(trade.Smiles[main].AtmVol, 2) * trade.Option.Expiry;
        return Math.Min(Math.Max(trade.SpreadDeviation(), LeastParting * variance * amount), amount / (1 + variance));
    }

    private double Slope(Trade trade)
    {
        var step = PriceStep * Scale(trade);
        if ((trade.IsLognormal && spreads.IsExactOnFlatVols) || step == 0 || trade.AsCall().IsDecided)
        {
            return Reading.SpreadOf(Method.AtTheMoney, trade).ProbabilityOfExercise();
        }

        var lower = spreads.Value(trade.WithCallStrike(trade.CallStrike - step));
        return (lower - spreads.Value(trade.WithCallStrike(trade.CallStrike + step))) / (2 * step);
    }
}
