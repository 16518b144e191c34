namespace Pricing.Numerics;

/// <summary>
/// Arithmetic on the short spans of inner loops. <c>TensorPrimitives</c> is built for long ones, and runs many times slower than this
/// until the runtime has optimised it, which takes seconds while every core is busy.
/// </summary>
internal static class InPlace
{
    [MethodImpl(AggressiveOptimization)]
    public static void Scale(this Span<double> values, double factor)
    {
        var i = 0;
        for (; i <= values.Length - VectorLanes.Count; i += VectorLanes.Count)
        {
            values.Set(i, values.At<VectorLanes>(i) * factor);
        }

        for (; i < values.Length; i++)
        {
            values[i] *= factor;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Shift(this Span<double> values, double amount)
    {
        var i = 0;
        for (; i <= values.Length - VectorLanes.Count; i += VectorLanes.Count)
        {
            values.Set(i, values.At<VectorLanes>(i) + amount);
        }

        for (; i < values.Length; i++)
        {
            values[i] += amount;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void MultiplyBy(this Span<double> values, ReadOnlySpan<double> factors)
    {
        factors = factors[..values.Length];
        var i = 0;
        for (; i <= values.Length - VectorLanes.Count; i += VectorLanes.Count)
        {
            values.Set(i, values.At<VectorLanes>(i) * factors.At<VectorLanes>(i));
        }

        for (; i < values.Length; i++)
        {
            values[i] *= factors[i];
        }
    }

    /// <summary>sum += factor·terms, rounded once.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddMultiple(this Span<double> sum, double factor, ReadOnlySpan<double> terms)
    {
        sum = sum[..terms.Length];
        var i = 0;
        for (; i <= sum.Length - VectorLanes.Count; i += VectorLanes.Count)
        {
            sum.Set(i, VectorLanes.Fma(terms.At<VectorLanes>(i), factor, sum.At<VectorLanes>(i)));
        }

        for (; i < sum.Length; i++)
        {
            sum[i] = Math.FusedMultiplyAdd(terms[i], factor, sum[i]);
        }
    }
}
