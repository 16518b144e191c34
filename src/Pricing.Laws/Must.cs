using static System.FormattableString;

namespace Pricing.Laws;

/// <summary>A law does not hold.</summary>
public sealed class LawException : Exception
{
    internal LawException(string message, Exception? cause = null, Trade? trade = null)
        : base(message, cause is LawException ? cause.InnerException : cause) => Trade = trade;

    /// <summary>The trade that the failing case starts from, to price again or store as JSON. It is null for a law of a smile.</summary>
    public Trade? Trade { get; }
}

/// <summary>The comparisons that laws are made of. NaN fails each.</summary>
internal static class Must
{
    public static void Near(double expected, double actual, double tolerance)
    {
        if (!(Math.Abs(actual - expected) <= tolerance))
        {
            throw new LawException(
                Invariant($"expected {expected:G8}, got {actual:G8}: apart by {actual - expected:0.0e0}, more than {tolerance:0.0e0}"));
        }
    }

    public static void AtMost(double smaller, double larger, double tolerance = 0)
    {
        if (!(smaller <= larger + tolerance))
        {
            throw new LawException(Invariant($"{smaller:G8} exceeds {larger:G8} by more than {tolerance:0.0e0}"));
        }
    }

    /// <summary>
    /// Closes in on the stretch of [−0.5, 0.5] where the function strays most from a line. A jump stays its size as that stretch
    /// shrinks, while a smooth change vanishes.
    /// </summary>
    public static void NotJump(Func<double, double> function, double tolerance)
    {
        const int Rounds = 6, Parts = 8;
        var (start, width, rise) = (-0.5, 1.0, 0.0);
        for (var round = 0; round < Rounds; round++)
        {
            width /= Parts;
            double[] values = [.. Enumerable.Range(0, Parts + 1).Select(i => function(start + i * width))];
            double[] rises = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
            var usual = rises.Order().ElementAt(Parts / 2);
            (var oddest, rise) = rises.Index().MaxBy(step => Math.Abs(step.Item - usual));
            start += oddest * width;
        }

        Near(0, rise, tolerance);
    }
}
