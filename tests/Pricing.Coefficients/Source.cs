using static System.FormattableString;

namespace Pricing.Coefficients;

/// <summary>Writes polynomials as unrolled C# with literal coefficients, which is what the JIT needs to keep them fast.</summary>
internal static class Source
{
    /// <summary>Even and odd powers run side by side, which halves the wait on each multiply.</summary>
    public static string Value(string name, string summary, double[] coefficients)
    {
        List<string> lines = ["T square = x * x;"];
        foreach (var (variable, parity) in new[] { ("even", 0), ("odd", 1) })
        {
            var terms = coefficients.Where((_, power) => power % 2 == parity).Reverse().ToArray();
            lines.Add(Invariant($"T {variable} = {terms[0]:R};"));
            lines.AddRange(terms.Skip(1).Select(c => Invariant($"{variable} = T.Fma({variable}, square, {c:R});")));
        }

        return Method($"{name}<T>(T x)", summary, [.. lines, "return T.Fma(odd, x, even);"]);
    }

    /// <summary>Horner's rule at x, whose partial sums give the divided difference (p(y) − p(x))/(y − x) without a subtraction.</summary>
    public static string ValueAndChord(string name, string summary, double[] coefficients)
    {
        List<string> lines =
        [
            Invariant($"T slope = {coefficients[^1]:R};"), Invariant($"T value = T.Fma(slope, x, {coefficients[^2]:R});"),
        ];
        foreach (var c in Enumerable.Reverse(coefficients).Skip(2))
        {
            lines.Add("slope = T.Fma(slope, y, value);");
            lines.Add(Invariant($"value = T.Fma(value, x, {c:R});"));
        }

        return Method($"{name}<T>(T x, T y, out T chord)", summary, [.. lines, "chord = slope;", "return value;"]);
    }

    public static string File(IEnumerable<string> methods) => $$"""
        // Written by tests/Pricing.Coefficients. Change that, and run it with this file's path.
        namespace Pricing.Numerics;

        internal static class Polynomials
        {
        {{string.Join("\n\n", methods)}}
        }

        """;

    private static string Method(string signature, string summary, string[] lines) => $$"""
            /// <summary>{{summary}}</summary>
            [MethodImpl(AggressiveInlining)]
            public static T {{signature}}
                where T : unmanaged, ILanes<T>
            {
                {{string.Join("\n        ", lines)}}
            }
        """;
}
