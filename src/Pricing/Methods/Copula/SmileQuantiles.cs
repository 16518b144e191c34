using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Pricing.Smiles;

namespace Pricing.Methods.Copula;

/// <summary>
/// The log-moneyness at which a smile's distribution reaches each normal score, as a broken line. The distribution function
/// is the slope of put prices in the strike. The smile is read far into its wings, and each tail beyond that is the
/// lognormal one that keeps the last price and slope.
/// </summary>
internal sealed class SmileQuantiles
{
    private const int Cells = 400;

    /// <summary>A smile is read out to this many of its own standard deviations.</summary>
    private const double Reach = 5.5;

    /// <summary>A tail's mean may lie this many standard deviations beyond its start. Dearer wings count as an arbitrage.</summary>
    private const double LongestTail = 2.5;

    /// <summary>For placing the ends, a wing's vol counts as at most this many times that at the money.</summary>
    private const double WingVol = 3;

    private readonly double[] scores = new double[Cells];
    private readonly double[] logMoneyness = new double[Cells];
    private readonly double lowerSlope, upperSlope;

    public SmileQuantiles(SmileCurve curve, double expiry, double deviation)
    {
        double TotalVol(double k) => Math.Clamp(curve.Vol(k) * Math.Sqrt(expiry), deviation, WingVol * deviation);
        var first = FarEnd(TotalVol, -1);
        var last = FarEnd(TotalVol, 1);

        // The two outer strikes are where the tails must have ended.
        double[] strikes =
        [
            Math.Exp(Math.Min(first, 0) - LongestTail * TotalVol(first)),
            .. Generate.LinearSpacedMap(
                Cells + 1, Math.Asinh(first / deviation), Math.Asinh(last / deviation), u => Math.Exp(deviation * Math.Sinh(u))),
            Math.Exp(Math.Max(last, 0) + LongestTail * TotalVol(last)),
        ];
        var quoted = TimeValues(curve, expiry, strikes);
        var (timeValues, probabilities) = ConvexHull(strikes, quoted);
        Repair = quoted.Zip(timeValues, (before, after) => before - after).Max();
        double Below(double k) => probabilities[Math.Clamp(IndexAbove(strikes, Math.Exp(k)) - 1, 1, Cells)];
        Unquoted = Math.Max(curve.Min < first ? 0 : Below(curve.Min), curve.Max > last ? 0 : 1 - Below(curve.Max));

        for (var i = 0; i < Cells; i++)
        {
            scores[i] = Gaussian.Quantile<OneLane>(Math.Clamp(probabilities[i + 1], 1e-11, 1 - 1e-11)).First;
            logMoneyness[i] = Math.Log((strikes[i + 1] + strikes[i + 2]) / 2);
        }

        double Middle(int cell, double sign) => (Price(cell, sign) + Price(cell + 1, sign)) / (strikes[cell] + strikes[cell + 1]);
        double Price(int i, double sign) => timeValues[i] + Math.Max(sign * (1 - strikes[i]), 0);
        lowerSlope = TailSlope(scores[0], -1, Middle(1, -1));
        upperSlope = TailSlope(scores[^1], 1, Middle(Cells, 1));
    }

    /// <summary>The most by which a price, over the forward, was lowered to remove an arbitrage.</summary>
    public double Repair { get; }

    /// <summary>The probability of the larger tail that no quote covers.</summary>
    public double Unquoted { get; }

    /// <summary>
    /// The means of the line's exponential over adjoining steps of the score. Unlike its values, they move smoothly when it has a jump.
    /// </summary>
    public double[] Means(double start, double step, int count)
    {
        // Two far points on the tails make the line cover every step.
        var low = Math.Min(start, scores[0]) - 1;
        var high = Math.Max(start + count * step, scores[^1]) + 1;
        double[] zs = [low, .. scores, high];
        double[] ks =
        [
            logMoneyness[0] + lowerSlope * (low - scores[0]), .. logMoneyness, logMoneyness[^1] + upperSlope * (high - scores[^1]),
        ];
        var means = new double[count];
        for (int cell = 0, piece = 0; cell < count && piece + 1 < zs.Length;)
        {
            var end = start + (cell + 1) * step;
            var from = Math.Max(zs[piece], start + cell * step);
            var to = Math.Min(zs[piece + 1], end);
            if (to > from)
            {
                var slope = (ks[piece + 1] - ks[piece]) / (zs[piece + 1] - zs[piece]);
                var rise = slope * (to - from) / 2;
                means[cell] += (to - from) / step * Math.Exp(ks[piece] + slope * (from - zs[piece]) + rise) * (1 + rise * rise / 6);
            }

            (cell, piece) = zs[piece + 1] < end ? (cell, piece + 1) : (cell + 1, piece);
        }

        return means;
    }

    private static int IndexAbove(double[] strikes, double strike) =>
        Array.BinarySearch(strikes, strike) is var index && index < 0 ? ~index : index;

    /// <summary>A few rounds suffice: it only has to lie far out, and to move smoothly with the smile.</summary>
    private static double FarEnd(Func<double, double> totalVol, double sign)
    {
        var end = 0.0;
        for (var round = 0; round < 3; round++)
        {
            var vol = totalVol(end);
            end = sign * Math.Max(vol * (Reach - sign * vol / 2), Math.Abs(end));
        }

        return end;
    }

    /// <summary>The out-of-the-money prices on a forward of 1, and nothing at the two outer strikes.</summary>
    private static double[] TimeValues(SmileCurve curve, double expiry, double[] strikes)
    {
        var inner = strikes[1..^1];
        var vols = Array.ConvertAll(inner, strike => curve.Vol(Math.Log(strike)));
        var types = Array.ConvertAll(inner, strike => strike < 1 ? OptionType.Put : OptionType.Call);
        var prices = new double[strikes.Length];
        Black.PriceInto(
            types,
            Generate.Repeat(inner.Length, 1.0),
            inner,
            vols,
            Generate.Repeat(inner.Length, expiry),
            prices.AsSpan(1..^1),
            new Status[inner.Length]);
        return prices;
    }

    /// <summary>
    /// The dearest prices that are convex in the strike and no dearer than those given, and the puts' slopes between the strikes.
    /// </summary>
    private static (double[] TimeValues, double[] Slopes) ConvexHull(double[] strikes, double[] timeValues)
    {
        // The intrinsic values are kept apart, since far out they would swamp the time values.
        double Intrinsic(int from, int to) => Math.Max(strikes[to], 1) - Math.Max(strikes[from], 1);
        double Slope(int from, int to) => (timeValues[to] - timeValues[from] + Intrinsic(from, to)) / (strikes[to] - strikes[from]);

        List<int> corners = [0];
        for (var next = 1; next < strikes.Length; next++)
        {
            while (corners.Count > 1 && Slope(corners[^2], corners[^1]) > Slope(corners[^1], next))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(next);
        }

        var hull = timeValues.ToArray();
        var slopes = new double[strikes.Length - 1];
        foreach (var (from, to) in corners.Zip(corners.Skip(1)))
        {
            slopes.AsSpan(from..to).Fill(Slope(from, to));
            for (var i = from + 1; i < to; i++)
            {
                // Between two calls the chord is taken directly, for the same reason.
                var share = (strikes[i] - strikes[from]) / (strikes[to] - strikes[from]);
                hull[i] = double.Lerp(timeValues[from], timeValues[to], share)
                    + (strikes[from] < 1 ? share * Intrinsic(from, to) - Intrinsic(from, i) : 0);
            }
        }

        return (hull, slopes);
    }

    /// <summary>
    /// The slope of the lognormal tail from a score outwards whose option, struck at its start, has this price over the strike.
    /// </summary>
    private static double TailSlope(double score, double sign, double price)
    {
        var distance = sign * score;
        double Excess(double slope) =>
            sign * (Math.Exp(sign * slope * (sign * slope / 2 - distance)) * Gaussian.Cdf<OneLane>(sign * slope - distance).First
                - Gaussian.Cdf<OneLane>(-distance).First) - price;

        const double Steepest = 8;
        return Excess(0) >= 0 ? 0
            : Excess(Steepest) > 0 && Bisection.TryFindRoot(Excess, 0, Steepest, 1e-12, 100, out var root) ? root
            : Steepest;
    }
}
