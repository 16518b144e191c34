using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Pricing.MarketData.Tests;

/// <summary>
/// Writes the least .xlsx file that holds some sheets. A cell is text, a number, a date, a <see cref="Percent"/>, a <see cref="Raw"/> or
/// null.
/// </summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";

    public static byte[] Of(params (string Name, object[][] Rows)[] sheets)
    {
        string ForEachSheet(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));

        string Sheet(int i) => $"""<sheet name="{sheets[i - 1].Name}" sheetId="{i}" r:id="r{i}"/>""";

        var parts = new Dictionary<string, string>
        {
            ["_rels/.rels"] = Links(Link("r", "officeDocument", "xl/workbook.xml")),
            ["xl/workbook.xml"] = $"""<workbook xmlns="{Main}" xmlns:r="{Relations}"><sheets>{ForEachSheet(Sheet)}</sheets></workbook>""",
            ["xl/_rels/workbook.xml.rels"] = Links(
                ForEachSheet(i => Link($"r{i}", "worksheet", $"worksheets/sheet{i}.xml")) + Link("s", "styles", "styles.xml")),
            ["xl/styles.xml"] = $"""
                <styleSheet xmlns="{Main}"><cellXfs count="3">
                <xf numFmtId="0"/><xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="10" applyNumberFormat="1"/>
                </cellXfs></styleSheet>
                """,
        };
        for (var i = 0; i < sheets.Length; i++)
        {
            parts[$"xl/worksheets/sheet{i + 1}.xml"] =
                $"""<worksheet xmlns="{Main}"><sheetData>{string.Concat(sheets[i].Rows.Select(RowXml))}</sheetData></worksheet>""";
        }

        return Zipped(parts);
    }

    /// <summary>The workbook with some of its XML replaced.</summary>
    public static byte[] Edited(byte[] workbook, string from, string to)
    {
        using var archive = new ZipArchive(new MemoryStream(workbook));
        var parts = archive.Entries.ToDictionary(part => part.FullName, part => new StreamReader(part.Open()).ReadToEnd());
        Assert.Contains(parts.Values, xml => xml.Contains(from));
        return Zipped(parts.ToDictionary(part => part.Key, part => part.Value.Replace(from, to)));
    }

    private static byte[] Zipped(Dictionary<string, string> parts)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The cells of simple CSV text, with its numbers stored as numbers.</summary>
    public static object[][] Rows(string csv) =>
        [.. csv.Trim()
            .Split('\n')
            .Select(
                line =>
                    line.Split(',')
                        .Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : (object)cell)
                        .ToArray())];

    private static string Links(string links) => $"""<Relationships xmlns="{Package}/relationships">{links}</Relationships>""";

    private static string Link(string id, string type, string target) =>
        $"""<Relationship Id="{id}" Type="{Relations}/{type}" Target="{target}"/>""";

    private static string RowXml(object[] row, int index)
    {
        var cells = row.Select((cell, i) => cell is null or "" ? "" : $"""<c r="{(char)('A' + i)}{index + 1}"{CellXml(cell)}</c>""");
        return $"""<row r="{index + 1}">{string.Concat(cells)}</row>""";
    }

    private static string CellXml(object cell) => cell switch
    {
        string text => $""" t="inlineStr"><is><t>{SecurityElement.Escape(text)}</t></is>""",
        DateOnly day => FormattableString.Invariant($""" s="1"><v>{day.ToDateTime(default).ToOADate()}</v>"""),
        Percent percent => FormattableString.Invariant($""" s="2"><v>{percent.Value}</v>"""),
        Raw raw => raw.Xml,
        _ => FormattableString.Invariant($"><v>{cell}</v>"),
    };

    /// <summary>A number that is shown as a percentage.</summary>
    public sealed record Percent(double Value);

    /// <summary>A cell's XML from after its reference to before its closing tag.</summary>
    public sealed record Raw(string Xml);
}
