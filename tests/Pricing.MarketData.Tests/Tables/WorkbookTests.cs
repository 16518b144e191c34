using static Pricing.MarketData.Tests.Workbook;

namespace Pricing.MarketData.Tests;

/// <summary>A workbook is read as a person sees it.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Book = "id,expiry,forward_1,strike,vol_1\na,1,100,100,0.2\nb,1,100,110,0.2";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void MergedCellServesEveryRowThatItCovers()
    {
        var rows = Rows("id,type,expiry,forward_1,strike,vol_1\na,put,1,100,100,0.2\nb,,1,100,110,0.2");
        var book = Edited(Of(("Book", rows)), "</sheetData>", """</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>""");

        Assert.Equal(Black.Price(OptionType.Put, 100, 110, 0.2, 1), files.Prices(book).Rows[1].Price.Value, 1e-12);
    }

    [Fact]
    public void LiteralPerCentSignDoesNotMultiply()
    {
        var rows = Rows(Book);
        rows[1][4] = new Percent(20);
        var book = Edited(
            Edited(Of(("Book", rows)), """numFmtId="10" """, """numFmtId="164" """),
            "<cellXfs",
            """<numFmts count="1"><numFmt numFmtId="164" formatCode="0.0&quot;%&quot;"/></numFmts><cellXfs""");

        Assert.Equal(Black.Price(OptionType.Call, 100, 100, 0.2, 1), files.Prices(book).Rows[0].Price.Value, 1e-12);
    }

    [Fact]
    public void StandInZeroIsNoValue()
    {
        var rows = Rows("id,expiry,forward_1,strike,vol_1,rate\na,1,100,100,0.2,0\nb,1,100,110,0.2,0");
        rows[1][5] = new Raw("><f>5/100</f><v>0</v>");
        var uncalculated = files.Prices(Edited(Of(("Book", rows)), "</sheets>", """</sheets><calcPr fullCalcOnLoad="1"/>"""));

        Assert.Equal([false, true], uncalculated.Rows.Select(row => row.Error is null));
        Assert.Null(files.Prices(Of(("Book", rows))).Rows[0].Error);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public void DatesMayCountFrom1904(string flag)
    {
        var day = new DateOnly(2027, 3, 1);
        var history = Of(("Prices", [["date", "close"], [day.AddDays(-1462), 10.0]]));
        var path = files.Save("h.xlsx", Edited(history, "<sheets>", $"""<workbookPr date1904="{flag}"/><sheets>"""));

        Assert.Equal([day], HistoryFile.Read(path).Dates);
    }

    [Theory]
    [InlineData("mmm-yy", 1, "2027-05")]
    [InlineData("[$-de-DE]mmmm\\ yyyy;@", 1, "2027-05")]
    [InlineData("mmm-yy", 19, "2027-05-19")]
    [InlineData("d-mmm", 1, "2027-05-01")]
    public void FirstDayThatIsShownAsAMonthIsThatMonth(string format, int day, string text)
    {
        var book = Edited(Of(("Book", [["end"], [new DateOnly(2027, 5, day)]])), """numFmtId="14" """, """numFmtId="164" """);
        book = Edited(book, "<cellXfs", $"""<numFmts count="1"><numFmt numFmtId="164" formatCode="{format}"/></numFmts><cellXfs""");
        using var table = TableReader.Open(files.Save("book.xlsx", book), null, key => key == "end");

        Assert.Equal(text, table.Preview[1].Cells[0]);
    }

    [Theory]
    [InlineData("<sheetData>", """<cols><col min="2" max="2" style="0"/></cols><sheetData>""")]
    [InlineData("</sheetData>", """<row r="1048576"><c r="XFD1048576" s="1"/></row></sheetData>""")]
    [InlineData("</sheetData>", """<row r="1048576"><c r="XFD1048576" s="1" t="n"><v></v></c></row></sheetData>""")]
    public void FormatsWithoutValuesChangeNothing(string from, string to) =>
        Assert.Equal(files.Prices(Book).Rows, files.Prices(Edited(Of(("Book", Rows(Book))), from, to)).Rows);

    [Fact]
    public void ValueBeyondTheLastColumnIsRefusedWithTheLimit()
    {
        var book =
            Edited(Of(("Book", Rows(Book))), "</sheetData>", """<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>""");

        Assert.Contains("column 16,384, but the limit is 2,000", files.Prices(book).Refusal);
    }

    [Fact]
    public void StrictOpenXmlIsRefusedByName()
    {
        var reading = files.Prices(
            Edited(Of(("Book", Rows(Book))), "schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"));

        Assert.Contains("Strict Open XML", reading.Refusal);
    }

    [Fact]
    public void HiddenRowsAreReadAndNoted()
    {
        var reading = files.Prices(Edited(Of(("Book", Rows(Book))), """<row r="3">""", """<row r="3" hidden="1">"""));

        Assert.Equal(2, reading.Rows.Length);
        Assert.Contains("hidden", reading.Notes);
    }
}
