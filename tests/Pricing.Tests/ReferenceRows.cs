using System.Globalization;

namespace Pricing.Tests;

/// <summary>A row of one of the plain, unquoted files under Data.</summary>
internal sealed class ReferenceRow(Dictionary<string, string> cells)
{
    public string Id => cells["id"];

    public OptionType Type => Text("type") == "put" ? OptionType.Put : OptionType.Call;

    public double this[string column] => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public string Text(string column) => cells.GetValueOrDefault(column, "");

    public bool Has(string column) => Text(column).Length > 0;

    public static ReferenceRow[] Read(string file)
    {
        var lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Data", file));
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => new ReferenceRow(header.Zip(line.Split(',')).ToDictionary()))];
    }
}
