using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Pricing.MarketData;

/// <summary>
/// Finds a sheet's error values, and the formulas that a script wrote and no spreadsheet has calculated.
/// The workbook library shows both as empty cells, which would silently take their columns' defaults.
/// </summary>
internal static class ValuelessCells
{
    private const string Uncalculated = "(a formula with no saved value; save the file in Excel)";

    /// <summary>The text to show for each, by row from 1 and column from 0, or null when the sheet is not stored as XML.</summary>
    public static Dictionary<(int Row, int Column), string>? In(ZipArchive workbook, string sheetName, bool isUncalculated)
    {
        if (PartOf(workbook, sheetName) is not { } part)
        {
            return null;
        }

        using var xml = Open(part);
        Dictionary<(int, int), string> cells = [];
        var (row, column) = (0, 0);
        string? type = null, text = null;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    (column, type, text) =
                        (xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1, xml.GetAttribute("t"), null);
                    break;

                // A formula whose value is text may rightly be empty.
                case (XmlNodeType.Element, "f") when type is null or "n":
                    text = Uncalculated;
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.HasValue:
                    text = type == "e" ? xml.Value : isUncalculated && xml.Value is "0" or "0.0" ? text : null;
                    break;
                case (XmlNodeType.EndElement, "c") when text is not null:
                    cells[(row, column)] = text;
                    break;
            }
        }

        return cells;
    }

    public static XmlReader Open(ZipArchiveEntry part) =>
        XmlReader.Create(part.Open(), new() { CloseInput = true, DtdProcessing = DtdProcessing.Prohibit });

    private static ZipArchiveEntry? PartOf(ZipArchive workbook, string sheetName)
    {
        string? Lookup(string part, string key, string? value, string wanted)
        {
            if (workbook.GetEntry(part) is not { } entry)
            {
                return null;
            }

            using var xml = Open(entry);
            var element = XDocument.Load(xml)
                .Descendants()
                .FirstOrDefault(candidate => value is not null && (string?)candidate.Attribute(key) == value);
            return element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == wanted)?.Value;
        }

        var target = Lookup("xl/_rels/workbook.xml.rels", "Id", Lookup("xl/workbook.xml", "name", sheetName, "id"), "Target");
        return target is null ? null : workbook.GetEntry(target.StartsWith('/') ? target[1..] : "xl/" + target);
    }

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1;
}
