namespace Comparison;

/// <summary>Two legs, their correlation and an expiry.</summary>
internal sealed record Setting(ModelLeg X, ModelLeg Y, double Correlation, double Expiry)
{
    public const double Forward = 100;

    /// <summary>Skews that agree and that differ, under low and high correlations.</summary>
    public static Setting[] All(double expiry) =>
    [
        new(new(1, -0.7), new(1.3, -0.5), 0.75, expiry),
        new(new(1, -0.6), new(0.7, -0.2), 0.5, expiry),
        new(new(1, -0.5), new(1.1, 0.3), 0.2, expiry),
        new(new(1, 0.4), new(0.8, 0.1), 0.7, expiry),
        new(new(1, 0.2), new(1.4, -0.4), 0.4, expiry),
        new(new(1, -0.3), new(0.9, -0.6), -0.3, expiry),
    ];

    /// <summary>The standard deviation of ln(X/Y) at a constant vol.</summary>
    public double SpreadDeviation(double vol) =>
        vol * Math.Sqrt(((X.Scale * X.Scale) + (Y.Scale * Y.Scale) - (2 * Correlation * X.Scale * Y.Scale)) * Expiry);
}
