namespace Pricing;

/// <summary>The values of (amount·S/F − strike)⁺ at many strikes of one smile. They are NaN where it is not quoted.</summary>
/// <param name="smile">The smile.</param>
/// <param name="amount">A leg's signed weight times its forward.</param>
/// <param name="strikes">They are signed, like the amount.</param>
/// <param name="calls">The answers.</param>
internal readonly ref struct HedgeCalls(Smile smile, double amount, ReadOnlySpan<double> strikes, Span<double> calls) : ITileWork
{
    private readonly ReadOnlySpan<double> strikes = strikes;
    private readonly Span<double> calls = calls;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>
    {
        // Black's formula is given a forward of 1.
        Span<double> ratios = stackalloc double[count];
        Span<double> points = stackalloc double[count];
        for (var i = 0; i < count; i += T.Count)
        {
            T ratio = strikes.At<T>(start + i) / amount;
            ratios.Set(i, ratio);
            points.Set(i, QuotedPoint(ratio));
        }

        Span<double> totalVols = stackalloc double[count];
        smile.Curve.VolOrNaNInto(points, totalVols);
        Price<T>(ratios, points, totalVols, calls.Slice(start, count));
    }

    /// <summary>The log-moneyness of a strike over the forward, or NaN if the smile is not quoted there.</summary>
    [MethodImpl(AggressiveInlining)]
    private T QuotedPoint<T>(T ratio)
        where T : unmanaged, ILanes<T>
    {
        T point = Elementary.Log(ratio);
        T hasLog = (ratio >= 1 / InputRules.Largest) & (ratio <= InputRules.Largest);
        return point | ~(hasLog & Smile.Covers<T>(smile.Curve.Min, smile.Curve.Max, point));
    }

    /// <summary>The vols become total vols on the way.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Price<T>(ReadOnlySpan<double> ratios, ReadOnlySpan<double> points, Span<double> vols, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[values.Length];
        Span<double> forwards = stackalloc double[values.Length];
        Span<double> distances = stackalloc double[values.Length];
        T type = (int)(amount > 0 ? OptionType.Call : OptionType.Put);
        T rootOfExpiry = Math.Sqrt(smile.Expiry);
        for (var i = 0; i < values.Length; i += T.Count)
        {
            T totalVol = vols.At<T>(i) * rootOfExpiry;
            types.Set(i, type);
            forwards.Set<T>(i, 1);
            vols.Set(i, totalVol);
            distances.Set(i, BlackFormula.Distance(T.Abs(points.At<T>(i)), totalVol));
        }

        BlackFormula.PricesAt<T>(types, forwards, ratios, vols, distances, values);
        for (var i = 0; i < values.Length; i += T.Count)
        {
            T isKnown = vols.At<T>(i) <= double.MaxValue;
            values.Set(i, (values.At<T>(i) * Math.Abs(amount)) | ~isKnown);
        }
    }
}
