namespace Pricing.Models;

/// <summary>
/// Richardson's extrapolation to a step of zero. Each path is taken again by a coarse scheme, and the gap between its two payoffs
/// measures the bias. That is taken off path by path, so the standard error includes the noise of the correction.
/// </summary>
/// <param name="Coarse">The scheme on the same steps and draws, whose variance takes <see cref="Stride"/> steps at once.</param>
/// <param name="Order">The power of the step that the bias is proportional to.</param>
internal sealed record Extrapolation(Scheme Coarse, double Order)
{
    /// <summary>A stride of two would magnify the gap's noise about three times as much.</summary>
    public const int Stride = 4;

    /// <summary>The bias of the full scheme, as a share of the coarse one's value less its own.</summary>
    public double Share { get; } = 1 / (Math.Pow(Stride, Order) - 1);

    /// <summary>The least count from this one up that is a whole number of strides.</summary>
    public static int Whole(int steps) => (steps + Stride - 1) / Stride * Stride;
}
