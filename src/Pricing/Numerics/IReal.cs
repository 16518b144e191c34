namespace Pricing.Numerics;

/// <summary>
/// Arithmetic that <see cref="ILanes{T}"/> and <see cref="Jets{T}"/> share, so that one formula gives values with or without their
/// derivatives. A comparison gives a mask for <see cref="Select"/>.
/// </summary>
internal interface IReal<T>
    where T : unmanaged, IReal<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);
    static abstract T operator <(T a, T b);
    static abstract T operator >(T a, T b);

    static abstract T Abs(T a);

    static abstract T Select(T mask, T whenSet, T otherwise);

    static abstract bool Any(T mask);
    static abstract bool All(T mask);

    /// <summary>One lane, with any derivatives.</summary>
    static abstract Jet JetIn(T source, int lane);

    static abstract void SetJet(ref T destination, int lane, Jet value);

    /// <summary>ln(a/b), as <see cref="Elementary.OddLogRatio{T}"/> gives it.</summary>
    static abstract T LogRatio(T a, T b);
}
