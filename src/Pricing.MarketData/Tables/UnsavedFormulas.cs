using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Pricing.MarketData;

/// <summary>
/// Finds the formulas that a script wrote into a workbook and that no spreadsheet has calculated since.
/// The workbook library shows them as empty cells, which would silently take their columns' defaults.
/// </summary>
internal static class UnsavedFormulas
{
    public const string StandIn = "(a formula with no saved value; save the file in Excel)";

    /// <summary>The cells by row, from 1, and column, from 0.</summary>
    public static HashSet<(int Row, int Column)> In(ZipArchive workbook, string sheetName)
    {
        HashSet<(int, int)> cells = [];
        if (PartOf(workbook, sheetName) is not { } part)
        {
            return cells;
        }

        using var xml = Open(part);
        string? pending = null, current = null;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    // A formula whose value is text may rightly be empty.
                    current = xml.GetAttribute("t") is null or "n" ? xml.GetAttribute("r") : null;
                    break;
                case (XmlNodeType.Element, "f"):
                    pending = current;
                    break;
                case (XmlNodeType.Element, "v") when pending is not null && !xml.IsEmptyElement && xml.Read():
                    pending = xml.HasValue ? null : pending;
                    break;
                case (XmlNodeType.EndElement, "c") when pending is not null:
                    cells.Add(PlaceOf(pending));
                    pending = null;
                    break;
            }
        }

        return cells;
    }

    private static XmlReader Open(ZipArchiveEntry part) => XmlReader.Create(part.Open(), new() { CloseInput = true, DtdProcessing = DtdProcessing.Prohibit });

    private static ZipArchiveEntry? PartOf(ZipArchive workbook, string sheetName)
    {
        string? Lookup(string part, string key, string? value, string wanted)
        {
            if (workbook.GetEntry(part) is not { } entry)
            {
                return null;
            }

            using var xml = Open(entry);
            var element = XDocument.Load(xml).Descendants().FirstOrDefault(candidate => value is not null && (string?)candidate.Attribute(key) == value);
            return element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == wanted)?.Value;
        }

        var target = Lookup("xl/_rels/workbook.xml.rels", "Id", Lookup("xl/workbook.xml", "name", sheetName, "id"), "Target");
        return target is null ? null : workbook.GetEntry(target.StartsWith('/') ? target[1..] : "xl/" + target);
    }

    private static (int Row, int Column) PlaceOf(string reference)
    {
        var letters = reference.TakeWhile(char.IsAsciiLetterUpper).ToList();
        return (int.Parse(reference.AsSpan(letters.Count), CultureInfo.InvariantCulture), letters.Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1);
    }
}
