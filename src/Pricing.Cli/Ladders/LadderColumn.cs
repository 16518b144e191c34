namespace Pricing.Cli;

/// <summary>A column of numbers in a ladder, for records and for the page alike.</summary>
/// <param name="Name">Its name in records.</param>
/// <param name="Group">The heading that it shares with its neighbours on the page.</param>
/// <param name="Heading">Its own heading there.</param>
/// <param name="Value">Its cell.</param>
internal sealed record LadderColumn(string Name, string Group, string Heading, Func<Rung, double?> Value)
{
    private const string Prices = "Present value";
    private const string Gaps = "Gap";
    private const string Bounds = "The smiles allow";

    public static LadderColumn[] Of(Ladder ladder, bool hasDeltas)
    {
        var deltas = Enumerable.Range(0, hasDeltas ? 2 : 0).Select(leg =>
            new LadderColumn($"delta_{leg + 1}", $"Delta ({ladder.Main.Name})", $"leg\u00a0{leg + 1}", rung => rung.Greeks?.Delta(leg)));
        string interval = $"Due to ρ ({ladder.Main.Name})";
        string working = $"Look-up ({ladder.Convention.Name})";
        return
        [
            new(ladder.Terms.Axis, "", ladder.Terms.Axis, rung => rung.Level),
            .. ladder.Methods.Select(
                method => new LadderColumn(method.Name.Replace('-', '_'), Prices, method.Name, rung => ladder.Price(rung, method))),
            new("gap", Gaps, "all", Ladder.Gap),
            new("model_risk", Gaps, "model risk", ladder.ModelRisk),
            new("bound_lower", Bounds, "least", rung => rung.Bounds?.Low),
            new("bound_upper", Bounds, "most", rung => rung.Bounds?.High),
            new("price_lower", interval, "lower", rung => rung.Interval?.Low),
            new("price_upper", interval, "upper", rung => rung.Interval?.High),
            .. deltas,
            new("a", working, "a", rung => rung.Working?.A),
            new("lookup_strike_1", working, "strike\u00a01", rung => Leg(rung.Working?.LookupStrikes, 0)),
            new("vol_1", working, "vol\u00a01", rung => Leg(rung.Working?.LegVols, 0)),
            new("lookup_strike_2", working, "strike\u00a02", rung => Leg(rung.Working?.LookupStrikes, 1)),
            new("vol_2", working, "vol\u00a02", rung => Leg(rung.Working?.LegVols, 1)),
        ];
    }

    private static double? Leg(IReadOnlyList<double>? values, int leg) => values?.Count > leg ? values[leg] : null;
}
