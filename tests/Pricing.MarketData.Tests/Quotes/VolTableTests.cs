namespace Pricing.Cli.Tests;

/// <summary><c>pricing smile</c> on vol matrices, delta tables and smiles files.</summary>
public sealed class VolTableTests : IDisposable
{
    private const string Matrix = "Strike,73,365\n90,24,\n100,20,21\n110,0,19\n";
    private const string Fx = "asset,expiry,forward,foreign_rate,atm,rr25,bf25\nUSDJPY,6M,150,4%,10%,-2%,0.3%\n";
    private const string Conventions = "--delta spot-adjusted --atm delta-neutral --butterfly smile";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("Days,36.5,109.5,300\nRate,2%,4%,5%\n")]
    [InlineData("Zero curve\nexpiry,rate\n300D,0.05\n0.1Y,0.02\n0.3Y,0.04\n")]
    public void MatrixGrowsTheSpotAtEachExpirysRate(string rates)
    {
        var outcome = Smile(Matrix, $"--spot 100 --yield 1% --as-of 2025-01-01 --rates {tool.Save("rates.csv", rates)}");
        var (first, last) = (outcome.Records[0], outcome.Records[^1]);

        Assert.Equal([0.24, 0.2, 0.21, 0.19], outcome.Records.Select(record => record.Number("vol")));
        Assert.Equal(("2025-03-15", "2026-01-01"), (first["expiry_date"], last["expiry_date"]));
        Assert.Equal(100 * Math.Exp(0.02 * 0.2), first.Number("forward"), 1e-12);
        Assert.Equal(Math.Exp(-0.05), last.Number("discount_factor"), 1e-15);
        Assert.Contains("1 with a vol of 0", outcome.Errors);
    }

    [Theory]
    [InlineData("Vols\n\n;73D;1Y\n90;0,24;-\n100;0,2;0,21\n110;;0,19\nAverage;0,22;0,2\n")]
    [InlineData("Date: 1 Jan 2025\nK,15-Mar-25,1-Jan-26,comment\n90%,24%,,stale\n100%,20%,21%\n110%,,19%\n")]
    [InlineData(",strike,0.2,1\n0,90,24,n/a\n1,100,20,21\n2,110,,19\n")]
    [InlineData("Strike (months),2.4,12\nForward,100,100\n90,24,\n100,20,21\n110,,19\n")]
    public void MatrixMayBeWrittenOtherwise(string matrix) =>
        Assert.Equal(Rounded(Smile(Matrix, "--spot 100")), Rounded(Smile(matrix, "--spot 100")));

    [Fact]
    public void MatrixMayGiveItsOwnForwards() =>
        Assert.Equal([101, 101, 104, 104], Smile(Matrix + "forward,101,104\n", "").Records.Select(record => record.Number("forward")));

    [Fact]
    public void FxQuotesBecomeStrikesUnderTheStatedConvention()
    {
        var records = Smile(Fx, Conventions).Records;
        var quoting = new DeltaQuoting(150, 0.5, DeltaConvention.SpotPremiumAdjusted, Math.Exp(-0.02));

        Assert.Equal([0.113, 0.1, 0.093], records.Select(record => Math.Round(record.Number("vol"), 12)));
        Assert.Equal(quoting.Strike(-0.25, 0.113), records[0].Number("strike"), 1e-9);
        Assert.Equal(150 * Math.Exp(-0.0025), records[1].Number("strike"), 1e-9);
    }

    [Theory]
    [InlineData("Pair,Tenor,Fwd,Yield,ATM,25D RR,25D Fly\nUSDJPY,6M,150,4%,10,(2),0.3\n")]
    [InlineData("asset,expiry,forward,foreign_rate,25 delta put,ATM,25Δ Call\nUSDJPY,0.5,150,0.04,0.113,0.1,0.093\n")]
    [InlineData(
        "asset,expiry,spot,rate,foreign_rate,quote,vol\nUSDJPY,6M,150,4%,4%,ATM,0.1\nUSDJPY,6M,150,4%,4%,RR25,-0.02\n"
            + "USDJPY,6M,150,4%,4%,25BF,0.003\nUSDJPY,6M,150,4%,4%,10RR,-0.04\n")]
    [InlineData(
        "asset,expiry,spot,forward,rate,delta,vol (%)\nUSDJPY,6M,150,150,4%,-0.25,11.3\nUSDJPY,6M,150,150,4%,atm,10\n"
            + "USDJPY,6M,150,150,4%,25%,9.3\n")]
    public void DeltaTableMayBeWrittenOtherwise(string table) =>
        Assert.Equal(Rounded(Smile(Fx, Conventions)), Rounded(Smile(table, Conventions)));

    [Fact]
    public void RowsOwnConventionWins() => Assert.Equal(
        Smile(Fx, Conventions).Output,
        Smile(
            Fx.Replace("bf25", "bf25,delta_convention").Replace("0.3%", "0.3%,Spot premium-adjusted"),
            Conventions.Replace("spot-adjusted", "forward")).Output);

    [Theory]
    [InlineData("USDJPY", "JPYUSD")]
    [InlineData("USD/MXN", "MXN/USD")]
    [InlineData("COPPER", "1/COPPER")]
    public void InvertingSwapsThePairAndItsStrikes(string asset, string inverse)
    {
        var plain = Smile(Fx, $"{Conventions} --asset {asset}");
        var inverted = Smile(plain.Output, "--invert").Records;

        Assert.Equal((inverse, 1 / 150.0), (inverted[0]["asset"], inverted[0].Number("forward")));
        Assert.Equal(
            plain.Records.Reverse().Select(record => (1 / record.Number("strike"), record["vol"])),
            inverted.Select(record => (record.Number("strike"), record["vol"])));
    }

    [Fact]
    public void ArbitrageIsListedAndSviRemovesTheButterfly()
    {
        const string Rough = "Strike,6M,1Y\n90,22,22\n95,21,21\n100,23,15\n105,19.5,20\n110,19,19\n";
        var found = Smile(Rough, "--forward 100 --arbitrage").Records.Select(record => (record["kind"], record["expiry"], record["strike"]))
            .ToList();

        Assert.Contains(("butterfly", "0.5", "100"), found);
        Assert.Contains(("calendar", "0.5", "100"), found);
        Assert.DoesNotContain("butterfly", Smile(Rough, "--forward 100 --arbitrage --smile-fit svi").Output);
        Assert.Equal("0.23", Smile(Rough, "--forward 100 --smile-fit svi").Records[2]["quoted_vol"]);
    }

    [Fact]
    public void AssetNameStaysText() => Assert.Contains("\n'=1+1,", Smile(Matrix, "--spot 100 --asset =1+1").Output);

    [Theory]
    [InlineData(Matrix, "", "Give --spot")]
    [InlineData(Matrix, "--spot 5000", "far from 5000")]
    [InlineData("Strike,1,3,6,12\n100,20,21,22,23\n", "--spot 100", "Give --expiry-unit")]
    [InlineData("Strike,3M,6M\nRate,0.04,0.05\n100,20,21\n", "--spot 100", "line 2: strike is 'Rate'")]
    [InlineData("Strike,,6M\n100,20,21\n", "--spot 100", "column 2 has a vol on line 2, but no expiry")]
    [InlineData("Strike,3M\n100,-20\n", "--spot 100", "the vol under 3M is -20")]
    [InlineData(
        Fx, "--atm forward", "Give --delta forward|spot|forward-adjusted|spot-adjusted (or a column delta_convention), and --butterfly")]
    [InlineData(Fx + "USDJPY,6M,150,4%,11%,,\n", Conventions, "line 3: USDJPY 0.5 years has another ATM")]
    [InlineData("expiry,forward,atm,rr25,bf25\n1Y,1.1,8%,-0.5,0.2\n", Conventions, "give --vol-unit")]
    [InlineData("expiry,forward,atm\n1Y,1.1,8%\n", Conventions, "a spot delta needs")]
    [InlineData("expiry,forward,quote,vol\n1Y,1.1,2.5C,8%\n", Conventions, "quote is '2.5C'")]
    public void RefusalNamesTheCause(string table, string options, string reason)
    {
        var outcome = Smile(table, options);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
    }

    private static double[] Rounded(Outcome outcome) =>
        [.. outcome.Records.SelectMany(
            record => ((string[])["expiry", "forward", "strike", "vol"]).Select(column => Math.Round(record.Number(column), 9)))];

    private Outcome Smile(string text, string options) =>
        Tool.Run(["smile", tool.Save("quotes.csv", text), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
