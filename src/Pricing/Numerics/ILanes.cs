namespace Pricing.Numerics;

/// <summary>
/// One or more doubles that are computed on together. A formula is written once over this interface, and since every
/// operation is exactly rounded, it gives the same bits at every width. A comparison gives a mask: all ones or all zeros.
/// </summary>
internal interface ILanes<T> : IReal<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>The first lane.</summary>
    double First { get; }

    /// <summary>Declared again, since C# does not look for conversions in a base interface.</summary>
    static abstract implicit operator T(double value);

    static abstract T operator <=(T a, T b);
    static abstract T operator >=(T a, T b);
    static abstract T operator &(T a, T b);
    static abstract T operator |(T a, T b);
    static abstract T operator ^(T a, T b);
    static abstract T operator ~(T a);

    /// <summary>Shifts each lane's 64 bits.</summary>
    static abstract T operator <<(T a, int count);

    /// <summary>Shifts each lane's 64 bits.</summary>
    static abstract T operator >>>(T a, int count);

    /// <summary>Reads <see cref="Count"/> doubles from <paramref name="index"/> on, unchecked.</summary>
    static abstract T Load(ref readonly double source, int index);

    /// <summary>Writes <see cref="Count"/> doubles from <paramref name="index"/> on, unchecked.</summary>
    void Store(ref double destination, int index);

    static abstract T Equal(T a, T b);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, double c);

    static abstract T Sqrt(T a);

    /// <summary>The smaller value. What a NaN or a tie of signed zeros gives is up to the processor.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger value. What a NaN or a tie of signed zeros gives is up to the processor.</summary>
    static abstract T Max(T a, T b);

    static Jet IReal<T>.JetIn(T source, int lane) => source.Lane(lane);

    static void IReal<T>.SetJet(ref T destination, int lane, Jet value) => destination.SetLane(lane, value.Value);

    /// <summary>A bit for each lane of a mask, the first lane's lowest.</summary>
    static abstract int Bits(T mask);

    static abstract T FromBits(ulong bits);

    /// <summary>Adds the lanes as 64-bit integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>The 64-bit integer product of each lane's low 32 bits.</summary>
    static abstract T MultiplyLowBits(T a, T b);
}
