namespace Pricing;

/// <summary>A simulated, undiscounted price with its standard error.</summary>
public sealed partial record Estimate
{
    private readonly Moments moments;

    /// <summary>Null if it was a user's function and the estimate has been stored.</summary>
    private readonly Subject? subject;

    private readonly PathRange[] ranges;
    private readonly double floor;

    /// <param name="moments">What the paths gave. Nothing may add to it afterwards.</param>
    /// <param name="subject">All that two estimates must have in common to merge.</param>
    /// <param name="ranges">The paths that were used.</param>
    /// <param name="floor">The least that the price can be. The controls could take a noisy estimate below it.</param>
    internal Estimate(Moments moments, Subject? subject, PathRange[] ranges, double floor)
    {
        this.moments = moments;
        this.subject = subject;
        this.ranges = ranges;
        this.floor = floor;
        (var mean, StandardError) = moments.Regress();
        Price = double.IsFinite(mean + StandardError) && !moments.MissesTails
            ? Math.Max(mean, floor)
            : throw Require.Unsupported(
                "the price", "rests on paths too extreme to simulate: the vol, the vol of vol or the expiry must be smaller");
    }

    /// <summary>The estimated price.</summary>
    public double Price { get; }

    /// <summary>
    /// The standard deviation of <see cref="Price"/> from one seed to another. Below a few thousand paths it errs on the high side.
    /// </summary>
    public double StandardError { get; }

    /// <summary>The number of paths behind it. An antithetic pair counts as two.</summary>
    public long PathCount => 2 * moments.Count;

    /// <summary>The estimate from the paths of both: slices of one simulation, or the same simulation with other seeds.</summary>
    /// <exception cref="ArgumentException">They estimate different things, or share paths.</exception>
    public Estimate Merge(Estimate other)
    {
        if (subject is null || subject != other.subject)
        {
            throw Require.Refused(
                "the estimates", "differ in their model, payoff, forwards, steps or estimator, but must agree in all of them to merge");
        }

        return ranges.Any(range => other.ranges.Any(range.Overlaps))
            ? throw Require.Refused("the estimates", "share paths, but must have separate slices or seeds to merge")
            : new(Moments.Merge([moments, other.moments]), subject, [.. ranges, .. other.ranges], floor);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Price} ± {StandardError:G2}");
}
