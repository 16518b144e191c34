
namespace Pricing.Cli;

/// <summary>A ladder as one HTML page that loads nothing and runs nothing.</summary>
internal static class LadderPage
{
    /// <param name="ladder">The ladder.</param>
    /// <param name="facts">Its terms, by name.</param>
    /// <param name="notes">What was said while its files were read.</param>
    public static string Render(Ladder ladder, IEnumerable<(string Name, string Text)> facts, IEnumerable<string> notes)
    {
        var warnings = ladder.Rungs.SelectMany(rung => rung.Remarks.Select(remark => (rung.Level, Remark: remark)))
            .GroupBy(said => said.Remark.Topic)
            .Select(same =>
                $"{Remark.Summary(same.Select(said => said.Remark))} {Where(ladder, [.. same.Select(said => said.Level).Distinct()])}");
        return Page.Render($"{ladder.Terms.X.Name} against {ladder.Terms.Y.Name}", facts, $"""
            <h2>Ladder</h2>
            <p class="narrow">The tables scroll sideways.</p>
            {Table("Ladder", ladder, LadderColumn.Leading(ladder))}
            <p>Prices are present values. The normal vol is the spread's, in price units a year.
            A delta is the change in price per unit of that leg's forward.
            a* is Alòs and Coulon's weight for the strikes at which to read the two smiles.</p>
            <details>
            <summary>Every method, and the working</summary>
            {Table("Every method", ladder, LadderColumn.Further(ladder))}
            <p>The gap over all methods is the highest price less the lowest.
            Model risk is the gap between shared-vol and copula,
            which fit the same smiles under different views of how the vols move.
            No dependence between the legs can take a price outside what the smiles allow.</p>
            </details>
            {Page.Figures([.. FamilyPlots.Of(ladder.Correlation.Family(), ladder.Terms.X.Underlying), .. LadderPlots.Of(ladder)])}
            {Page.List("Warnings", [.. warnings])}
            {Page.List("Notes on the data", [.. notes])}
            """);
    }

    private static string Where(Ladder ladder, double[] levels) =>
        levels.Length == ladder.Rungs.Count ? $"(Every {ladder.Terms.Axis}; any figures are for {levels[0]}.)"
        : levels.Length > 1 ? $"(At {ladder.Terms.Axis} {string.Join(", ", levels)}; any figures are for the first.)"
        : $"(At {ladder.Terms.Axis} {levels[0]}.)";

    private static string Table(string label, Ladder ladder, LadderColumn[] columns) =>
        PageTable.Render(label, Array.ConvertAll(columns, column => Shown(ladder, column)));

    private static PageColumn Shown(Ladder ladder, LadderColumn column)
    {
        var format = Format(ladder, column);
        string[] cells = [.. ladder.Rungs.Select(rung => PageColumn.Number(column.Value(rung), format))];
        return new PageColumn(column.Group, column.Heading, cells, IsMain: column.Name == "price" || column.Heading == ladder.Main.Name);
    }

    /// <summary>Every amount of money has the same decimals, so that prices, gaps and intervals can be compared by eye.</summary>
    private static string Format(Ladder ladder, LadderColumn column)
    {
        var largest = ladder.Rungs.Max(rung => Math.Abs(column.Value(rung) ?? 0));
        return column.Name switch
        {
            _ when column.Group.Length == 0 => $"F{ladder.Rungs.Max(rung => DecimalsOf(rung.Level))}",
            "a" or "a_star" => "F2",
            "vol_1" when !ladder.Terms.X.Smile.IsNormal => "0.00%",
            "vol_2" when !ladder.Terms.Y.Smile.IsNormal => "0.00%",
            "delta_1" or "delta_2" => PageColumn.FormatFor(largest, digits: 3),
            "normal_vol" or "vol_1" or "vol_2" => PageColumn.FormatFor(largest, digits: 4),
            "lookup_strike_1" or "lookup_strike_2" => PageColumn.FormatFor(largest, digits: 5),
            _ => PageColumn.FormatFor(ladder.Rungs.Max(rung => rung.Prices.Max()), digits: 5),
        };
    }

    private static int DecimalsOf(double level) =>
        Enumerable.Range(0, 15).FirstOrDefault(decimals => Math.Round(level, decimals) == level, 15);
}
