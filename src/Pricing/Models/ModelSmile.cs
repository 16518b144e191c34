namespace Pricing.Models;

/// <summary>Makes a model's <see cref="Smile"/> from its prices, exact or simulated.</summary>
/// <param name="Deviations">How many standard deviations the default strikes reach to either side.</param>
/// <param name="EachSide">How many default strikes lie on each side of the forward.</param>
internal readonly record struct ModelSmile(double Deviations, int EachSide)
{
    /// <summary>The default strikes lie closest together at the money, where a smile bends most.</summary>
    private const double Crowding = 2.5;

    private const double WidestLogMoneyness = 20;

    public static OptionType OutOfTheMoney(double forward, double strike) => strike < forward ? OptionType.Put : OptionType.Call;

    /// <summary>The smile through the out-of-the-money prices. It ends where they vanish, since no vol can be read from those.</summary>
    public Smile Of(Model model, int leg, double forward, double expiry, IEnumerable<double>? given, Func<double[], double[]> timeValues)
    {
        Require.Positive(forward);
        var variance = model.MeanVariance(leg, Require.NonNegative(expiry));
        if (variance == 0)
        {
            return Smile.Flat(forward, expiry, model.Legs[leg].Scale * Math.Sqrt(model.Variance.V0));
        }

        double[] strikes = [.. (given ?? DefaultStrikes(forward, variance)).Select(strike => Require.Positive(strike))];
        var values = timeValues(strikes);
        int[] kept = [.. Enumerable.Range(0, strikes.Length).Where(i => values[i] > 1e-200 * forward)];
        return kept.Length == 0
            ? throw Require.Refused("no strike", "has any time value, but a smile needs one that has: choose strikes nearer the forward")
            : Smile.FromPrices(
                forward,
                expiry,
                kept.Select(i => OutOfTheMoney(forward, strikes[i])),
                kept.Select(i => strikes[i]),
                kept.Select(i => values[i]),
                SmileFit.Exact);
    }

    private IEnumerable<double> DefaultStrikes(double forward, double variance)
    {
        var reach = Math.Min(Deviations * Math.Sqrt(variance), WidestLogMoneyness);
        for (var i = -EachSide; i <= EachSide; i++)
        {
            yield return forward * Math.Exp(reach * Math.Sinh(Crowding * i / EachSide) / Math.Sinh(Crowding));
        }
    }
}
