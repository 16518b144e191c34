namespace Pricing.Properties;

public readonly record struct Level(double Value);

public readonly record struct Vol(double Value);

public readonly record struct Years(double Value);

public readonly record struct Rho(double Value);

/// <summary>A number in [−1, 1].</summary>
public readonly record struct Lean(double Value);

/// <summary>A number in [0, 1].</summary>
public readonly record struct Share(double Value);

/// <summary>
/// Generators of numbers. A quarter of the draws are edge values. A failing case shrinks first to the plainest value, and
/// then to fewer digits, so that what is left odd in it is what matters.
/// </summary>
public static class Domains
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

/// <summary>A smile from quotes, flat or skewed either way, whose shape is that of a mild stochastic vol.</summary>
public sealed record Asset(Lean Forward, Share Vol, Lean Skew)
{
    public double AtmVol => 0.1 + 0.4 * Vol.Value;

    public Smile Smile(double expiry, double? forward = null)
    {
        var (level, deviation) = (forward ?? 100 * Math.Exp(0.2 * Forward.Value), AtmVol * Math.Sqrt(Math.Max(expiry, 1e-4)));
        double[] distances = [.. Enumerable.Range(-6, 13).Select(i => i / 2.0)];
        return Pricing.Smile.FromQuotes(
            level,
            expiry,
            distances.Select(z => level * Math.Exp(z * deviation)),
            distances.Select(z => AtmVol * (1 + Skew.Value * 0.08 * z + Math.Abs(Skew.Value) * 0.01 * z * z)));
    }
}

/// <summary>An option on two assets with a strike of either sign, or none.</summary>
public sealed record Pair(Asset X, Asset Y, Rho Rho, Share Time, Lean Strike, OptionType Type)
{
    public double Expiry => 0.02 + 1.5 * Time.Value;

    public Trade Trade => new(SpreadOption.Spread(Expiry, 25 * Strike.Value, Type), X.Smile(Expiry), Y.Smile(Expiry), Rho.Value);
}

public enum MethodName
{
    Lookup,
    AtTheMoney,
    Optimal,
    Bounded,
    TwoWeight,
    Linear,
    SharedVol,
    Copula,
    Joint,
}

/// <summary>The methods that price every strike under one distribution.</summary>
public enum WholeSmile
{
    SharedVol,
    Copula,
    Joint,
}

internal static class Laws
{
    public static Method ToMethod(this WholeSmile name) => Enum.Parse<MethodName>(name.ToString()).ToMethod();

    public static Method ToMethod(this MethodName name) => name switch
    {
        MethodName.Lookup => Method.Lookup,
        MethodName.AtTheMoney => Method.AtTheMoney,
        MethodName.Optimal => Method.Optimal,
        MethodName.Bounded => Method.Bounded,
        MethodName.TwoWeight => Method.TwoWeight,
        MethodName.Linear => Method.Linear(-0.4),
        MethodName.SharedVol => Method.SharedVol,
        MethodName.Copula => Method.Copula,
        MethodName.Joint => Method.Joint,
        _ => throw new ArgumentException($"name is {name}, but no method is given for it."),
    };

    /// <summary>The joint law has two legs, so for more a shared vol stands in.</summary>
    public static Method ForManyLegs(this MethodName name) => name == MethodName.Joint ? Method.SharedVol : name.ToMethod();

    /// <summary>At its pole <see cref="Method.Optimal"/> has no price, so near it the bounded convention stands in.</summary>
    public static Method For(this MethodName name, Trade trade) =>
        name == MethodName.Optimal
            && Method.BoundedBetween(-20, 20).Price(trade).Warnings.Any(warning => warning.Kind <= WarningKind.WeightUndefined)
            ? Method.Bounded
            : name.ToMethod();

    public static void Near(double expected, double actual, double tolerance) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance,
            $"expected {expected:R}, got {actual:R}: apart by {actual - expected:0.0e0}, more than {tolerance:0.0e0}");

    public static void AtMost(double smaller, double larger, double tolerance = 0) =>
        Assert.True(smaller <= larger + tolerance, $"{smaller:R} exceeds {larger:R} by more than {tolerance:0.0e0}");
}
