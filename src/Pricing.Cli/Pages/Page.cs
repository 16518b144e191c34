using System.Net;

namespace Pricing.Cli;

/// <summary>How a key shows a series.</summary>
internal enum Sign
{
    Line,
    Dot,
    Diamond,
    Band,
}

internal sealed record Figure(string Title, string Caption, Plot Plot, IReadOnlyList<(Sign Sign, Pen Pen, string Label)> Key);

/// <summary>The frame and the parts of an HTML page that loads nothing and runs nothing.</summary>
internal static class Page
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
        summary { margin: .75rem 0 .4rem; font-weight: 600; cursor: pointer; }
        .scroll { width: fit-content; max-width: 100%; overflow-x: auto; border: 1px solid #d5dae0; }
        table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: .84rem; overflow-wrap: normal;
          font-variant-numeric: tabular-nums; white-space: nowrap; }
        th, td { padding: .3rem .55rem; text-align: right; background: #fff; }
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

    /// <param name="title">Plain text.</param>
    /// <param name="facts">Plain text, by name.</param>
    /// <param name="body">HTML, in which any user's text has passed through <see cref="Text"/>.</param>
    public static string Render(string title, IEnumerable<(string Name, string Text)> facts, string body) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Text(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>{Text(title)}</h1>
        <dl>{string.Concat(facts.Select(fact => $"<dt>{Text(fact.Name)}</dt><dd>{Text(fact.Text)}</dd>"))}</dl>
        {body}
        </body>
        </html>

        """;

    public static string Text(string text) => WebUtility.HtmlEncode(ScreenText.Harmless(text));

    public static string List(string heading, string[] items) =>
        items is [] ? "" : $"<h2>{heading}</h2>\n<ul class=\"notes\">{string.Concat(items.Select(item => $"<li>{Text(item)}</li>"))}</ul>";

    /// <summary>Some figures side by side. Each call on one page needs a name of its own.</summary>
    public static string Figures(IEnumerable<Figure> figures, string name = "figure") =>
        $"<div class=\"figures\">\n{string.Join('\n', figures.Select((figure, i) => Render(figure, $"{name}{i}")))}\n</div>";

    private static string Render(Figure figure, string id) => $"""
        <figure>
        <figcaption><h3 id="{id}">{Text(figure.Title)}</h3><p>{Text(figure.Caption)}</p></figcaption>
        {figure.Plot.ToSvg(id)}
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
