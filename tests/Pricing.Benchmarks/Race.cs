namespace Pricing.Benchmarks;

/// <summary>The same work done by us and by QLNet. <c>ratios</c> finds every subclass and runs them by <see cref="Order"/>.</summary>
internal abstract class Race
{
    public abstract string Name { get; }

    public abstract int Order { get; }

    /// <summary>Does one round of the work on one thread, and returns how many items that was.</summary>
    public abstract long RunOurs();

    /// <inheritdoc cref="RunOurs"/>
    public abstract long RunPeer();

    /// <summary>Our worst error on the work, against an independent answer.</summary>
    public abstract double WorstError();
}
