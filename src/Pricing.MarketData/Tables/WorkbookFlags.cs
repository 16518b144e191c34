using System.IO.Compression;
using System.Xml.Linq;

namespace Pricing.MarketData;

/// <summary>What an .xlsx file says of itself, and the workbook library passes over.</summary>
/// <param name="IsStrict">Whether it is Strict Open XML.</param>
/// <param name="IsUncalculated">Whether a script wrote it, so that a formula's 0 is a stand-in until a spreadsheet opens it.</param>
internal readonly record struct WorkbookFlags(bool IsStrict, bool IsUncalculated)
{
    public static WorkbookFlags Of(ZipArchive? workbook)
    {
        if (workbook?.GetEntry("xl/workbook.xml") is not { } part)
        {
            return default;
        }

        using var xml = SheetScan.Open(part);
        var root = XElement.Load(xml);
        var calculatesOnLoad = (string?)root.Element(root.Name.Namespace + "calcPr")?.Attribute("fullCalcOnLoad");
        return new(root.Name.NamespaceName.Contains("purl.oclc.org", StringComparison.Ordinal), calculatesOnLoad is "1" or "true");
    }
}
