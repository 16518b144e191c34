namespace Pricing;

/// <summary>The numbers of a <see cref="Greeks"/> while they are worked out. A pair of legs has one entry, in either order.</summary>
internal readonly struct GreeksTable(int legs)
{
    public const int PriceIndex = 0;
    public const int ThetaIndex = 1;

    public int Legs { get; } = legs;

    public double[] Values { get; } = new double[2 + 3 * legs + legs * (legs + 1)];

    public ref double Price => ref Values[PriceIndex];

    public ref double Theta => ref Values[ThetaIndex];

    public static int DeltaIndex(int leg) => 2 + leg;

    public static int VegaIndex(int legs, int leg) => 2 + legs + leg;

    public static int SkewIndex(int legs, int leg) => 2 + 2 * legs + leg;

    public static int GammaIndex(int legs, int i, int j) => 2 + 3 * legs + Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j);

    public static int CorrelationIndex(int legs, int i, int j) => GammaIndex(legs, i, j) + legs * (legs + 1) / 2;

    /// <summary>
    /// Marks an option at its strike with no variance left. Its gammas are infinite, as is its theta if only time has run out.
    /// </summary>
    public Warning MarkKink(IReadOnlyList<double> weights, bool hasVol)
    {
        for (var i = 0; i < Legs; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Gamma(i, j) = weights[i] == 0 || weights[j] == 0 ? 0 : Math.Sign(weights[i]) * Math.Sign(weights[j]) * double.PositiveInfinity;
            }
        }

        Theta = hasVol ? double.NegativeInfinity : 0;
        return new(WarningKind.NotDifferentiable, "the option is at its strike with no variance left, so its gammas are infinite");
    }

    public ref double Delta(int leg) => ref Values[DeltaIndex(leg)];

    public ref double Vega(int leg) => ref Values[VegaIndex(Legs, leg)];

    public ref double Skew(int leg) => ref Values[SkewIndex(Legs, leg)];

    public ref double Gamma(int i, int j) => ref Values[GammaIndex(Legs, i, j)];

    public ref double Correlation(int i, int j) => ref Values[CorrelationIndex(Legs, i, j)];
}
