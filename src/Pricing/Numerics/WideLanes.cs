using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Pricing.Numerics;

/// <summary>Eight lanes, for AVX-512, where <c>Vector&lt;double&gt;</c> still has four.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct WideLanes(Vector512<double> lanes) : ILanes<WideLanes>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => 8;

    public double First => lanes.ToScalar();

    [MethodImpl(AggressiveInlining)] public static implicit operator WideLanes(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.lanes + b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.lanes - b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.lanes * b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.lanes / b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.lanes & b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.lanes | b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.lanes ^ b.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator -(WideLanes a) => new(-a.lanes);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator ~(WideLanes a) => new(~a.lanes);
    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator <(WideLanes a, WideLanes b) =>
        new(Vector512.LessThan(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator >(WideLanes a, WideLanes b) =>
        new(Vector512.GreaterThan(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator <=(WideLanes a, WideLanes b) =>
        new(Vector512.LessThanOrEqual(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator >=(WideLanes a, WideLanes b) =>
        new(Vector512.GreaterThanOrEqual(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static WideLanes operator <<(WideLanes a, int count) => new(a.lanes << count);
    [MethodImpl(AggressiveInlining)] public static WideLanes operator >>>(WideLanes a, int count) => new(a.lanes >>> count);
    [MethodImpl(AggressiveInlining)]
    public static WideLanes Load(ref readonly double source, int index) =>
        new(Vector512.LoadUnsafe(in source, (uint)index));
    [MethodImpl(AggressiveInlining)]
    public void Store(ref double destination, int index) =>
        lanes.StoreUnsafe(ref destination, (uint)index);
    [MethodImpl(AggressiveInlining)] public static WideLanes Equal(WideLanes a, WideLanes b) => new(Vector512.Equals(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static WideLanes Fma(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));
    [MethodImpl(AggressiveInlining)]
    public static WideLanes Fma(WideLanes a, WideLanes b, double c) =>
        new(Vector512.FusedMultiplyAdd(a.lanes, b.lanes, Vector512.Create(c)));
    [MethodImpl(AggressiveInlining)] public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.lanes));
    [MethodImpl(AggressiveInlining)] public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a.lanes));
    [MethodImpl(AggressiveInlining)] public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static WideLanes Select(WideLanes mask, WideLanes whenSet, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(mask.lanes, whenSet.lanes, otherwise.lanes));
    [MethodImpl(AggressiveInlining)] public static WideLanes LogRatio(WideLanes a, WideLanes b) => Elementary.OddLogRatio(a, b);
    [MethodImpl(AggressiveInlining)] public static bool Any(WideLanes mask) => mask.lanes.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(WideLanes mask) => mask.lanes.ExtractMostSignificantBits() == 0xFF;
    [MethodImpl(AggressiveInlining)] public static int Bits(WideLanes mask) => (int)mask.lanes.ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static WideLanes FromBits(ulong bits) => new(Vector512.Create(bits).As<ulong, double>());
    [MethodImpl(AggressiveInlining)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) =>
        new((a.lanes.As<double, ulong>() + b.lanes.As<double, ulong>()).As<ulong, double>());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes MultiplyLowBits(WideLanes a, WideLanes b) => new(Avx512F.IsSupported
        ? Avx512F.Multiply(a.lanes.AsUInt32(), b.lanes.AsUInt32()).AsDouble()
        : ((a.lanes.As<double, ulong>() & Vector512.Create(0xFFFFFFFFUL)) * (b.lanes.As<double, ulong>() & Vector512.Create(0xFFFFFFFFUL)))
            .As<ulong, double>());
}
