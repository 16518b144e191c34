using System.IO.Compression;
using System.Xml.Linq;

namespace Pricing.MarketData;

/// <summary>What an .xlsx file says of itself, and the workbook library passes over.</summary>
/// <param name="IsStrict">Whether it is Strict Open XML.</param>
/// <param name="IsUncalculated">Whether a script wrote it, so that a formula's 0 is a stand-in until a spreadsheet opens it.</param>
/// <param name="DaysMissed">What to add to each date. The library counts from 1904 if the flag is "1", but not if it is "true".</param>
internal readonly record struct WorkbookFlags(bool IsStrict, bool IsUncalculated, int DaysMissed)
{
    private const int From1900To1904 = 1462;

    public static WorkbookFlags Of(ZipArchive? workbook)
    {
        if (workbook?.GetEntry("xl/workbook.xml") is not { } part)
        {
            return default;
        }

        using var xml = ValuelessCells.Open(part);
        var root = XElement.Load(xml);
        return new(
            root.Name.NamespaceName.Contains("purl.oclc.org", StringComparison.Ordinal),
            Flag("calcPr", "fullCalcOnLoad") is "1" or "true",
            Flag("workbookPr", "date1904") is "true" ? From1900To1904 : 0);

        string? Flag(string element, string attribute) => (string?)root.Element(root.Name.Namespace + element)?.Attribute(attribute);
    }
}
