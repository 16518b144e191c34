using Pricing.Models;

namespace Pricing;

/// <summary>A simulated, undiscounted price with its standard error.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Estimate
{
    /// <param name="moments">What the paths gave. Nothing may add to it afterwards.</param>
    /// <param name="subject">All that two estimates must have in common to merge.</param>
    /// <param name="ranges">The paths that were used.</param>
    /// <param name="floor">The least that the price can be. The controls could take a noisy estimate below it.</param>
    internal Estimate(Moments moments, Subject? subject, PathRange[] ranges, double floor)
    {
        Moments = moments;
        Subject = subject;
        Ranges = ranges;
        Floor = floor;
        (var mean, StandardError) = Moments.Regress();
        Price = double.IsFinite(mean + StandardError) && !Moments.MissesTails
            ? Math.Max(mean, Floor)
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
    public long PathCount => 2 * Moments.Count;

    internal Moments Moments { get; }

    /// <summary>Null if it was a user's function and the estimate has been stored.</summary>
    internal Subject? Subject { get; }

    internal PathRange[] Ranges { get; }

    internal double Floor { get; }

    /// <summary>The estimate from the paths of both: slices of one simulation, or the same simulation with other seeds.</summary>
    /// <exception cref="ArgumentException">They estimate different things, or share paths.</exception>
    public Estimate Merge(Estimate other)
    {
        if (Subject is null || Subject != other.Subject)
        {
            throw Require.Refused(
                "the estimates", "differ in their model, payoff, forwards, steps or estimator, but must agree in all of them to merge");
        }

        return Ranges.Any(range => other.Ranges.Any(range.Overlaps))
            ? throw Require.Refused("the estimates", "share paths, but must have separate slices or seeds to merge")
            : new(Moments.Merge([Moments, other.Moments]), Subject, [.. Ranges, .. other.Ranges], Floor);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Price} ± {StandardError:G2}");

    /// <inheritdoc/>
    public bool Equals(Estimate? other) => ReferenceEquals(this, other) || Identity.Equals(other?.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>A user's function is no part of it, so that an estimate still equals its stored copy.</summary>
    private object Identity => (
        Subject?.Payoff is (SpreadOption, Estimator) ? Subject : null,
        Ranges.ToValueList(),
        Moments.Means.ToValueList(),
        Moments.Products.ToValueList(),
        Floor);
}
