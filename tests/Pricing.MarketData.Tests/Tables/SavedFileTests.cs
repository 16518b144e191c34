using System.IO.Compression;
using System.Text;
using Pricing.MarketData;

namespace Pricing.Cli.Tests;

/// <summary>However a book was saved, it gives what the clean file gives, or a message that names the cause.</summary>
public sealed class SavedFileTests : IDisposable
{
    private const string Header = "id,type,quantity,expiry,rate,strike,forward_1,vol_1\n";
    private const string First = "café,call,1500,0.2,0.03,1250.5,1300,0.28\n";
    private const string Second = "b,put,-2,1,0.03,95,100.25,0.3\n";
    private const string Clean = Header + First + Second;

    private readonly Tool tool = new();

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
    public void LayoutsGiveTheCleanResult(string name, string text) => AssertClean(Tool.Csv("price", tool.Save(name + ".csv", text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void EncodingsGiveTheCleanResult(string name, bool hasMark)
    {
        var encoding = UserText.EncodingNamed(name);
        AssertClean(Tool.Csv("price", tool.Save("book.csv", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)])));
    }

    [Fact]
    public void OtherCodePagesNeedTheOption()
    {
        var book = tool.Save("book.csv", UserText.EncodingNamed("cp1251").GetBytes(Clean.Replace("café", "нефть")));
        Assert.Contains("--encoding", Tool.Csv("price", book).Errors);
        Assert.Equal("нефть", Tool.Csv("price", book, "--encoding", "windows-1251").Records[0]["id"]);
    }

    [Fact]
    public void AWorkbookGivesTheCleanResult()
    {
        var rows = Workbook.Rows(Clean);
        (rows[1][3], rows[1][7]) = (new DateOnly(2027, 3, 15), new Workbook.Percent(0.28));
        var book = tool.Save(
            "book.xlsx", Workbook.Of(("Read me", [["Prices at expiry"], ["by the desk"]]), ("Trades", [["Our book"], [], .. rows])));
        AssertClean(Tool.Csv("price", book, "--as-of", "2027-01-01"));
    }

    [Fact]
    public void OneWorkbookCanHoldTheBookAndTheSmiles()
    {
        string book = Tool.Sample("book.csv"), smiles = Tool.Sample("smiles.csv");
        var both = tool.Save(
            "desk.xlsx", Workbook.Of(("Vols", Workbook.Rows(File.ReadAllText(smiles))), ("Trades", Workbook.Rows(File.ReadAllText(book)))));
        var outcome = Tool.Csv("price", both, "--smiles", both, "--method", "atm");

        Assert.Equal(Tool.Csv("price", book, "--smiles", smiles, "--method", "atm").Output, outcome.Output);
        Assert.Contains("read the sheet 'Vols'", outcome.Errors);
    }

    [Fact]
    public void ASecondSheetThatFitsIsMentioned()
    {
        var book = tool.Save("book.xlsx", Workbook.Of(("Old", Workbook.Rows(Header + Second)), ("New", Workbook.Rows(Clean))));
        Assert.Contains("not 'New'. Give --sheet", Tool.Csv("price", book).Errors);
        AssertClean(Tool.Csv("price", book, "--sheet", "new"));
        Assert.Contains("The sheets are: Old, New", Tool.Csv("price", book, "--sheet", "x").Errors);
    }

    [Fact]
    public void AWorkbooksErrorCellIsNotTakenAsEmpty()
    {
        var rows = Workbook.Rows(Clean);
        rows[1][4] = new Workbook.Raw(""" t="e"><v>#DIV/0!</v>""");
        Assert.Contains("rate is '#DIV/0!'", Tool.Csv("price", tool.Save("book.xlsx", Workbook.Of(("Trades", rows))))["café"]["message"]);
    }

    [Fact]
    public void AFormulaWithoutASavedValueIsNotTakenAsEmpty()
    {
        var rows = Workbook.Rows(Clean);
        rows[1][4] = new Workbook.Raw("><f>3/100</f><v></v>");
        var outcome = Tool.Csv("price", tool.Save("book.xlsx", Workbook.Of(("Trades", rows))));
        Assert.Contains("a formula with no saved value", outcome["café"]["message"]);
        Assert.Equal("ok", outcome["b"]["status"]);
    }

    [Fact]
    public void ATradeNamedTotalIsKept() =>
        Assert.Equal(
            ["1", "2", "Total"],
            Tool.Csv(
                "price",
                tool.Save(
                    "book.csv",
                    "id,expiry,strike,forward_1,vol_1\n1,1,90,100,0.2\n2,1,80,100,0.2\nTotal,1,50,55,0.3\n")).Records.Select(record =>
                        record["id"]));

    [Theory]
    [InlineData("\n", "9 cells, but the header has 8")]
    [InlineData(",\n", "10 cells, but the header has 9")]
    public void ARowWhoseCellsHaveSlippedIsRefused(string lineEnd, string message)
    {
        var outcome = Tool.Csv("price", tool.Save("book.csv", Clean.Replace("1500", "1,500").Replace("\n", lineEnd)));
        Assert.Contains(message, outcome["café"]["message"]);
        Assert.Equal("ok", outcome["b"]["status"]);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("1,2,3\n4,5,6\n", "line 1: no row names the columns")]
    [InlineData("id,exipry,forward_1,vol_1\n", "line 1: there is no column expiry. Column 'exipry' is unknown: did you mean expiry?")]
    [InlineData("expiry,vol_1,Vol 1\n", "line 1: columns 2 and 3 are both named vol_1")]
    [InlineData("expiry,vol_1,forward_17\n", "leg 17")]
    [InlineData(Header + First + "\"b,put\n" + Second, "line 3: a cell opens with a quote")]
    [InlineData(Header + "\"a,put\n" + Second + "\"c\",put\n", "line 2: a cell opens with a quote")]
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

    public void Dispose() => tool.Dispose();

    private void AssertClean(Outcome outcome)
    {
        var clean = Tool.Csv("price", tool.Save("clean.csv", Clean));
        Assert.Equal(["ok", "ok"], clean.Records.Select(record => record["status"]));
        Assert.Equal((0, clean.Output), (outcome.ExitCode, outcome.Output.Length > 0 ? outcome.Output : outcome.Errors));
    }

    private void AssertRefused(byte[] bytes, string reason)
    {
        var outcome = Tool.Csv("price", tool.Save("book.csv", bytes));
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("book.csv", outcome.Errors);
        Assert.Contains(reason, outcome.Errors);
    }
}
