namespace Pricing;

public sealed partial record Market
{
    /// <summary>The quotes on spreads, in the order in which they were added.</summary>
    public IReadOnlyList<Mark> Marks => State.Marks;

    /// <summary>
    /// The market with more quotes on spreads. They set the dependence of every option on the same two underlyings that has no
    /// correlation of its own. A later scenario moves the market under that dependence, and does not fit the marks again.
    /// </summary>
    /// <exception cref="ArgumentException">A mark's leg names no underlying.</exception>
    public Market WithMarks(IEnumerable<Mark> marks)
    {
        Mark[] added = [.. marks.Select(mark => Require.Given(mark))];
        return Array.Find(added, mark => mark.Contract.Assets is null) is { } nameless
            ? throw Require.Refused(nameless.Name, "must name the asset of each leg")
            : new(State with { Marks = new([.. State.Marks, .. added]), MarkedIn = null });
    }
}

internal sealed partial record MarketState
{
    public ValueList<Mark> Marks { get; init; } = ValueList<Mark>.Empty;
}
