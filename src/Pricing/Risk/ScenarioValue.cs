namespace Pricing;

/// <summary>A portfolio after a scenario.</summary>
public sealed class ScenarioValue
{
    internal ScenarioValue(Scenario scenario, PositionValue[] before, PortfolioValue after)
    {
        Scenario = scenario;
        Value = after.Value;
        Pnl = before.Zip(after.Positions, (old, now) => now.Value - old.Value ?? 0).Sum();
        Troubled = new ValueList<PositionValue>([.. after.Positions.Where((now, i) => now.Fault is not null || HasNewWarning(before[i], now))]);
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>The value of the positions that have one both before and after it.</summary>
    public double Value { get; }

    /// <summary>Their value less what it was before.</summary>
    public double Pnl { get; }

    /// <summary>The positions that the scenario leaves without a value, or with a kind of warning that they did not have.</summary>
    public IReadOnlyList<PositionValue> Troubled { get; }

    private static bool HasNewWarning(PositionValue before, PositionValue after) =>
        after.Warnings.Any(warning => before.Warnings.All(old => old.Kind != warning.Kind));
}
