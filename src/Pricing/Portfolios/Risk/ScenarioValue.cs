namespace Pricing;

/// <summary>A portfolio after a scenario.</summary>
public sealed partial record ScenarioValue
{
    private ScenarioValue(Scenario scenario, double value, double pnl, ValueList<PositionValue> failures, ValueList<Warning> warnings)
    {
        Scenario = scenario;
        Value = value;
        Pnl = pnl;
        Failures = failures;
        Warnings = warnings;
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

    /// <summary>The values after the scenario are read once, so that a large book's are never all in memory.</summary>
    internal static ScenarioValue Of(Scenario scenario, PositionValue[] before, IEnumerable<PositionValue> after)
    {
        var value = 0.0;
        var pnl = 0.0;
        List<PositionValue> failures = [];
        List<Warning> warnings = [];
        foreach (var (i, now) in after.Index())
        {
            value += now.Value ?? 0;
            pnl += now.Value - before[i].Value ?? 0;
            warnings.AddFirstOfEachKind(NewWarnings(before[i], now));
            if (now.Fault is not null)
            {
                failures.Add(now);
            }
        }

        return new(scenario, value, pnl, new([.. failures]), new([.. warnings]));
    }

    private static IEnumerable<Warning> NewWarnings(PositionValue before, PositionValue after) =>
        from warning in after.Warnings
        where before.Warnings.All(old => old.Kind != warning.Kind)
        select after.Position.Id is { } id ? warning.WithRemark($"in position {id}") : warning;
}
