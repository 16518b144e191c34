using System.IO.Compression;
using System.Text;

namespace Pricing.MarketData.Tests;

/// <summary>However a book was saved, it gives what the clean file gives, or a message that names the cause.</summary>
public sealed class SavedFileTests : IDisposable
{
    private const string Header = "id,type,quantity,expiry,rate,strike,forward_1,vol_1\n";
    private const string First = "café,call,1500,0.2,0.03,1250.5,1300,0.28\n";
    private const string Second = "b,put,-2,1,0.03,95,100.25,0.3\n";
    private const string Clean = Header + First + Second;

    private readonly Scratch files = new();

    public static TheoryData<string, string> Layouts => new()
    {
        { "semicolons and decimal commas", Clean.Replace(',', ';').Replace('.', ',').Replace("1500", "1.500") },
        { "tabs", Clean.Replace(',', '\t') },
        { "a separator after each row", Header + (First + Second).Replace("\n", ",\n") },
        { "bars", Clean.Replace(',', '|') },
        { "old Mac line ends", Clean.Replace('\n', '\r') },
        { "Excel's hint", "sep=;\r\n" + Clean.Replace(',', ';') },
        { "spaces and quotes", Header.Replace(",", " , ") + First.Replace("1500", " \"1,500\" ") + Second },
        { "words in the header", "ID,Option Type,Qty,Expiry (years),Rate,Strike [USD],Forward 1,VOL-1\n" + First + Second },
        {
            "titles and blank rows",
            "Book; as of today,,\n\n# strike, in dollars\n" + Header + "\n" + First + ",,,\n   \n" + Second + "\n\u001a"
        },
        { "totals", Clean + "Total,,1498,1.2,0.06,1345.5,1400.25,0.58\n" },
        { "a bare total and a footer", Clean + "TOTAL:,,1498\nSource: the desk\n" },
        { "units", Header + ",,lots,days,%,USD,$,%\ncafé,call,1500,73,3,1250.5,1300,28\nb,put,-2,365,3,95,100.25,30\n" },
        { "per cents in the header", Clean.Replace("vol_1", "vol_1 (%)").Replace("0.28", "28").Replace("0.3\n", "30%\n") },
        { "two files joined", Header + First + "\ufeff" + Header + Second },
        {
            "a stray quote", Header.Replace("\n", ",note\n") + First.Replace("\n", ",12\" pipe\n")
                + Second.Replace("\n", ",\"two\nlines, \"\"quoted\"\"\"\n")
        },
        {
            "R's missing values",
            Header.Replace("\n", ",forward_2,vol_2\n") + First.Replace("\n", ",NA,NA\n") + Second.Replace("\n", ",-,n/a\n")
        },
    };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void LayoutsGiveTheCleanResult(string name, string text) => AssertClean(Scratch.PricesIn(files.Save(name + ".csv", text)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void AByteOrderMarkSettlesTheEncoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Clean)];
        AssertClean(files.Prices(bytes));
        AssertClean(files.Prices(bytes, "encoding=windows-1251"));
    }

    [Theory]
    [InlineData("windows-1252", "café")]
    [InlineData("cp1251", "нефть")]
    [InlineData("shift_jis", "原油")]
    [InlineData("utf-16", "plain")]
    [InlineData("utf-16BE", "plain")]
    public void AnyOtherEncodingMustBeNamed(string name, string id)
    {
        var bytes = UserText.EncodingNamed(name).GetBytes(Clean.Replace("café", id));
        AssertRefused(bytes, "the text is not UTF-8. Save it as UTF-8, or give encoding");
        Assert.Equal(id, files.Prices(bytes, $"encoding={name}").Rows[0].Id);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("\ufeff", "")]
    [InlineData("", "encoding=utf-8")]
    public void ABadByteFarIntoTheFileIsRefused(string mark, string settings)
    {
        var start = mark + Header + new string('\n', 3 * InputFile.BlockSize) + Second;
        byte[] bytes = [.. Encoding.UTF8.GetBytes(start), .. Encoding.Latin1.GetBytes(First)];
        Assert.Contains("the text is not", files.Prices(bytes, settings).Refusal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStreamThatCannotSeekIsReadWhole(bool isWorkbook)
    {
        const int Rows = 5_000;
        var text = Header + string.Concat(Enumerable.Repeat(First, Rows));
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(isWorkbook ? Workbook.Of(("Trades", Workbook.Rows(text))) : Encoding.UTF8.GetBytes(text));
        }

        packed.Position = 0;
        using var table = TableReader.Open(new GZipStream(packed, CompressionMode.Decompress), "pipe", null, BookColumns.IsKnown);
        Assert.Equal(Enumerable.Repeat("café", Rows), table.Rows().Select(row => row.Cells[0]));
    }

    [Fact]
    public void AWorkbookGivesTheCleanResult()
    {
        var rows = Workbook.Rows(Clean);
        (rows[1][3], rows[1][7]) = (new DateOnly(2027, 3, 15), new Workbook.Percent(0.28));
        var book = files.Save(
            "book.xlsx", Workbook.Of(("Read me", [["Prices at expiry"], ["by the desk"]]), ("Trades", [["Our book"], [], .. rows])));
        AssertClean(Scratch.PricesIn(book, "asOf=2027-01-01"));
    }

    [Fact]
    public void OneWorkbookCanHoldTheBookAndTheSmiles()
    {
        string book = Scratch.Sample("book.csv"), smiles = Scratch.Sample("smiles.csv");
        var both = files.Save(
            "desk.xlsx", Workbook.Of(("Vols", Workbook.Rows(File.ReadAllText(smiles))), ("Trades", Workbook.Rows(File.ReadAllText(book)))));
        var reading = Scratch.PricesIn(
            both, "", options => MarketFiles.Read(null, options: options, files: [new(MarketTable.Smiles, both)]));

        Assert.Equal(Scratch.PricesIn(book, "", _ => MarketFiles.Read(smiles)).Rows, reading.Rows);
        Assert.Contains("read the sheet 'Vols'", reading.Notes);
    }

    [Fact]
    public void ASecondSheetThatFitsIsMentioned()
    {
        var book = files.Save("book.xlsx", Workbook.Of(("Old", Workbook.Rows(Header + Second)), ("New", Workbook.Rows(Clean))));
        Assert.Contains("not 'New'. Give sheet", Scratch.PricesIn(book).Notes);
        AssertClean(Scratch.PricesIn(book, "sheet=new"));
        Assert.Contains("The sheets are: Old, New", Scratch.PricesIn(book, "sheet=x").Refusal);
    }

    [Fact]
    public void AWorkbooksErrorCellIsNotTakenAsEmpty()
    {
        var rows = Workbook.Rows(Clean);
        rows[1][4] = new Workbook.Raw(""" t="e"><v>#DIV/0!</v>""");
        Assert.Contains("rate is '#DIV/0!'", Scratch.PricesIn(files.Save("book.xlsx", Workbook.Of(("Trades", rows)))).Rows[0].Error);
    }

    [Fact]
    public void AFormulaWithoutASavedValueIsNotTakenAsEmpty()
    {
        var rows = Workbook.Rows(Clean);
        rows[1][4] = new Workbook.Raw("><f>3/100</f><v></v>");
        var reading = Scratch.PricesIn(files.Save("book.xlsx", Workbook.Of(("Trades", rows))));
        Assert.Contains("a formula with no saved value", reading.Rows[0].Error);
        Assert.Null(reading.Rows[1].Error);
    }

    [Fact]
    public void ATradeNamedTotalIsKept() => Assert.Equal(
        ["1", "2", "Total"],
        files.Prices("id,expiry,strike,forward_1,vol_1\n1,1,90,100,0.2\n2,1,80,100,0.2\nTotal,1,50,55,0.3\n").Rows.Select(row => row.Id));

    [Theory]
    [InlineData("\n", "9 cells, but the header has 8")]
    [InlineData(",\n", "10 cells, but the header has 9")]
    public void ARowWhoseCellsHaveSlippedIsRefused(string lineEnd, string message)
    {
        var reading = Scratch.PricesIn(files.Save("book.csv", Clean.Replace("1500", "1,500").Replace("\n", lineEnd)));
        Assert.Contains(message, reading.Rows[0].Error);
        Assert.Null(reading.Rows[1].Error);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("1,2,3\n4,5,6\n", "line 1: no row names the columns")]
    [InlineData("id,exipry,forward_1,vol_1\n", "line 1: there is no column expiry. Column 'exipry' is unknown: did you mean expiry?")]
    [InlineData("expiry,vol_1,Vol 1\n", "line 1: columns 2 and 3 are both named vol_1")]
    [InlineData("expiry,vol_1,forward_17\n", "leg 17")]
    [InlineData(Header + First + "\"b,put\n" + Second, "line 3: a cell opens with a quote")]
    [InlineData(Header + "\"a,put\n" + Second + "\"c\",put\n", "line 2: a cell opens with a quote")]
    [InlineData("%PDF-1.7", "the file is a PDF")]
    [InlineData("PK\u0003\u0004 not a workbook", "not a readable Excel workbook")]
    public void AnUnusableFileIsRefusedWithItsPlace(string text, string reason) => AssertRefused(Encoding.UTF8.GetBytes(text), reason);

    [Fact]
    public void SizesBeyondTheLimitsAreRefused()
    {
        AssertRefused(
            Encoding.UTF8.GetBytes(Header + new string('x', TableLimits.LineLength + 1)), "line 2: the line is longer than 1,000,000");
        AssertRefused(
            Encoding.UTF8.GetBytes(Header + string.Concat(Enumerable.Repeat("x,", TableLimits.Columns + 1))),
            "line 2: the row has more than 2,000 columns");

        using var bomb = new MemoryStream();
        using (var archive = new ZipArchive(bomb, ZipArchiveMode.Create, leaveOpen: true))
        using (var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1_000_000];
            for (var i = 0; i <= TableLimits.WorkbookMegabytes; i++)
            {
                entry.Write(megabyte);
            }
        }

        AssertRefused(bomb.ToArray(), "unpacks to more than");
    }

    public void Dispose() => files.Dispose();

    private void AssertClean(Reading<PricedRow> reading)
    {
        var clean = files.Prices(Clean).Rows;
        Assert.Equal([("café", "", null), ("b", "", null)], clean.Select(row => (row.Id, row.Warnings, row.Error)));
        Assert.Equal(clean, reading.Rows);
    }

    private void AssertRefused(byte[] bytes, string reason)
    {
        var refusal = files.Prices(bytes).Refusal;
        Assert.Contains("book.csv", refusal);
        Assert.Contains(reason, refusal);
    }
}
