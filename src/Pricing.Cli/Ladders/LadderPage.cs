using System.Globalization;
using System.Net;
using System.Text;

namespace Pricing.Cli;

/// <summary>A ladder as one HTML page that loads nothing and runs nothing.</summary>
internal static class LadderPage
{
    private const string Style = """
        * { box-sizing: border-box; }
        body { margin: 0 auto; max-width: 82rem; padding: 1.25rem 1rem 2rem; background: #fff; color: #1b2430;
          font: 15px/1.45 system-ui, Arial, sans-serif; overflow-wrap: anywhere; }
        h1 { margin: 0 0 .75rem; font-size: 1.5rem; }
        h2 { margin: 1.5rem 0 .5rem; font-size: 1.1rem; }
        h3 { margin: 0; font-size: 1rem; }
        dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1rem; margin: 0; }
        dt, p, .key { color: #4b5563; }
        dd { margin: 0; }
        p { margin: .3rem 0; font-size: .875rem; }
        .scroll { overflow-x: auto; border: 1px solid #d5dae0; }
        table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: .84rem; overflow-wrap: normal;
          font-variant-numeric: tabular-nums; white-space: nowrap; }
        th, td { padding: .3rem .45rem; text-align: right; background: #fff; }
        thead th { background: #eef1f4; white-space: normal; vertical-align: bottom; }
        th[colspan] { text-align: left; white-space: nowrap; }
        tbody tr:nth-child(even) > * { background: #f7f8fa; }
        tr > :first-child { position: sticky; left: 0; border-right: 1px solid #d5dae0; }
        .first { border-left: 1px solid #d5dae0; }
        .main { font-weight: 700; }
        .figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr));
          gap: 1.5rem; margin-top: 1.5rem; }
        figure { margin: 0; break-inside: avoid; }
        figure > svg { display: block; width: 100%; height: auto; }
        figcaption { min-height: 4.7rem; }
        .key { display: flex; flex-wrap: wrap; gap: .1rem .9rem; margin: 0; padding: 0; list-style: none; font-size: .8rem; }
        .key svg { margin-right: .3rem; vertical-align: middle; }
        .notes { margin: 0; padding-left: 1.2rem; font-size: .875rem; }
        .narrow { display: none; }
        @media screen and (max-width: 70rem) { .narrow { display: block; } }
        @media (max-width: 46rem) { dl { display: block; } dd { margin-bottom: .4rem; } figcaption { min-height: 0; } }
        @media print { .scroll { overflow: visible; } table { font-size: .6rem; } th, td { padding: .15rem .2rem; } }
        """;

    /// <param name="ladder">The ladder.</param>
    /// <param name="facts">Its terms, by name.</param>
    /// <param name="notes">What was said while its files were read.</param>
    public static string Render(Ladder ladder, IEnumerable<(string Name, string Text)> facts, IEnumerable<string> notes)
    {
        var title = Text($"{ladder.Terms.X.Name} against {ladder.Terms.Y.Name}");
        var warnings = ladder.Rungs.SelectMany(rung => rung.Remarks.Select(remark => (rung.Level, Remark: remark)))
            .GroupBy(said => said.Remark.Topic)
            .Select(same =>
                $"{Remark.Summary(same.Select(said => said.Remark))} {Where(ladder, [.. same.Select(said => said.Level).Distinct()])}");
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{title}</h1>
            <dl>{string.Concat(facts.Select(fact => $"<dt>{Text(fact.Name)}</dt><dd>{Text(fact.Text)}</dd>"))}</dl>
            <h2>Ladder</h2>
            <p class="narrow">The table scrolls sideways.</p>
            <div class="scroll" tabindex="0" role="region" aria-label="Ladder">{Table(ladder)}</div>
            <p>The gap over all methods is the highest price less the lowest.
            Model risk is the gap between shared-vol and copula,
            which fit the same smiles under different views of how the vols move.
            No dependence between the legs can take a price outside what the smiles allow.
            A delta is the change in present value per unit of that leg's forward.</p>
            <div class="figures">
            {string.Join('\n', LadderPlots.Of(ladder).Select(Render))}
            </div>
            {List("Warnings", [.. warnings])}
            {List("Notes on the data", [.. notes])}
            </body>
            </html>

            """;
    }

    private static string Where(Ladder ladder, double[] levels) =>
        levels.Length == ladder.Rungs.Count ? $"(Every {ladder.Terms.Axis}; any figures are for {levels[0]}.)"
        : levels.Length > 1 ? $"(At {ladder.Terms.Axis} {string.Join(", ", levels)}; any figures are for the first.)"
        : $"(At {ladder.Terms.Axis} {levels[0]}.)";

    private static string Text(string text) => WebUtility.HtmlEncode(ScreenText.Harmless(text));

    private static string List(string heading, string[] items) =>
        items is [] ? "" : $"<h2>{heading}</h2>\n<ul class=\"notes\">{string.Concat(items.Select(item => $"<li>{Text(item)}</li>"))}</ul>";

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
                $"<th colspan=\"{group.Count()}\" scope=\"colgroup\"{(i > 0 ? " class=\"first\"" : "")}>{Text(group.Key)}</th>"));
        table.Append("</tr>\n<tr>")
            .AppendJoin("", columns.Select((column, i) => $"<th scope=\"col\"{Classes(i)}>{Text(column.Heading)}</th>"))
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

    private static string Render(Figure figure, int index) => $"""
        <figure>
        <figcaption><h3 id="figure{index}">{Text(figure.Title)}</h3><p>{Text(figure.Caption)}</p></figcaption>
        {figure.Plot.ToSvg($"figure{index}")}
        <ul class="key">{string.Concat(figure.Key.Select(entry => KeyEntry(entry.Sign, entry.Pen, entry.Label)))}</ul>
        </figure>
        """;

    private static string KeyEntry(Sign sign, Pen pen, string label) =>
        $"<li><svg width=\"26\" height=\"10\" aria-hidden=\"true\">{Swatch(sign, pen)}</svg>{Text(label)}</li>";

    private static string Dashes(Pen pen) => pen.Dashes is [] ? "none" : string.Join(' ', pen.Dashes.Select(dash => dash * Plot.Thickness));

    private static string Swatch(Sign sign, Pen pen) => sign switch
    {
        Sign.Dot => $"<circle cx=\"13\" cy=\"5\" r=\"3\" fill=\"{pen.Colour}\"/>",
        Sign.Diamond => $"<path d=\"M13 0l5 5-5 5-5-5z\" fill=\"{pen.Colour}\"/>",
        Sign.Band => $"<rect width=\"26\" height=\"10\" fill=\"{pen.Colour}\"/>",
        _ => $"<path d=\"M0 5h26\" stroke=\"{pen.Colour}\" stroke-width=\"2\" stroke-dasharray=\"{Dashes(pen)}\"/>",
    };
}
