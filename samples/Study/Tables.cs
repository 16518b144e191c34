using System.Globalization;

namespace Study;

/// <summary>A cell of one of the paper's tables: the columns that key it, our value, and the figure that the paper prints.</summary>
internal sealed record Cell(string Key, double Value, double Published);

/// <summary>The paper's two tables. The embedded files list their cells with the published figures.</summary>
internal static class Tables
{
    public static Cell[] First(Outcome[] grid) => Fill("published-table-1.csv", key =>
    {
        var expiry = Number(key[0]);
        var correlation = Number(key[1]);
        return Measures.Of(grid.Where(outcome => outcome.Expiry == expiry && outcome.Correlation == correlation), "MAE", column: key[2]);
    });

    public static Cell[] Second(Outcome[] grid) => Fill("published-table-2.csv", key =>
    {
        var expiry = Number(key[0]);
        var takesAll = key[2] == "all";
        return Measures.Of(
            grid.Where(outcome => outcome.Expiry == expiry && (takesAll || outcome.IsWithinBounds)), measure: key[1], column: key[3]);
    });

    private static Cell[] Fill(string resource, Func<string[], double> compute)
    {
        using var reader = new StreamReader(typeof(Tables).Assembly.GetManifestResourceStream(resource)!);
        return
        [
            .. from line in reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
               let cells = line.Split(',')
               select new Cell(string.Join(',', cells[..^1]), compute(cells[..^1]), Number(cells[^1])),
        ];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
