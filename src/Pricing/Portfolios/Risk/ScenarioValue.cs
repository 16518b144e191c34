namespace Pricing;

/// <summary>A portfolio after a scenario, or the part of it that is in one group and one currency.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ScenarioValue
{
    internal ScenarioValue(Scenario scenario, double value, double pnl, ValueList<PositionValue> failures, ValueList<Warning> warnings)
    {
        Scenario = scenario;
        Value = value;
        Pnl = pnl;
        Failures = failures;
        Warnings = warnings;
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>The group, if the positions were given any.</summary>
    public string? Group { get; internal init; }

    /// <summary>The currency, if the positions have one.</summary>
    public string? Currency { get; internal init; }

    /// <summary>The value of the positions that have one both before and after it.</summary>
    public double Value { get; }

    /// <summary>Their value less what it was before.</summary>
    public double Pnl { get; }

    /// <summary>The positions that the scenario leaves without a value.</summary>
    public IReadOnlyList<PositionValue> Failures { get; }

    /// <summary>The first warning of each kind that the scenario gives to a position that did not have it.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}
