using System.Globalization;
using System.IO.Compression;
using Pricing.MarketData;

namespace Pricing.Cli.Tests;

/// <summary>The commands on a market folder: contracts, strips, buckets, scenarios and explain.</summary>
public sealed class DeskTests : IDisposable
{
    private const string Calendar = "asset_1=CRUDE contract_1=M27 asset_2=CRUDE contract_2=Z27 strike=2.5 expiry=2027-05-19";
    private const string Toll = "asset_1=POWER asset_2=GAS weight_2=-9 strike=4 strip=daily strip_start=2027-05-03 strip_end=2027-05-07";
    private const string Average = "asset_1=POWER asset_2=GAS weight_2=-9 strike=4 average_start=2027-02-05 average_end=2027-02-26";

    private static readonly string Positions = Tool.Sample("desk/book.csv"), Monday = Tool.Sample("desk/monday"),
        Tuesday = Tool.Sample("desk/tuesday");

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("contract_1=Jun-27")]
    [InlineData("contract_1=2027-06-01")]
    [InlineData("contract_1=01/06/2027")]
    [InlineData("contract_1=6/1/2027")]
    [InlineData("contract_1=2027-06-27")]
    [InlineData("contract_1=46539")]
    [InlineData("style=European days=12 payoff=spread barrier=none")]
    public void OtherSpellingsGiveTheSamePrice(string change)
    {
        var rows = Price(Calendar, $"{Calendar} {change}").Records;
        Assert.Equal((rows[0]["price"], "ok"), (rows[1]["price"], rows[1]["status"]));
    }

    [Theory]
    [InlineData(Calendar, "style=american payoff=digital", "only a call, a put or a straddle can be exercised early")]
    [InlineData(Calendar, "exercise=Bermudan", "only European and American exercise")]
    [InlineData(Calendar, "style=aggressive", "hide it with --map style=")]
    [InlineData(Calendar, "style=asian", "on an average")]
    [InlineData(Calendar, "average_start_2=2027-05-01", "average_end_2 must be given")]
    [InlineData(Calendar, "barrier=80", "barrier is 80")]
    [InlineData(Calendar, "contract_2=Z29", "contract_2 is 2029-12, but the contracts of CRUDE run from 2027-03 to 2027-12")]
    [InlineData(Calendar, "contract_2=soon", "contract_2 is 'soon', but must be a month")]
    [InlineData(Calendar, "contract_1=2027-06-28", "may mean 2027-06 or 2028-06")]
    [InlineData(Calendar, "asset_2=GAS", "none for CRUDE 2027-06 and GAS 2027-12")]
    [InlineData(Calendar, "expiry=2027-02-05", "before the as-of day, 2027-02-08")]
    [InlineData(
        Calendar, "expiry=2027-02-05 payment=2027-03-01 asset_1=GAS asset_2=GAS", "the fixing of GAS 2027-06 on 2027-02-05 must be given")]
    [InlineData(Calendar, "strip_start=2027-05-01", "strip is empty, but must be daily, monthly")]
    [InlineData(Toll, "strip_end=2028-04-03", "a month of the strip is 2028-04")]
    [InlineData(Toll, "strip_end=2027-05-01", "must not be before strip_start")]
    [InlineData(Toll, "strip_start=2027-05-01 strip_end=2027-05-02", "weekend or a holiday")]
    [InlineData(Toll, "days=peak", "must be weekdays or all")]
    [InlineData(Toll, "discount_factor=0.9", "must be empty on a strip")]
    [InlineData(Toll, "average_start=2027-05-03 average_end=2027-05-07", "use a strip of monthly averages")]
    [InlineData(Average, "average_start=2027-02-04", "the fixing of POWER on 2027-02-04 must be given")]
    [InlineData(Average, "average_start=2027-03-01", "must not be before average_start")]
    [InlineData(Average, "average_start=2027-03-06 average_end=2027-03-07", "weekend or a holiday")]
    [InlineData(Average, "expiry=2027-02-15", "must not be after the expiry")]
    [InlineData(Average, "payoff=best-of", "cannot be priced on averages")]
    public void ABadRowIsRefusedInItsOwnTermsAndSpoilsNoOther(string row, string change, string message)
    {
        var outcome = Price(row, $"{row} {change}");
        Assert.Equal((1, "ok", "error"), (outcome.ExitCode, outcome["1"]["status"], outcome["2"]["status"]));
        Assert.Contains(message, outcome["2"]["message"]);
    }

    [Fact]
    public void AnAverageShowsWhatHasFixed()
    {
        var rows = Price(Average, Calendar).Records;
        Assert.Equal(1 / 16.0, rows[0].Number("fixed_share"));
        Assert.Equal(4 - (38.1 - 9 * 3.61) / 16, rows[0].Number("effective_strike"), 1e-12);
        Assert.Equal(("", ""), (rows[1]["fixed_share"], rows[1]["effective_strike"]));
    }

    [Fact]
    public void AStraddleIsACallAndAPut()
    {
        var rows = Price($"{Toll} type=call", $"{Toll} type=put", $"{Toll} type=straddle").Records;
        Assert.Equal(rows[0].Number("price") + rows[1].Number("price"), rows[2].Number("price"), 1e-12);
    }

    [Fact]
    public void ACalendarSpreadsDeltaIsSplitByContract()
    {
        var row = Tool.Csv("price", Positions, "--market", Monday, "--greeks")["jun-dec"];
        var totals = Tool.Csv("price", Positions, "--market", Monday, "--greeks", "--totals", "--by", "contract").Records;
        Assert.Equal(200_000 * row.Number("delta_1"), Find("2027-06", "").Number("delta"), 1e-6);
        Assert.Equal(200_000 * row.Number("delta_2"), Find("2027-12", "").Number("delta"), 1e-6);
        Assert.Equal(200_000 * row.Number("cross_gamma"), Find("2027-06", "2027-12").Number("cross_gamma"), 1e-6);

        Record Find(string contract, string other) =>
            totals.Single(record => record["asset"] == "CRUDE" && record["contract"] == contract && record["other_contract"] == other);
    }

    [Fact]
    public void TotalsByAColumnAndByQuoteAddUp()
    {
        var whole = Tool.Csv("price", Positions, "--market", Monday, "--greeks", "--totals", "--method", "lookup").Records;
        var byDesk = Tool.Csv("price", Positions, "--market", Monday, "--totals", "--by", "DESK", "--method", "lookup").Records;
        var byQuote = Tool.Csv("price", Positions, "--market", Monday, "--by", "quote", "--method", "lookup").Records;
        Assert.Equal(["oil", "power"], byDesk.Select(record => record["desk"]));
        Assert.Equal(whole[0].Number("value"), byDesk.Sum(record => record.Number("value")), 1e-6);
        Assert.Equal(
            whole.First(record => record["asset"] == "GAS").Number("vega"),
            byQuote.Where(record => record["asset"] == "GAS").Sum(record => record.Number("vega")),
            1.0);
        Assert.Contains("there is no column 'trader'", Tool.Csv("price", Positions, "--market", Monday, "--by", "trader").Errors);
    }

    [Fact]
    public void AScenarioGridRevaluesTheBook()
    {
        var grid = Tool.Csv(
            "scenario", Positions, "--market", Monday, "--forward", "-10%,0", "--vol", "0:0.02:0.01", "--asset", "gasoline").Records;
        var shifted = Scenario.Forwards(-0.1, "GASOLINE").Then(Scenario.Vols(0.02, "GASOLINE"));
        var market = MarketFiles.Read(Monday);
        Assert.Equal(6, grid.Count);
        Assert.Equal(Book.ReadPortfolio(Positions, market).Value(market.Shifted(shifted)), grid[2].Number("value"));
        Assert.Equal(0, grid[3].Number("pnl"));
    }

    [Theory]
    [InlineData("--forward", "10", "needs its % sign")]
    [InlineData("--forward", "-110%", "must be at least -1")]
    [InlineData("--asset", "COAL", "the book's assets are GASOLINE, CRUDE, POWER, GAS")]
    public void AScenarioThatCannotBeMeantIsRefused(string option, string value, string message)
    {
        var outcome = Tool.Csv("scenario", Positions, "--market", Monday, option, value);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void ExplainGivesEachRowAndThenTheTotal()
    {
        var outcome = Tool.Csv("explain", Positions, "--from", Monday, "--to", Tuesday, "--method", "lookup", "--keep", "desk");
        Assert.Equal(["oil", "oil", "power", ""], outcome.Records.Select(record => record["desk"]));
        Assert.Equal(Value(Tuesday) - Value(Monday), outcome["total"].Number("pnl"), 1e-6);
        Assert.InRange(outcome["total"].Number("unexplained") / outcome["total"].Number("delta"), -0.02, 0.02);
        Assert.Contains("must not be before", Tool.Csv("explain", Positions, "--from", Tuesday, "--to", Monday).Errors);

        static double Value(string day) =>
            Tool.Csv("price", Positions, "--market", day, "--totals", "--method", "lookup").Records[0].Number("value");
    }

    [Fact]
    public void AWorkbookServesAsAMarket()
    {
        var sheets = Directory.GetFiles(Monday)
            .Select(file => (Path.GetFileNameWithoutExtension(file).ToUpperInvariant(), Workbook.Rows(File.ReadAllText(file))));
        var workbook = tool.Save("market.xlsx", Workbook.Of([.. sheets]));
        Assert.Equal(Tool.Csv("price", Positions, "--market", Monday).Output, Tool.Csv("price", Positions, "--market", workbook).Output);
    }

    [Fact]
    public void AFilesOwnOptionWinsOverTheFolder()
    {
        var book = tool.SaveRows(Calendar, $"{Calendar} correlation=0.9");
        var rows = Tool.Csv(
            "price",
            book,
            "--market",
            Monday,
            "--correlations",
            tool.Save("c.csv", "asset_1,asset_2,correlation\ncrude,crude,0.9")).Records;
        Assert.Equal(rows[0]["price"], rows[1]["price"]);
    }

    [Theory]
    [InlineData("curves.csv", "2027-02-08,CRUDE,M27,70,2027-05-20,0.3,1000", "CRUDE 2027-06 is given on line 5 too")]
    [InlineData("curves.csv", "2027-02-09,COAL,M27,70,2027-05-20,0,1000", "as_of is given on line 2 too")]
    [InlineData("smiles.csv", "CRUDE,M29,2029-05-17,70,0.3", "contract is 2029-06, but the contracts of CRUDE run")]
    [InlineData("correlations.csv", "POWER,GAS,,0.5", "must be given on every row of GAS and POWER")]
    [InlineData("correlations.csv", "COAL,GAS,,80", "add the % sign")]
    [InlineData("fixings.csv", "GAS,2027-02-05,3.7", "the fixing of GAS on 2027-02-05 is given on line 2 too")]
    [InlineData("holidays.csv", "Easter", "must be a date")]
    public void ABadRowOfAMarketIsRefusedWithItsFileAndLine(string file, string line, string message)
    {
        var folder = tool.CopySamples("desk/monday", "market");
        File.AppendAllLines(Path.Join(folder, file), [line]);
        var outcome = Tool.Csv("price", Positions, "--market", folder);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"{file}, line {File.ReadAllLines(Path.Join(folder, file)).Length}: ", outcome.Errors);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void OutputNeverReplacesAMarketsFile()
    {
        var folder = tool.CopySamples("desk/monday", "market");
        Assert.Contains(
            "market's own files", Tool.Csv("price", Positions, "--market", folder, "--out", Path.Join(folder, "curves.csv")).Errors);
    }

    [Fact]
    public void ASmilesDateCountsOverItsStaleYears()
    {
        var smiles = tool.Save("smiles.csv", "asset,expiry,expiry_date,forward,strike,vol\nX,0.5,2027-04-22,100,100,0.3");
        var row = Tool.Csv(
            "price", tool.SaveRows("asset_1=X strike=100 expiry=2027-04-22"), "--smiles", smiles, "--as-of", "2027-02-08").Records[0];
        Assert.Equal(("ok", Black.Price(OptionType.Call, 100, 100, 0.3, 0.2)), (row["status"], row.Number("price")));
    }

    [Fact]
    public void AWorkbookOfResultsHasNumbersAsNumbersAndTextAsText()
    {
        var book = tool.Save("book.csv", "id,note,ticket,price,asset_1,contract_1,strike,expiry\n=1+1,$=SUM(A1),007,3,CRUDE,M27,70,0.2");
        var expected = Tool.Csv("price", book, "--market", Monday).Records[0].Number("price");
        Assert.Equal(
            0, Tool.Run("price", book, "--market", Monday, "--keep", "note,ticket,price", "--out", tool.PathOf("risk.xlsx")).ExitCode);

        using var table = TableReader.Open(tool.PathOf("risk.xlsx"), null, key => key == "method");
        var cells = table.Preview[1].Cells;
        Assert.Equal(["id", "note", "ticket", "book_price", "method", "price"], table.Header.Names.Take(6));
        Assert.Equal(
            ["=1+1", "$=SUM(A1)", "007", "3", "joint", expected.ToString(CultureInfo.InvariantCulture)], cells.ToArray().Take(6));
        Assert.Equal([CellKind.Text, CellKind.Number, CellKind.Number], new[] { cells.KindOf(2), cells.KindOf(3), cells.KindOf(5) });
        using var archive = ZipFile.OpenRead(tool.PathOf("risk.xlsx"));
        Assert.DoesNotMatch("<(x:)?f[ >]", new StreamReader(archive.GetEntry("xl/worksheets/sheet1.xml").Open()).ReadToEnd());
    }

    [Fact]
    public void ALadderOnContractsAgreesWithTheBookAndItsPageSaysEachWarningOnce()
    {
        var row = Tool.Csv("price", tool.SaveRows($"{Calendar} strike=1"), "--market", Monday, "--greeks").Records[0];
        var ladder = Tool.Csv(
            "ladder", "--market", Monday, "--asset-1", "CRUDE", "--contract-1", "M27", "--asset-2", "CRUDE", "--contract-2", "Z27",
            "--expiry", "2027-05-19", "--strikes", "-1:3:1", "--report", tool.PathOf("page.html"));
        Assert.Equal(row.Number("price"), ladder.Records[2].Number("joint"), 1e-12);
        Assert.Equal(row.Number("delta_2"), ladder.Records[2].Number("delta_2"), 1e-12);

        var page = File.ReadAllText(tool.PathOf("page.html"));
        Assert.All(["2027-02-08", "CRUDE 2027-06 against CRUDE 2027-12", "By joint"], text => Assert.Contains(text, page));
        Assert.True(ladder.Records.Count(rung => rung["message"].Contains("held at the bound")) > 1);
        Assert.Equal(2, page.Split("held at the bound").Length);
    }

    private Outcome Price(params string[] rows) => Tool.Csv("price", tool.SaveRows(rows), "--market", Monday, "--method", "lookup");
}
