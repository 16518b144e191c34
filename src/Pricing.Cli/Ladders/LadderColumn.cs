namespace Pricing.Cli;

/// <summary>A column of numbers in a ladder, for records and for the page alike.</summary>
/// <param name="Name">Its name in records.</param>
/// <param name="Group">The heading that it shares with its neighbours on the page.</param>
/// <param name="Heading">Its own heading there.</param>
/// <param name="Value">Its cell.</param>
internal sealed record LadderColumn(string Name, string Group, string Heading, Func<Rung, double?> Value)
{
    private const string Paper = "The paper's";
    private const string Prices = "Present value";
    private const string Gaps = "Gap";
    private const string Bounds = "The smiles allow";

    /// <summary>What a trader needs, with the paper's answer beside it.</summary>
    public static LadderColumn[] Leading(Ladder ladder)
    {
        var main = $"By {ladder.Main.Name}";
        return
        [
            Axis(ladder),
            new("price", main, "price", rung => ladder.Price(rung, ladder.Main)),
            new("normal_vol", main, "normal vol", rung => ladder.NormalVol(rung, ladder.Main)),
            new("delta_1", main, "delta\u00a01", rung => rung.Greeks?.Delta(0)),
            new("delta_2", main, "delta\u00a02", rung => rung.Greeks?.Delta(1)),
            new("price_lower", ladder.Correlation.IntervalName, "lower", rung => rung.Interval?.Low),
            new("price_upper", ladder.Correlation.IntervalName, "upper", rung => rung.Interval?.High),
            new("a_star", Paper, "a*", rung => rung.OptimalWeight),
            PriceBy(ladder, Method.Optimal) with { Group = Paper, Heading = "price" },
        ];
    }

    /// <summary>Every method's price, and the working.</summary>
    public static LadderColumn[] Further(Ladder ladder)
    {
        var working = $"Look-up ({ladder.Convention.Name})";
        return
        [
            Axis(ladder),
            .. ladder.Methods.Select(method => PriceBy(ladder, method)),
            new("gap", Gaps, "all", Ladder.Gap),
            new("model_risk", Gaps, "model risk", ladder.ModelRisk),
            new("bound_lower", Bounds, "least", rung => rung.Bounds?.Low),
            new("bound_upper", Bounds, "most", rung => rung.Bounds?.High),
            new("a", working, "a", rung => rung.Working?.A),
            new("lookup_strike_1", working, "strike\u00a01", rung => Leg(rung.Working?.LookupStrikes, 0)),
            new("vol_1", working, "vol\u00a01", rung => Leg(rung.Working?.LegVols, 0)),
            new("lookup_strike_2", working, "strike\u00a02", rung => Leg(rung.Working?.LookupStrikes, 1)),
            new("vol_2", working, "vol\u00a02", rung => Leg(rung.Working?.LegVols, 1)),
        ];
    }

    public static LadderColumn[] All(Ladder ladder) => [.. Leading(ladder).UnionBy(Further(ladder), column => column.Name)];

    private static LadderColumn Axis(Ladder ladder) => new(ladder.Terms.Axis, "", ladder.Terms.Axis, rung => rung.Level);

    private static LadderColumn PriceBy(Ladder ladder, Method method) =>
        new(method.Name.Replace('-', '_'), Prices, method.Name, rung => ladder.Price(rung, method));

    private static double? Leg(IReadOnlyList<double>? values, int leg) => values?.Count > leg ? values[leg] : null;
}
