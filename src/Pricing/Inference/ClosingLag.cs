using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Pricing.Inference;

/// <summary>
/// When one market closes hours before the other, part of their correlation shows only in its next day's return.
/// The whole correlation is the same day's plus that part.
/// </summary>
/// <param name="EarlyLeg">The leg that closes first.</param>
/// <param name="Part">The correlation of its return with the other's of the day before.</param>
/// <param name="Evidence">That in standard errors, if it adds to the size of the same day's.</param>
internal sealed record ClosingLag(int EarlyLeg, double Part, double Evidence)
{
    /// <summary>Histories that close together show this much about three times in a thousand.</summary>
    private const double LeastEvidence = 3;

    /// <summary>The lag in two series of standardised daily returns, or null if they show none.</summary>
    public static ClosingLag? Find(double[] x, double[] y, double sameDay)
    {
        ClosingLag[] both = [Measure(0, x, y, sameDay), Measure(1, y, x, sameDay)];
        return both.Where(lag => lag.Evidence > LeastEvidence).MaxBy(lag => Math.Abs(lag.Part));
    }

    /// <summary>
    /// A quantile of the whole correlation. Its estimate is normal, with the variance that Bartlett's formula gives when neither
    /// asset's returns are autocorrelated. That law is cut off at ±1.
    /// </summary>
    public static double Quantile(double sameDay, double part, double observations, double probability)
    {
        var whole = Math.Clamp(sameDay + part, -1, 1);
        var cross = sameDay * part;
        double[] terms = [1 - whole * sameDay - cross, 1 - whole * part - sameDay * sameDay, cross];
        var law = new Normal(whole, Math.Sqrt(terms.Sum(term => term * term) / observations));
        var (below, upToOne) = (law.CumulativeDistribution(-1), law.CumulativeDistribution(1));
        return Math.Clamp(law.InverseCumulativeDistribution(below + probability * (upToOne - below)), -1, 1);
    }

    public Warning Told(string outcome) => Warning.OnLeg(
        WarningKind.DoubtfulData,
        EarlyLeg,
        Invariant($"returns follow the other's of the day before ({Part:0.00}), as if it closes hours earlier, {outcome}"));

    /// <summary>
    /// Each return is first cleared of what the other asset's of the same day explains. That leaves the products' mean as it is,
    /// and takes out most of their noise. The evidence is from clipped returns, so that no crash can make a lag or hide one.
    /// </summary>
    private static ClosingLag Measure(int earlyLeg, double[] early, double[] late, double sameDay)
    {
        double[] news = [.. late.Zip(early, (own, other) => own - sameDay * other)];
        double[] reactions = [.. early.Zip(late, (own, other) => own - sameDay * other)];
        var part = WithNextDay(news, reactions).Average();
        var clipped = WithNextDay(Robust.Clipped(news), Robust.Clipped(reactions));
        var score = clipped.Sum() / Math.Sqrt(clipped.Sum(product => product * product));
        return new(earlyLeg, part, part * sameDay > 0 ? Math.Sign(part) * score : 0);
    }

    private static double[] WithNextDay(double[] first, double[] next) => [.. first.Zip(next.Skip(1), (today, later) => today * later)];
}
