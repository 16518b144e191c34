using MathNet.Numerics.Statistics;

namespace Pricing.MarketData;

/// <summary>
/// Finds early exercise in one expiry's prices, with no model and no rate. For European options, call less put is a straight line in the
/// strike. Early exercise bends its ends, since it adds most to the options that are deepest in the money.
/// </summary>
internal static class ParityBend
{
    /// <summary>Three strikes in the middle and two at each end.</summary>
    private const int FewestPairs = 7;

    /// <summary>A bend below this share of the strike may come of rounding, and hardly moves a vol.</summary>
    private const double Slight = 1e-3;

    /// <summary>A bend must be this many times the median scatter, which is some six standard deviations of it.</summary>
    private const double BeyondChance = 10;

    /// <summary>Early exercise gains less than the interest on the strike, here at a high rate. A larger gap is a stale price.</summary>
    private const double HighestRate = 0.2;

    public static bool Shows(IEnumerable<ParityPair> all, double years)
    {
        ParityPair[] pairs = [.. all.OrderBy(pair => pair.Strike)];
        var quarter = (pairs.Length + 1) / 4;
        if (pairs.Length < FewestPairs || Result.Of(() => PutCallParity.Fit(pairs[quarter..^quarter])) is not { IsOk: true } middle)
        {
            return false;
        }

        var line = middle.Value;
        var noise = BeyondChance * Scatter(pairs);
        return IsDear(pairs[..quarter], OptionType.Call) || IsDear(pairs[^quarter..], OptionType.Put);

        bool IsDear(ParityPair[] end, OptionType type)
        {
            var sign = type == OptionType.Call ? 1 : -1;
            var excess = end.Select(pair => sign * (pair.Difference - line.DiscountFactor * (line.Forward - pair.Strike))).Median();
            var halfSpread = end.Select(pair => pair.Spread / 2).Median();
            var size = Math.Max(line.Forward, end[^1].Strike);
            return excess > Math.Max(Math.Max(halfSpread, noise), Slight * line.Forward) && excess < HighestRate * years * size;
        }
    }

    /// <summary>How far pairs typically lie from the chord between their neighbours, beyond what a steady bend explains.</summary>
    private static double Scatter(ParityPair[] pairs)
    {
        var gaps = new double[pairs.Length - 2];
        for (var i = 0; i < gaps.Length; i++)
        {
            var (below, pair, above) = (pairs[i], pairs[i + 1], pairs[i + 2]);
            var share = (pair.Strike - below.Strike) / (above.Strike - below.Strike);
            gaps[i] = pair.Difference - double.Lerp(below.Difference, above.Difference, share);
        }

        var usual = gaps.Median();
        return gaps.Select(gap => Math.Abs(gap - usual)).Median();
    }
}
