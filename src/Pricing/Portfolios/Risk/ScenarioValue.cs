namespace Pricing;

/// <summary>A portfolio after a scenario.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ScenarioValue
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

    internal static ScenarioValue Of(Scenario scenario, PositionValue[] before, PositionValue[] after) => new(
        scenario,
        after.Sum(now => now.Value ?? 0),
        after.Zip(before, (now, was) => now.Value - was.Value ?? 0).Sum(),
        new(Array.FindAll(after, now => now.Fault is not null)),
        new([.. before.Zip(after, NewWarnings).SelectMany(found => found).DistinctBy(warning => warning.Kind)]));

    private static IEnumerable<Warning> NewWarnings(PositionValue before, PositionValue after) =>
        from warning in after.Warnings
        where before.Warnings.All(old => old.Kind != warning.Kind)
        select after.Position.Id is { } id ? warning.WithRemark($"in position {id}") : warning;
}
