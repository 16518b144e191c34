namespace Pricing.Numerics;

/// <summary>A <see cref="Jet"/> in each lane. A mask is held in the value.</summary>
internal struct Jets<T> : IReal<Jets<T>>
    where T : unmanaged, ILanes<T>
{
    public T Value, Slope, Curvature;

    [MethodImpl(AggressiveInlining)]
    public Jets(T value, T slope = default, T curvature = default)
    {
        Value = value;
        Slope = slope;
        Curvature = curvature;
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Jets<T>(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Jets<T>(Jet jet) => new(jet.Value, jet.Slope, jet.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator +(Jets<T> a, Jets<T> b) => new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator -(Jets<T> a, Jets<T> b) => new(a.Value - b.Value, a.Slope - b.Slope, a.Curvature - b.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator -(Jets<T> a) => new(-a.Value, -a.Slope, -a.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator *(Jets<T> a, Jets<T> b) => new(
        a.Value * b.Value,
        T.Fma(a.Slope, b.Value, a.Value * b.Slope),
        T.Fma(a.Curvature, b.Value, T.Fma(a.Slope + a.Slope, b.Slope, a.Value * b.Curvature)));

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator /(Jets<T> a, Jets<T> b)
    {
        var value = a.Value / b.Value;
        var inverse = 1 / b.Value;
        var slope = (a.Slope - value * b.Slope) * inverse;
        return new(value, slope, (a.Curvature - T.Fma(slope + slope, b.Slope, value * b.Curvature)) * inverse);
    }

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator <(Jets<T> a, Jets<T> b) => new(a.Value < b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> operator >(Jets<T> a, Jets<T> b) => new(a.Value > b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> Abs(Jets<T> a)
    {
        var sign = a.Value & -0.0;
        return new(a.Value ^ sign, a.Slope ^ sign, a.Curvature ^ sign);
    }

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> Select(Jets<T> mask, Jets<T> whenSet, Jets<T> otherwise) => new(
        T.Select(mask.Value, whenSet.Value, otherwise.Value),
        T.Select(mask.Value, whenSet.Slope, otherwise.Slope),
        T.Select(mask.Value, whenSet.Curvature, otherwise.Curvature));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Jets<T> mask) => T.Any(mask.Value);

    [MethodImpl(AggressiveInlining)]
    public static bool All(Jets<T> mask) => T.All(mask.Value);

    public static Jet JetIn(Jets<T> source, int lane) => source.Lane(lane);

    public static void SetJet(ref Jets<T> destination, int lane, Jet value) => destination.SetLane(lane, value);

    [MethodImpl(AggressiveOptimization)]
    public static Jets<T> LogRatio(Jets<T> a, Jets<T> b)
    {
        T aRate = a.Slope / a.Value, bRate = b.Slope / b.Value;
        return new(
            T.LogRatio(a.Value, b.Value), aRate - bRate, a.Curvature / a.Value - aRate * aRate - b.Curvature / b.Value + bRate * bRate);
    }

    /// <inheritdoc cref="Jet.Through"/>
    [MethodImpl(AggressiveInlining)]
    public readonly Jets<T> Through(in Jets<T> f) => new(f.Value, f.Slope * Slope, T.Fma(f.Curvature * Slope, Slope, f.Slope * Curvature));

    [MethodImpl(AggressiveInlining)]
    public Jet Lane(int lane) => new(Value.Lane(lane), Slope.Lane(lane), Curvature.Lane(lane));

    [MethodImpl(AggressiveInlining)]
    public void SetLane(int lane, in Jet jet)
    {
        Value.SetLane(lane, jet.Value);
        Slope.SetLane(lane, jet.Slope);
        Curvature.SetLane(lane, jet.Curvature);
    }
}
