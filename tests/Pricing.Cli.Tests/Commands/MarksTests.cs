using System.Globalization;

namespace Pricing.Cli.Tests;

/// <summary>The commands on a market with quotes on spreads.</summary>
public sealed class MarksTests : IDisposable
{
    private const string Calendar = "asset_1=CRUDE contract_1=M27 asset_2=CRUDE contract_2=Z27 strike=5 expiry=2027-05-19";
    private const string Average = "asset_1=POWER asset_2=GAS weight_2=-9 strike=4 average_start=2027-05-01 average_end=2027-05-31";

    private static readonly string Monday = Tool.Sample("desk/monday"), Marks = Tool.Sample("desk/marks.csv");

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("joint")]
    [InlineData("lookup")]
    [InlineData("shared-vol")]
    public void AMarkAppliesInEitherOrderAndAtAnySize(string method)
    {
        const string Turned = "contract_1=Z27 contract_2=M27 weight_1=-2 weight_2=2 strike=10";
        var rows = Price(Marks, ["--method", method], Calendar, $"{Calendar} {Turned}", $"{Calendar} correlation=0.9").Records;

        Assert.InRange(rows[0].Number("price"), 0.52, 0.54);
        Assert.Equal(2 * rows[0].Number("price"), rows[1].Number("price"), 1e-7);
        Assert.InRange(rows[2].Number("price"), 1, 2);
    }

    [Fact]
    public void MarksMakeJointTheDefaultAndSayHowWellTheyAreMet()
    {
        var outcome = Price(Marks, [], Calendar);

        Assert.Equal(("joint", "ok"), (outcome.Records[0]["method"], outcome.Records[0]["status"]));
        Assert.Contains("3 marks met within", outcome.Errors);
    }

    [Fact]
    public void ExpiriesBetweenMarksAreInterpolatedAndThoseBeyondAreWarnedOf()
    {
        const string Pair = "asset_1=CRUDE contract_1=M27 asset_2=CRUDE contract_2=Z27 strike=2.5";
        var marks = MarksAt($"{Pair} expiry=2027-03-10 correlation=0.9", $"{Pair} expiry=2027-05-09 correlation=0.98");
        var middle = $"{Pair} expiry=2027-04-09";
        var rows = Price(marks, ["--method", "lookup"], middle, $"{middle} correlation=0.94", $"{Pair} expiry=2027-05-19").Records;

        Assert.Equal(rows[1].Number("price"), rows[0].Number("price"), 1e-7);
        Assert.Equal("ok", rows[0]["status"]);
        Assert.Contains("not marked at this expiry", rows[2]["message"]);
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("bounded")]
    public void AnAverageIsAMarkAndARow(string method)
    {
        var marked = $"{Average} correlation=0.5";
        var expected = Price(null, ["--method", "lookup"], marked).Records[0].Number("price");
        Assert.Equal(expected, Price(MarksAt(marked), ["--method", method], Average).Records[0].Number("price"), 2e-3 * expected);
    }

    [Fact]
    public void AMarkBelowEveryCorrelationsPriceTakesTheNearest()
    {
        var least = Price(null, ["--method", "atm"], $"{Calendar} correlation=1").Records[0].Number("price");
        var marks = tool.Save("low.csv", File.ReadAllText(tool.SaveRows(FormattableString.Invariant($"{Calendar} price={least - 0.01}"))));
        var row = Price(marks, ["--method", "atm"], Calendar).Records[0];

        Assert.Equal(least, row.Number("price"), 1e-9);
        Assert.Contains("met only as nearly as it can be", row["message"]);
    }

    [Fact]
    public void APositionInAMarkHasItsRiskInThatMark()
    {
        var marks = tool.Save("tight.csv", File.ReadAllText(Marks).Replace("0.52,0.54", "0.53,0.53"));
        var outcome = Price(marks, ["--greeks", "--totals", "--by", "mark"], $"{Calendar} quantity=100");

        Assert.Equal(100, outcome["high"].Number("sensitivity"), 1.0);
        Assert.Equal(0, outcome["low"].Number("sensitivity"), 1.0);
    }

    [Fact]
    public void ScenariosAgreeWithTheGreeks()
    {
        const double Shift = 1e-4;
        var greeks = Price(Marks, ["--greeks"], Calendar).Records[0];
        double Slope(string option) => Tool.Csv("scenario", tool.PathOf("rows.csv"), "--market", Monday, "--marks", Marks, option, "1e-4")
            .Records[0].Number("pnl") / Shift;

        Assert.Equal(greeks.Number("delta_1") * 72.94 + greeks.Number("delta_2") * 70.42, Slope("--forward"), 1e-3);
        Assert.Equal(greeks.Number("vega_1") + greeks.Number("vega_2"), Slope("--vol"), 0.02);
        Assert.InRange(Slope("--correlation"), -50, -5);
    }

    [Fact]
    public void ExplainGivesAMoveOfTheMarksItsOwnColumn()
    {
        var (from, to) = (tool.CopySamples("desk/monday", "from"), tool.CopySamples("desk/monday", "to"));
        File.Copy(Marks, Path.Join(from, "marks.csv"));
        File.WriteAllText(Path.Join(to, "marks.csv"), File.ReadAllText(Marks).Replace("0.52,0.54", "0.55,0.57"));
        var total = Tool.Csv("explain", tool.SaveRows(Calendar), "--from", from, "--to", to)["total"];

        Assert.Equal(0.03, total.Number("pnl"), 0.01);
        Assert.Equal(total.Number("pnl"), total.Number("marks"), 1e-9);
        Assert.Equal(0, total.Number("other"), 1e-9);
    }

    [Fact]
    public void ALaddersRangeOnAMarkIsItsBidAndAsk()
    {
        var rung = Tool.Csv([.. CalendarLadder("M27", "Z27", "2027-05-19"), "--strikes", "5"]).Records[0];

        Assert.Equal(0.52, rung.Number("price_lower"), 1e-3);
        Assert.Equal(0.54, rung.Number("price_upper"), 1e-3);
    }

    [Fact]
    public void AnUnquotedMonthNamesItsMarksAndItsPageDrawsTheFamily()
    {
        var outcome = Tool.Csv([.. CalendarLadder("K27", "X27", "2027-04-19"), "--strikes", "2", "--report", tool.PathOf("page.html")]);
        var book = tool.SaveRows("asset_1=CRUDE contract_1=K27 asset_2=CRUDE contract_2=X27 expiry=2027-04-19 strike=2");
        var row = Tool.Csv("price", book, "--market", Tool.Sample("desk/monday"), "--marks", Marks).Records[0];

        Assert.Equal(row.Number("price"), outcome.Records[0].Number("price"), 1e-9);
        Assert.Equal("low, money, high", row["marks"]);
        Assert.Contains("borrowed from the marks low, money, high", outcome.Errors);
        Assert.Contains("The family by month", File.ReadAllText(tool.PathOf("page.html")));
    }

    private static string[] CalendarLadder(string near, string far, string expiry) =>
    [
        "ladder", "--market", Tool.Sample("desk/monday"), "--marks", Marks, "--asset-1", "CRUDE", "--asset-2", "CRUDE",
        "--contract-1", near, "--contract-2", far, "--expiry", expiry,
    ];

    [Fact]
    public void AChainWithNegativeStrikesMarksALadder()
    {
        string[] legs = ["--asset-1", "CRUDE", "--contract-1", "M27", "--asset-2", "CRUDE", "--contract-2", "Z27"];
        var chain = Tool.Run(["marks", Tool.Sample("calendar-options.csv"), "--as-of", "2027-02-08", "--tolerance", "0.005", .. legs]);
        var page = tool.PathOf("ladder.html");
        var rungs = Tool.Csv(
        [
            "ladder", "--market", Monday, "--marks", tool.Save("chain.csv", chain.Output), .. legs,
            "--expiry", "2027-05-19", "--strikes", "-1,1", "--type", "put", "--report", page,
        ]).Records;

        Assert.Equal(0.24, rungs[0].Number("joint"), 0.005);
        Assert.Equal(0.68, rungs[1].Number("copula"), 1e-6);
        Assert.Contains("Smile of the spread", File.ReadAllText(page));
    }

    [Fact]
    public void ImpliedCorrelationsServeAsACorrelationsFile()
    {
        var implied = Tool.Csv("implied-correlation", tool.SaveRows($"{Calendar} price=0.8"), "--market", Monday);
        var file = tool.Save("implied.csv", implied.Output);
        Assert.Equal(0.8, Price(null, ["--correlations", file], Calendar).Records[0].Number("price"), 1e-8);
    }

    [Fact]
    public void ANormalVolIsImpliedAtAnyStrike()
    {
        var price = Bachelier.Price(OptionType.Put, -0.5, -2, 3, 0.5).ToString(CultureInfo.InvariantCulture);
        var rows = tool.SaveRows($"type=put forward=-0.5 strike=-2 expiry=0.5 price={price}");
        Assert.Equal(3, Tool.Csv("implied-vol", rows, "--model", "normal").Records[0].Number("vol"), 1e-10);
    }

    [Theory]
    [InlineData("bid=0.6 ask=0.5", "must not be below the bid")]
    [InlineData("price=-1", "must not be negative")]
    [InlineData("price=0.5 payoff=digital", "must be a call, a put or a straddle")]
    [InlineData("tolerance=0.1", "price")]
    public void ABadMarkIsRefusedByItsRule(string cells, string rule)
    {
        var marks = tool.Save("bad.csv", File.ReadAllText(tool.SaveRows($"{Calendar} {cells}")));
        var outcome = Price(marks, [], Calendar);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(rule, outcome.Errors);
    }

    /// <summary>A marks file of some rows at their look-up prices, without their correlations.</summary>
    private string MarksAt(params string[] rows)
    {
        var prices = Price(null, ["--method", "lookup"], rows).Records;
        string[] marks = [.. rows.Zip(prices, (row, priced) => $"{row[..row.LastIndexOf(' ')]} price={priced["price"]}")];
        return tool.Save("marks.csv", File.ReadAllText(tool.SaveRows(marks)));
    }

    private Outcome Price(string marks, string[] options, params string[] rows) =>
        Tool.Csv(["price", tool.SaveRows(rows), "--market", Monday, .. marks is null ? [] : new[] { "--marks", marks }, .. options]);
}
