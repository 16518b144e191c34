namespace Pricing.Portfolios;

/// <summary>One option on a spread, per unit of the spread's first leg.</summary>
/// <param name="Away">How far its strike is above the forward.</param>
/// <param name="Deviation">The normal standard deviation at which it has its price.</param>
internal readonly record struct SmilePoint(double Away, double Deviation);

/// <summary>The points at which one month's smile is read, to be carried to another month.</summary>
internal static class SmileNodes
{
    public const int Money = 2;

    /// <summary>From the forward, in standard deviations at the money. Real quotes seldom reach further on both sides.</summary>
    public static ValueList<double> Scores { get; } = new([-1.3, -0.6, 0, 0.6, 1.3]);

    public static int Nearest(double score) => Enumerable.Range(0, Scores.Count).MinBy(node => Math.Abs(Scores[node] - score));

    /// <summary>A smile at every node.</summary>
    /// <param name="deviationAt">Its deviation at a distance above the forward.</param>
    public static SmilePoint[] Read(Func<double, double> deviationAt)
    {
        var level = deviationAt(0);
        return [.. Scores.Select(score => new SmilePoint(score * level, score == 0 ? level : deviationAt(score * level)))];
    }
}
