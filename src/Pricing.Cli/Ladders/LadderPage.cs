using System.Globalization;
using System.Text;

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
            <p class="narrow">The table scrolls sideways.</p>
            <div class="scroll" tabindex="0" role="region" aria-label="Ladder">{Table(ladder)}</div>
            <p>The gap over all methods is the highest price less the lowest.
            Model risk is the gap between shared-vol and copula,
            which fit the same smiles under different views of how the vols move.
            No dependence between the legs can take a price outside what the smiles allow.
            A delta is the change in present value per unit of that leg's forward.</p>
            {Page.Figures(LadderPlots.Of(ladder))}
            {Page.List("Warnings", [.. warnings])}
            {Page.List("Notes on the data", [.. notes])}
            """);
    }

    private static string Where(Ladder ladder, double[] levels) =>
        levels.Length == ladder.Rungs.Count ? $"(Every {ladder.Terms.Axis}; any figures are for {levels[0]}.)"
        : levels.Length > 1 ? $"(At {ladder.Terms.Axis} {string.Join(", ", levels)}; any figures are for the first.)"
        : $"(At {ladder.Terms.Axis} {levels[0]}.)";

    private static string Table(Ladder ladder)
    {
        var columns = LadderColumn.Of(ladder, hasDeltas: true);
        var formats = Array.ConvertAll(columns, column => Format(ladder, column));
        string Classes(int i)
        {
            var startsGroup = i > 1 && columns[i].Group != columns[i - 1].Group;
            var names = $"{(startsGroup ? "first" : "")} {(columns[i].Heading == ladder.Main.Name ? "main" : "")}".Trim();
            return names.Length > 0 ? $" class=\"{names}\"" : "";
        }

        var table = new StringBuilder("<table>\n<thead>\n<tr><th></th>");
        table.AppendJoin(
            "",
            columns[1..].GroupBy(column => column.Group).Select((group, i) =>
                $"<th colspan=\"{group.Count()}\" scope=\"colgroup\"{(i > 0 ? " class=\"first\"" : "")}>{Page.Text(group.Key)}</th>"));
        table.Append("</tr>\n<tr>")
            .AppendJoin("", columns.Select((column, i) => $"<th scope=\"col\"{Classes(i)}>{Page.Text(column.Heading)}</th>"))
            .Append("</tr>\n</thead>\n<tbody>\n");
        foreach (var rung in ladder.Rungs)
        {
            var cells = columns.Select((column, i) => column.Value(rung)?.ToString(formats[i], CultureInfo.InvariantCulture) ?? "–");
            table.Append("<tr>")
                .AppendJoin("", cells.Select((cell, i) => i == 0 ? $"<th scope=\"row\">{cell}</th>" : $"<td{Classes(i)}>{cell}</td>"))
                .Append("</tr>\n");
        }

        return table.Append("</tbody>\n</table>").ToString();
    }

    /// <summary>Every amount of money has the same decimals, so that prices, gaps and intervals can be compared by eye.</summary>
    private static string Format(Ladder ladder, LadderColumn column)
    {
        static string Digits(double? largest, int digits) =>
            $"F{(largest > 0 ? Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(largest.Value)), 0, 15) : 2)}";
        return column.Name switch
        {
            _ when column.Group.Length == 0 => $"F{ladder.Rungs.Max(rung => DecimalsOf(rung.Level))}",
            "a" => "F2",
            "delta_1" or "delta_2" => Digits(ladder.Rungs.Max(rung => Math.Abs(column.Value(rung) ?? 0)), 3),
            "vol_1" or "vol_2" => "0.00%",
            "lookup_strike_1" or "lookup_strike_2" => Digits(ladder.Rungs.Max(column.Value), 5),
            _ => Digits(ladder.Rungs.Max(rung => rung.Prices.Max()), 5),
        };
    }

    private static int DecimalsOf(double level) =>
        Enumerable.Range(0, 15).FirstOrDefault(decimals => Math.Round(level, decimals) == level, 15);
}
