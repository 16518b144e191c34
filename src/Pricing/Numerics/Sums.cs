using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Pricing.Numerics;

/// <summary>
/// Sums that add in one order on every processor. Those of <c>TensorPrimitives</c> follow the vector width, and so would a
/// price's last digits.
/// </summary>
internal static class Sums
{
    private const int Abreast = 4;

    [MethodImpl(AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // Eight running sums, in one vector or in two.
        ref var left = ref MemoryMarshal.GetReference(a);
        ref var right = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector256<double> sums = default, others = default;
        var i = 0;
        if (Lanes.UseWide)
        {
            var both = Vector512<double>.Zero;
            for (; i <= a.Length - 2 * Abreast; i += 2 * Abreast)
            {
                both += Vector512.LoadUnsafe(ref left, (nuint)i) * Vector512.LoadUnsafe(ref right, (nuint)i);
            }

            (sums, others) = (both.GetLower(), both.GetUpper());
        }

        for (; i <= a.Length - 2 * Abreast; i += 2 * Abreast)
        {
            sums += Vector256.LoadUnsafe(ref left, (nuint)i) * Vector256.LoadUnsafe(ref right, (nuint)i);
            others += Vector256.LoadUnsafe(ref left, (nuint)(i + Abreast)) * Vector256.LoadUnsafe(ref right, (nuint)(i + Abreast));
        }

        var sum = Total(sums + others);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Writes each row's product with a vector whose elements come in fours. Rows taken together do not wait on one sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Dots(ReadOnlySpan<double> rows, ReadOnlySpan<double> vector, Span<double> dots)
    {
        var width = vector.Length;
        var row = 0;
        for (; row <= dots.Length - Abreast; row += Abreast)
        {
            ref var start = ref MemoryMarshal.GetReference(rows.Slice(row * width, Abreast * width));
            Vector256<double> first = default, second = default, third = default, fourth = default;
            for (var i = 0; i < width; i += Abreast)
            {
                var shared = Vector256.Create(vector.Slice(i, Abreast));
                first = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref start, (nuint)i), shared, first);
                second = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref start, (nuint)(width + i)), shared, second);
                third = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref start, (nuint)(2 * width + i)), shared, third);
                fourth = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref start, (nuint)(3 * width + i)), shared, fourth);
            }

            (dots[row], dots[row + 1], dots[row + 2], dots[row + 3]) = (Total(first), Total(second), Total(third), Total(fourth));
        }

        for (; row < dots.Length; row++)
        {
            dots[row] = Dot(rows.Slice(row * width, width), vector);
        }
    }

    public static double OfSquares(ReadOnlySpan<double> values) => Dot(values, values);

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(OfSquares(values));

    public static double Of(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static double Total(Vector256<double> sums) => sums[0] + sums[1] + (sums[2] + sums[3]);
}
