namespace Pricing.Portfolios;

/// <summary>What each scenario does to one group of positions in one currency. It is added up on one thread.</summary>
internal sealed class GroupOutcomes(string? group, string? currency, int scenarios)
{
    private readonly double[] values = new double[scenarios];

    /// <summary>By scenario, each with its position's place in the book. Few scenarios have any.</summary>
    private readonly Dictionary<int, List<(int Place, PositionValue Value)>> failures = [];

    /// <summary>By scenario, the warning of each kind whose position is first in the book.</summary>
    private readonly Dictionary<int, Dictionary<WarningKind, (int Place, Warning Warning)>> warnings = [];

    public string? Group => group;

    public string? Currency => currency;

    /// <summary>In each scenario.</summary>
    public double[] Profits { get; } = new double[scenarios];

    public void Add(int scenario, int place, PositionValue before, Repriced after)
    {
        var position = before.Position;
        if ((after.Fault ?? PositionValue.Overflow(position.Quantity, after.Price)) is { } fault)
        {
            failures.TryAdd(scenario, []);
            failures[scenario].Add((place, new(position, fault, price: null) { Currency = currency }));
            return;
        }

        var value = after.Price * position.Quantity;
        values[scenario] += value;
        Profits[scenario] += value - before.Value!.Value;
        foreach (var warning in after.NewWarnings)
        {
            warnings.TryAdd(scenario, []);
            if (!warnings[scenario].TryGetValue(warning.Kind, out var known) || place < known.Place)
            {
                warnings[scenario][warning.Kind] = (place, position.Id is { } id ? warning.WithRemark($"in position {id}") : warning);
            }
        }
    }

    public IEnumerable<PositionValue> FailuresIn(int scenario) =>
        failures.GetValueOrDefault(scenario)?.OrderBy(each => each.Place).Select(each => each.Value) ?? [];

    public IEnumerable<Warning> WarningsIn(int scenario) =>
        warnings.GetValueOrDefault(scenario)?.Values.OrderBy(each => each.Place).Select(each => each.Warning) ?? [];

    public ScenarioValue After(Scenario scenario, int index) =>
        new(scenario, values[index], Profits[index], FailuresIn(index).ToValueList(), WarningsIn(index).ToValueList())
        {
            Group = group,
            Currency = currency,
        };
}
