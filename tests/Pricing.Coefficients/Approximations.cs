using static System.FormattableString;

namespace Pricing.Coefficients;

/// <summary>The functions that the kernel approximates, with their ranges and the errors that matter.</summary>
internal static class Approximations
{
    private const double HazardShift = 0.75;

    public static string Generate()
    {
        var exp = RationalFit.Of(Samples(-0.35, 0.35, ExpTail), 9, 0);
        var quickExp = RationalFit.Of(Samples(-0.35, 0.35, ExpTail), 6, 0);
        var quickMills = RationalFit.Of(Samples(0, 0.95, Mills), 7, 8);
        var atanh = RationalFit.Of(Samples(1e-6, 0.0402, AtanhTail), 6, 0);
        var hazard = RationalFit.Of(Samples(0, 0.95, HazardExcess), 9, 10);
        var quantile = RationalFit.Of(Samples(1e-6, 0.908, Quantile), 10, 9);
        var rough = RationalFit.Of(Samples(1e-6, 0.908, Quantile), 3, 2);
        return Source.File(
        [
            Source.Value("ExpTail", $"(eˣ − 1 − x)/x² for |x| ≤ 0.35. {Error(exp)}", exp.Numerator),
            Source.Value("QuickExpTail", $"The same, for quadratures. {Error(quickExp)}", quickExp.Numerator),
            Source.Value("AtanhTail", $"(2·atanh(s) − 2s)/s³ at x = s² ≤ 0.0402. {Error(atanh)}", atanh.Numerator),
            Source.ValueAndChord(
                "HazardNumerator",
                Invariant($"The normal hazard rate at a, less a, where x = a + {HazardShift} ≥ 0. {Error(hazard)}"),
                hazard.Numerator),
            Source.ValueAndChord("HazardDenominator", "The denominator of that.", hazard.Denominator),
            Source.Value("QuickMillsNumerator", $"Mills' ratio at that a, for quadratures. {Error(quickMills)}", quickMills.Numerator),
            Source.Value("QuickMillsDenominator", "The denominator of that.", quickMills.Denominator),
            Source.Value(
                "QuantileNumerator",
                $"The normal quantile of p over 2p − 1, where x = √(4 − ln 4p(1 − p)) − 2. {Error(quantile)}",
                quantile.Numerator),
            Source.Value("QuantileDenominator", "The denominator of that.", quantile.Denominator),
            Source.Value("RoughQuantileNumerator", $"The same, for first guesses. {Error(rough)}", rough.Numerator),
            Source.Value("RoughQuantileDenominator", "The denominator of that.", rough.Denominator),
        ]);
    }

    private static string Error(RationalFit fit) => Invariant($"Error {fit.WorstError:0e-0}.");

    /// <summary>Points that crowd toward both ends, as Chebyshev's do, but made without a platform's cosine.</summary>
    private static Sample[] Samples(double lower, double upper, Func<Real, Sample> sample) =>
        [.. Enumerable.Range(0, 160).Select(i => i / 159.0).Select(t => sample(lower + (upper - lower) * t * t * (3 - 2 * t)))];

    /// <summary>Spreads [0, 1) over the half line.</summary>
    private static Real Stretch(Real t) => 4 * t / (1 - t);

    private static Sample ExpTail(Real r) => new(r, (Real.Exp(r) - 1 - r) / (r * r), 1 / (r * r));

    private static Sample Mills(Real t)
    {
        var x = Stretch(t);
        var ratio = Real.Mills(x - HazardShift);
        return new(x, ratio, ratio);
    }

    private static Sample AtanhTail(Real square)
    {
        var s = Real.Sqrt(square);
        return new(square, (Real.Log((1 + s) / (1 - s)) - 2 * s) / (s * square), 2 / square);
    }

    private static Sample HazardExcess(Real t)
    {
        var x = Stretch(t);
        var a = x - HazardShift;

        // Black's formula needs the slope too, which wavers most at the near end.
        return new(x, 1 / Real.Mills(a) - a, (0.3 + x) * (1 + x / 4));
    }

    private static Sample Quantile(Real t)
    {
        var d = Stretch(t);
        var logTail = Real.Log(Real.Mills(d)) - (d * d + Real.Log(2 * Real.Pi)) / 2;
        var tail = Real.Exp(logTail);
        var ratio = d / (1 - 2 * tail);
        return new(Real.Sqrt(4 - logTail - Real.Log(4 * (1 - tail))) - 2, ratio, ratio);
    }
}
