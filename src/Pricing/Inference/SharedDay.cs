namespace Pricing.Inference;

/// <summary>Two assets' prices on one date.</summary>
internal readonly record struct SharedDay(DateOnly Date, double X, double Y)
{
    /// <summary>Fewer returns do not show what is usual, so nothing in them is called odd.</summary>
    public const int FewestToScreen = 10;

    public bool IsPositive => X > 0 && Y > 0;

    /// <summary>One leg's log return from each day to the next.</summary>
    public static double[] Returns(SharedDay[] days, int leg) => [.. days.Zip(days.Skip(1), (start, end) => end.ReturnSince(start, leg))];

    /// <summary>The correlation of the returns' ranks, which no single move can sway. It is 0 if a price never moves.</summary>
    public static double RankCorrelation(SharedDay[] days)
    {
        var correlation = MathNet.Numerics.Statistics.Correlation.Spearman(Returns(days, 0), Returns(days, 1));
        return double.IsFinite(correlation) ? correlation : 0;
    }

    public double Price(int leg) => leg == 0 ? X : Y;

    public double ReturnSince(SharedDay start, int leg) => Math.Log(Price(leg)) - Math.Log(start.Price(leg));
}
