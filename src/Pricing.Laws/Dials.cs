namespace Pricing.Laws;

internal readonly record struct Level(double Value);

internal readonly record struct Vol(double Value);

internal readonly record struct Years(double Value);

internal readonly record struct Rho(double Value);

/// <summary>A number in [−1, 1].</summary>
internal readonly record struct Lean(double Value);

/// <summary>A number in [0, 1].</summary>
internal readonly record struct Share(double Value);

/// <summary>
/// Generators of numbers. A quarter of the draws are edge values. A failing case shrinks first to the plainest value, and
/// then to fewer digits, so that what is left odd in it is what matters.
/// </summary>
internal static class Domains
{
    public static Arbitrary<Level> Levels() =>
        Numbers(u => 100 * Math.Exp(3 * Math.Pow(2 * u - 1, 3)), [100, 1e-6, 1e9, 100.00000001]).Convert(x => new Level(x), x => x.Value);

    public static Arbitrary<Vol> Vols() => Numbers(u => 0.01 + 1.5 * u * u, [0.2, 0, 1e-6, 5]).Convert(x => new Vol(x), x => x.Value);

    public static Arbitrary<Years> Expiries() => Numbers(u => 0.003 + 5 * u * u, [1, 0, 1e-6, 30]).Convert(x => new Years(x), x => x.Value);

    public static Arbitrary<Rho> Correlations() => Numbers(u => 2 * u - 1, [0, 1, -1, 0.9999]).Convert(x => new Rho(x), x => x.Value);

    public static Arbitrary<Lean> Leans() => Numbers(u => 2 * u - 1, [0, 1, -1]).Convert(x => new Lean(x), x => x.Value);

    public static Arbitrary<Share> Shares() => Numbers(u => u, [0.5, 0, 1]).Convert(x => new Share(x), x => x.Value);

    /// <param name="spread">Maps [0, 1] to the ordinary values.</param>
    /// <param name="edges">The plainest value, and then the extreme ones.</param>
    private static Arbitrary<double> Numbers(Func<double, double> spread, double[] edges) => Arb.From(
        Gen.Frequency((1, Gen.Elements(edges)), (3, Gen.Choose(0, 1 << 30).Select(n => spread(n / (double)(1 << 30))))),
        x => x == edges[0]
            ? []
            : Enumerable.Range(1, 4).Select(digits => Rounded(x, digits)).TakeWhile(rounded => rounded != x).Prepend(edges[0]));

    private static double Rounded(double x, int digits) => double.Parse(x.ToString($"E{digits - 1}", provider: null), provider: null);
}
