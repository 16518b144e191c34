namespace Pricing.Methods.SharedVol;

/// <summary>
/// The unknowns of a shared-vol fit, chosen so that smiles are nearly linear in them: a smile's curvature in ν², and its skew in
/// ν·r. The legs' correlations with the vol are r = L·p/ν, where L·Lᵀ is their own correlation matrix and p are the
/// <see cref="Loadings"/>. The vol then explains at most |p|²/ν² of any portfolio's variance.
/// </summary>
internal readonly struct MixtureUnknowns(double[] values)
{
    public const int VolOfVolSquaredIndex = 0;
    public const int BendIndex = 1;
    public const int ScatterIndex = 2;

    /// <summary>The unknowns of the <see cref="VolLaw"/> come first, then each leg's level, then the loadings.</summary>
    public const int LawSize = 3;

    /// <summary>Between lognormal vol and Heston's.</summary>
    private const double UsualBend = 0.3;

    // Beyond these, the law's 48 scenarios no longer describe a distribution well.
    private const double MostVolOfVol = 2.5;
    private const double MostBendChange = 1.3;
    private const double MostLogScatter = 1.2;
    private const double MostLogLevel = 1.2;

    public double[] Values => values;

    public int Legs => (values.Length - LawSize) / 2;

    public double VolOfVol => Smoothly.Limit(Math.Sqrt(values[VolOfVolSquaredIndex]), MostVolOfVol);

    public double Bend => UsualBend + Smoothly.Limit(values[BendIndex], MostBendChange);

    public double Scatter => Math.Exp(Smoothly.Limit(values[ScatterIndex], MostLogScatter));

    public ReadOnlySpan<double> Loadings => values.AsSpan(LawSize + Legs);

    /// <summary>Whether the vol varies, and leaves every portfolio some variance of its own.</summary>
    public bool IsValid => Sums.OfSquares(Loadings) < values[VolOfVolSquaredIndex];

    public static int Size(int legs) => LawSize + 2 * legs;

    /// <summary>Whether an unknown bears on a leg: a level on its own alone, and a loading on none before its own.</summary>
    public bool Moves(int index, int leg) =>
        index < LawSize || (index < LawSize + Legs ? leg == index - LawSize : leg >= index - LawSize - Legs);

    public VolLaw Law() => new(VolOfVol, Bend, Scatter);

    /// <summary>A leg's root-mean-square vol over its vol at the money.</summary>
    public double Level(int leg) => Math.Exp(Smoothly.Limit(values[LawSize + leg], MostLogLevel));

    /// <param name="leg">The leg.</param>
    /// <param name="root">L, row by row.</param>
    public double VolCorrelation(int leg, ReadOnlySpan<double> root) =>
        Sums.Dot(root.Slice(leg * Legs, Legs), Loadings) / Math.Sqrt(values[VolOfVolSquaredIndex]);
}
