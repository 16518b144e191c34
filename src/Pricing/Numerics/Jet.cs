namespace Pricing.Numerics;

/// <summary>A number with its first and second derivatives along one direction, which arithmetic carries exactly.</summary>
internal readonly record struct Jet(double Value, double Slope, double Curvature)
{
    public bool IsConstant => Slope == 0 && Curvature == 0;

    public bool IsZero => Value == 0 && IsConstant;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Jet(double value) => new(value, 0, 0);

    [MethodImpl(AggressiveInlining)]
    public static Jet operator +(Jet a, Jet b) => new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jet operator -(Jet a, Jet b) => new(a.Value - b.Value, a.Slope - b.Slope, a.Curvature - b.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jet operator -(Jet a) => new(-a.Value, -a.Slope, -a.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jet operator *(Jet a, double b) => new(a.Value * b, a.Slope * b, a.Curvature * b);

    [MethodImpl(AggressiveInlining)]
    public static Jet operator *(Jet a, Jet b) =>
        new(
            a.Value * b.Value,
            a.Slope * b.Value + a.Value * b.Slope,
            a.Curvature * b.Value + 2 * a.Slope * b.Slope + a.Value * b.Curvature);

    [MethodImpl(AggressiveInlining)]
    public static Jet operator /(Jet a, Jet b)
    {
        var value = a.Value / b.Value;
        var inverse = 1 / b.Value;
        var slope = (a.Slope - value * b.Slope) * inverse;
        return new(value, slope, (a.Curvature - 2 * slope * b.Slope - value * b.Curvature) * inverse);
    }

    /// <summary>The square root. At 0, where it has no slope, it is held still.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Jet Sqrt(Jet a) =>
        Math.Sqrt(a.Value) is var root and > 0 ? a.Through(new(root, 0.5 / root, -0.25 / (root * a.Value))) : 0;

    [MethodImpl(AggressiveInlining)]
    public static Jet Clamp(Jet a, double lower, double upper) => a.Value < lower ? lower : a.Value > upper ? upper : a;

    /// <summary>The function at 0, with its derivatives there by central differences.</summary>
    public static Jet ByDifferences(Func<double, double> function, double step)
    {
        double down = function(-step);
        double middle = function(0);
        double up = function(step);
        return new(middle, (up - down) / (2 * step), (up - middle + (down - middle)) / (step * step));
    }

    /// <summary>The chain rule: f of this, given f's value and derivatives at <see cref="Value"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Jet Through(Jet f) => new(f.Value, f.Slope * Slope, f.Curvature * Slope * Slope + f.Slope * Curvature);
}
