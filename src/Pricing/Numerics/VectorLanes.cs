using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Pricing.Numerics;

/// <summary>The runtime's own vector width: four lanes on AVX2, two on NEON and SSE.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct VectorLanes(Vector<double> lanes) : ILanes<VectorLanes>
{
    private readonly Vector<double> lanes = lanes;

    public static int Count => Vector<double>.Count;

    public double First => lanes.ToScalar();

    [MethodImpl(AggressiveInlining)] public static implicit operator VectorLanes(double value) => new(Vector.Create(value));
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator +(VectorLanes a, VectorLanes b) => new(a.lanes + b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator -(VectorLanes a, VectorLanes b) => new(a.lanes - b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator *(VectorLanes a, VectorLanes b) => new(a.lanes * b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator /(VectorLanes a, VectorLanes b) => new(a.lanes / b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator &(VectorLanes a, VectorLanes b) => new(a.lanes & b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator |(VectorLanes a, VectorLanes b) => new(a.lanes | b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator ^(VectorLanes a, VectorLanes b) => new(a.lanes ^ b.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator -(VectorLanes a) => new(-a.lanes);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator ~(VectorLanes a) => new(~a.lanes);
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator <(VectorLanes a, VectorLanes b) =>
        new(Vector.LessThan<double>(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator >(VectorLanes a, VectorLanes b) =>
        new(Vector.GreaterThan<double>(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator <=(VectorLanes a, VectorLanes b) =>
        new(Vector.LessThanOrEqual<double>(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator >=(VectorLanes a, VectorLanes b) =>
        new(Vector.GreaterThanOrEqual<double>(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator <<(VectorLanes a, int count) => new(a.lanes << count);
    [MethodImpl(AggressiveInlining)] public static VectorLanes operator >>>(VectorLanes a, int count) => new(a.lanes >>> count);
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Load(ref readonly double source, int index) =>
        new(Vector.LoadUnsafe(in source, (uint)index));
    [MethodImpl(AggressiveInlining)]
    public void Store(ref double destination, int index) =>
        lanes.StoreUnsafe(ref destination, (uint)index);
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Equal(VectorLanes a, VectorLanes b) =>
        new(Vector.Equals<double>(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Fma(VectorLanes a, VectorLanes b, VectorLanes c) =>
        new(Vector.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Fma(VectorLanes a, VectorLanes b, double c) =>
        new(Vector.FusedMultiplyAdd(a.lanes, b.lanes, Vector.Create(c)));
    [MethodImpl(AggressiveInlining)] public static VectorLanes Sqrt(VectorLanes a) => new(Vector.SquareRoot(a.lanes));
    [MethodImpl(AggressiveInlining)] public static VectorLanes Abs(VectorLanes a) => new(Vector.Abs(a.lanes));
    [MethodImpl(AggressiveInlining)] public static VectorLanes Min(VectorLanes a, VectorLanes b) => new(Vector.MinNative(a.lanes, b.lanes));
    [MethodImpl(AggressiveInlining)] public static VectorLanes Max(VectorLanes a, VectorLanes b) => new(Vector.MaxNative(a.lanes, b.lanes));

    /// <summary>The portable form takes three instructions, since it cannot know that a mask fills whole lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Select(VectorLanes mask, VectorLanes whenSet, VectorLanes otherwise) => new(Avx.IsSupported && Count == 4
        ? Avx.BlendVariable(otherwise.lanes.AsVector256(), whenSet.lanes.AsVector256(), mask.lanes.AsVector256()).AsVector()
        : Vector.ConditionalSelect(mask.lanes, whenSet.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)] public static VectorLanes LogRatio(VectorLanes a, VectorLanes b) => Elementary.OddLogRatio(a, b);
    [MethodImpl(AggressiveInlining)]
    public static int Bits(VectorLanes mask) =>
        Count == 2 ? (int)mask.lanes.AsVector128().ExtractMostSignificantBits()
        : Count == 4 ? (int)mask.lanes.AsVector256().ExtractMostSignificantBits()
        : (int)mask.lanes.AsVector512().ExtractMostSignificantBits();
    [MethodImpl(AggressiveInlining)] public static bool Any(VectorLanes mask) => Vector.AsVectorUInt64(mask.lanes) != Vector<ulong>.Zero;
    [MethodImpl(AggressiveInlining)]
    public static bool All(VectorLanes mask) =>
        Vector.AsVectorUInt64(mask.lanes) == Vector<ulong>.AllBitsSet;
    [MethodImpl(AggressiveInlining)] public static VectorLanes FromBits(ulong bits) => new(Vector.Create(bits).As<ulong, double>());
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes AddBits(VectorLanes a, VectorLanes b) =>
        new((a.lanes.As<double, ulong>() + b.lanes.As<double, ulong>()).As<ulong, double>());

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes MultiplyLowBits(VectorLanes a, VectorLanes b) => new(Avx2.IsSupported && Vector<double>.Count == 4
        ? Avx2.Multiply(a.lanes.AsVector256().AsUInt32(), b.lanes.AsVector256().AsUInt32()).AsDouble().AsVector()
        : ((a.lanes.As<double, ulong>() & Vector.Create(0xFFFFFFFFUL)) * (b.lanes.As<double, ulong>() & Vector.Create(0xFFFFFFFFUL)))
            .As<ulong, double>());
}
