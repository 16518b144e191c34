using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Pricing.MarketData;

/// <summary>What an .xlsx sheet's XML shows, and the workbook library does not.</summary>
/// <param name="Valueless">
/// The text for each error value, and for each formula that no spreadsheet has calculated, by row from 1 and column from 0. The library
/// shows both as empty cells, which would silently take their columns' defaults.
/// </param>
/// <param name="Rows">The last row that holds anything. The library also counts cells that only have a format.</param>
/// <param name="Columns">The last such column, from 1.</param>
internal sealed record SheetScan(Dictionary<(int Row, int Column), string> Valueless, int Rows, int Columns)
{
    private const string Uncalculated = "(a formula with no saved value; save the file in Excel)";

    /// <summary>Null when the sheet is not stored as XML.</summary>
    public static SheetScan? Of(ZipArchive workbook, string sheetName, bool isUncalculated)
    {
        if (PartOf(workbook, sheetName) is not { } part)
        {
            return null;
        }

        using var xml = Open(part);
        Dictionary<(int, int), string> cells = [];
        var (row, column, rows, columns) = (0, 0, 0, 0);
        var hasValue = false;
        string? type = null, text = null;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
                    (type, text, hasValue) = (xml.GetAttribute("t"), null, false);
                    break;

                // A formula whose value is text may rightly be empty.
                case (XmlNodeType.Element, "f") when type is null or "n":
                    text = Uncalculated;
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.HasValue:
                    text = type == "e" ? xml.Value : isUncalculated && xml.Value is "0" or "0.0" ? text : null;
                    hasValue = true;
                    break;
                case (XmlNodeType.Element, "is"):
                    hasValue = true;
                    break;
                case (XmlNodeType.EndElement, "c") when hasValue || text is not null:
                    (rows, columns) = (Math.Max(rows, row), Math.Max(columns, column + 1));
                    if (text is not null)
                    {
                        cells[(row, column)] = text;
                    }

                    break;
            }
        }

        return new(cells, rows, columns);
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
