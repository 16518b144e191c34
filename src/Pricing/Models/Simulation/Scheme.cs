namespace Pricing.Models;

/// <summary>
/// A <see cref="VarianceProcess"/> on equal time steps. Every scheme gives ∫v dt its exact mean and makes the legs
/// exact martingales, so both can serve as control variates without bias.
/// </summary>
internal abstract class Scheme(double expiry, int steps)
{
    public int Steps { get; } = steps;

    public double Interval { get; } = expiry / steps;

    /// <summary>
    /// The share of the variance of ∫√v dZ that the scheme's draws carry. The rest is left in the legs' own noise.
    /// </summary>
    public virtual double Explained => 1;

    /// <summary>The doubles that <see cref="Prepare"/> needs.</summary>
    public virtual int Room => 0;

    /// <summary>Works out whatever all the legs of a tile share.</summary>
    public virtual void Prepare<T>(Draws draws, Span<double> room)
        where T : unmanaged, ILanes<T>
    {
    }

    /// <summary>Takes one leg through one step.</summary>
    /// <param name="step">The step's number, from 0.</param>
    /// <param name="nu">The leg's vol of vol.</param>
    /// <param name="loading">The leg's scale times its correlation with the driver.</param>
    /// <param name="shocks">The driver's standard normal draws.</param>
    /// <param name="prepared">What <see cref="Prepare"/> wrote.</param>
    /// <param name="leg">The state to advance.</param>
    public abstract void Advance<T>(
        int step, double nu, double loading, ReadOnlySpan<double> shocks, ReadOnlySpan<double> prepared, LegState leg)
        where T : unmanaged, ILanes<T>;
}
