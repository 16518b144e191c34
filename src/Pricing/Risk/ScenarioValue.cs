namespace Pricing;

/// <summary>A portfolio after a scenario.</summary>
public sealed class ScenarioValue
{
    internal ScenarioValue(Scenario scenario, PositionValue[] before, PortfolioValue after)
    {
        Scenario = scenario;
        Value = after.Value;
        Pnl = before.Zip(after.Positions, (old, now) => now.Value - old.Value ?? 0).Sum();
        Failures = new ValueList<PositionValue>([.. after.Positions.Where(now => now.Fault is not null)]);
        Warnings = new ValueList<Warning>(
            [.. before.Zip(after.Positions, NewWarnings).SelectMany(found => found).DistinctBy(warning => warning.Kind)]);
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>The value of the positions that have one both before and after it.</summary>
    public double Value { get; }

    /// <summary>Their value less what it was before.</summary>
    public double Pnl { get; }

    /// <summary>The positions that the scenario leaves without a value.</summary>
    public IReadOnlyList<PositionValue> Failures { get; }

    /// <summary>The first warning of each kind that the scenario gives to a position that did not have it.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    private static IEnumerable<Warning> NewWarnings(PositionValue before, PositionValue after) =>
        from warning in after.Warnings
        where before.Warnings.All(old => old.Kind != warning.Kind)
        select after.Position.Id is { } id ? warning.WithRemark($"in position {id}") : warning;
}
