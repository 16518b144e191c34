using System.Globalization;
using Pricing.MarketData;
using static System.FormattableString;

namespace Pricing.Cli.Tests;

/// <summary>The options that say how to read a book and its market.</summary>
public sealed class FileOptionsTests : IDisposable
{
    private const string Header = "asset,expiry,forward,strike,vol\n";
    private const string Near = "Oil,0.5,80,88,0.28\nOil,0.5,80,72,0.34\nOil,0.5000004,80,80,0.3\n";
    private const string Far = "Oil,1,90,81,0.44\nOil,1,90,90,0.4\nOil,1,90,99,0.38\n";

    private const string Discounted =
        "asset,expiry,forward,discount_factor,strike,vol\nX,2,100,0.9,100,0.3\nY,2,96,0.4,96,0.26\nMargined,2,96,1,96,0.26\n";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void TheEncodingHoldsForTheBookAndTheMarket()
    {
        var cyrillic = UserText.EncodingNamed("cp1251");
        var book = tool.Save("book.csv", cyrillic.GetBytes("id,asset_1,expiry,strike\nсделка,нефть,0.5,72\n"));
        tool.Save("smiles.csv", cyrillic.GetBytes(Header + Near.Replace("Oil", "НЕФТЬ")));
        var refused = Tool.Csv("price", book, "--market", tool.Folder);
        var read = Tool.Csv("price", book, "--market", tool.Folder, "--encoding", "windows-1251");

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("smiles.csv: the text is not UTF-8. Save it as UTF-8, or give --encoding", refused.Errors);
        Assert.Equal(0.34, read["сделка"].Number("vol_1"), 1e-12);
    }

    [Fact]
    public void TheSheetIsTheBooksAlone()
    {
        var desk = tool.Save("desk.xlsx", Workbook.Of(
            ("Vols", Workbook.Rows(Header + Near)),
            ("Old", Workbook.Rows("id,asset_1,expiry,strike\nold,Oil,0.5,72")),
            ("New", Workbook.Rows("id,asset_1,expiry,strike\nnew,Oil,0.5,72"))));

        Assert.Contains("Give --sheet", Tool.Csv("price", desk, "--smiles", desk).Errors);
        Assert.Equal("ok", Tool.Csv("price", desk, "--smiles", desk, "--sheet", "new")["new"]["status"]);
    }

    [Fact]
    public void TheFitCanBeChosen()
    {
        var noisy = Header + string.Concat(
            Enumerable.Range(60, 41).Select(strike => Invariant($"Oil,0.5,80,{strike},{0.3 + (strike % 2 == 0 ? 0.002 : -0.002)}\n")));
        double VolBy(params string[] options) => Price("asset_1=Oil expiry=0.5 strike=80", noisy, options).Records[0].Number("vol_1");
        Assert.Equal(0.302, VolBy("--smile-fit", "exact"), 1e-12);
        Assert.Equal(0.3, VolBy(), 5e-4);
        Assert.Equal(0.3, VolBy("--smile-fit", "svi"), 1e-3);
    }

    [Fact]
    public void StickyStrikeHoldsTheVolOfTheStrike()
    {
        Record Greeks(params string[] options) =>
            Price("asset_1=Oil expiry=0.5 strike=78", Header + Near, ["--greeks", .. options]).Records[0];
        var held = Greeks("--sticky", "strike");
        Assert.Equal(Black.Greeks(OptionType.Call, 80, 78, held.Number("vol_1"), 0.5).Delta, held.Number("delta_1"), 1e-9);
        Assert.True(Greeks().Number("delta_1") > held.Number("delta_1") + 0.01);
    }

    [Fact]
    public void SeveralFilesAreReadAsOne()
    {
        const string Row = "asset_1=Oil expiry=0.75 strike=85";
        Assert.Equal(
            Price(Row, Header + Near + Far).Output, Price(Row, Header + Near, "--smiles", tool.Save("far.csv", Header + Far)).Output);
    }

    [Fact]
    public void AMarketsRatesWinOverItsSmilesFactors()
    {
        const string Row = "asset_1=X strike=100 expiry=2";
        var rates = tool.Save("rates.csv", "expiry,rate\n1,1%\n");
        Assert.Equal(Price(Row + " rate=1%", Discounted), Price(Row, Discounted, "--rates", rates));
    }

    [Theory]
    [InlineData("asset_1=Gas expiry=0.5", "asset_1 is 'Gas', but must be an asset with quotes in the smiles: Oil")]
    [InlineData("asset_1=Oil expiry=3", "forward_1 must be given")]
    [InlineData(
        "asset_1=Oil expiry=0.75",
        "expiry is 0.75, but must be one of those quoted for Oil: 0.5, 1. Without --expiries exact",
        "--expiries",
        "exact")]
    public void ALegWithoutASmileIsAnError(string row, string message, params string[] options)
    {
        var record = Price(row + " strike=80", Header + Near + Far, options).Records[0];
        Assert.Equal("error", record["status"]);
        Assert.Contains(message, record["message"]);
    }

    [Fact]
    public void TheLocaleChangesNothing()
    {
        var culture = CultureInfo.CurrentCulture;
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator, german.NumberFormat.NegativeSign) =
            (",", ".", "\u2212");
        string[] args = ["price", Tool.Sample("book.csv"), "--smiles", Tool.Sample("smiles.csv"), "--a", "0.05"];
        var expected = Tool.Csv(args);
        try
        {
            CultureInfo.CurrentCulture = german;
            Assert.Equal(expected.Output, Tool.Csv(args).Output);
            Assert.Equal(0.05, expected["exchange-3m"].Number("a"));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private Outcome Price(string row, string smiles, params string[] options) =>
        Tool.Csv(["price", tool.SaveRows(row), "--smiles", tool.Save("smiles.csv", smiles), .. options]);
}
