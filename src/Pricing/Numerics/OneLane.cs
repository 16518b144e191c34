using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Pricing.Numerics;

/// <summary>A single double, held twice in a vector register so that masks and selects need no branches.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct OneLane(Vector128<double> lanes) : ILanes<OneLane>
{
    private readonly Vector128<double> lanes = lanes;

    public static int Count => 1;

    public double First => lanes.ToScalar();

    [MethodImpl(AggressiveInlining)] public static implicit operator OneLane(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static OneLane operator +(OneLane a, OneLane b) => new(a.lanes + b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator -(OneLane a, OneLane b) => new(a.lanes - b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator *(OneLane a, OneLane b) => new(a.lanes * b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator /(OneLane a, OneLane b) => new(a.lanes / b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator &(OneLane a, OneLane b) => new(a.lanes & b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator |(OneLane a, OneLane b) => new(a.lanes | b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator ^(OneLane a, OneLane b) => new(a.lanes ^ b.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator -(OneLane a) => new(-a.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator ~(OneLane a) => new(~a.lanes);
    [MethodImpl(AggressiveInlining)] public static OneLane operator <(OneLane a, OneLane b) => new(Vector128.LessThan(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static OneLane operator >(OneLane a, OneLane b) => new(Vector128.GreaterThan(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static OneLane operator <=(OneLane a, OneLane b) =>
        new(Vector128.LessThanOrEqual(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static OneLane operator >=(OneLane a, OneLane b) =>
        new(Vector128.GreaterThanOrEqual(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static OneLane operator <<(OneLane a, int count) => new(a.lanes << count);
    [MethodImpl(AggressiveInlining)] public static OneLane operator >>>(OneLane a, int count) => new(a.lanes >>> count);
    [MethodImpl(AggressiveInlining)]
    public static OneLane Load(ref readonly double source, int index) =>
        new(Vector128.Create(Unsafe.Add(ref Unsafe.AsRef(in source), index)));
    [MethodImpl(AggressiveInlining)]
    public void Store(ref double destination, int index) =>
        Unsafe.Add(ref destination, index) = lanes.ToScalar();
    [MethodImpl(AggressiveInlining)] public static OneLane Equal(OneLane a, OneLane b) => new(Vector128.Equals(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static OneLane Fma(OneLane a, OneLane b, OneLane c) =>
        new(Vector128.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));
    [MethodImpl(AggressiveInlining)]
    public static OneLane Fma(OneLane a, OneLane b, double c) =>
        new(Vector128.FusedMultiplyAdd(a.lanes, b.lanes, Vector128.Create(c)));
    [MethodImpl(AggressiveInlining)] public static OneLane Sqrt(OneLane a) => new(Vector128.Sqrt(a.lanes));
    [MethodImpl(AggressiveInlining)] public static OneLane Abs(OneLane a) => new(Vector128.Abs(a.lanes));
    [MethodImpl(AggressiveInlining)] public static OneLane Min(OneLane a, OneLane b) => new(Vector128.MinNative(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static OneLane Max(OneLane a, OneLane b) => new(Vector128.MaxNative(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static OneLane Select(OneLane mask, OneLane whenSet, OneLane otherwise) =>
        new(Vector128.ConditionalSelect(mask.lanes, whenSet.lanes, otherwise.lanes));
    [MethodImpl(AggressiveInlining)] public static OneLane LogRatio(OneLane a, OneLane b) => Elementary.OddLogRatio(a, b);
    [MethodImpl(AggressiveInlining)] public static bool Any(OneLane mask) => mask.lanes.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static int Bits(OneLane mask) => (int)mask.lanes.ExtractMostSignificantBits() & 1;
    [MethodImpl(AggressiveInlining)] public static bool All(OneLane mask) => mask.lanes.ExtractMostSignificantBits() == 0b11;
    [MethodImpl(AggressiveInlining)] public static OneLane FromBits(ulong bits) => new(Vector128.Create(bits).As<ulong, double>());
    [MethodImpl(AggressiveInlining)]
    public static OneLane AddBits(OneLane a, OneLane b) =>
        new((a.lanes.As<double, ulong>() + b.lanes.As<double, ulong>()).As<ulong, double>());

    [MethodImpl(AggressiveInlining)]
    public static OneLane MultiplyLowBits(OneLane a, OneLane b) => new(Sse2.IsSupported
        ? Sse2.Multiply(a.lanes.AsUInt32(), b.lanes.AsUInt32()).AsDouble()
        : ((a.lanes.As<double, ulong>() & Vector128.Create(0xFFFFFFFFUL)) * (b.lanes.As<double, ulong>() & Vector128.Create(0xFFFFFFFFUL)))
            .As<ulong, double>());
}
