namespace Pricing.Cli.Tests;

/// <summary><c>pricing smile</c>: its options, and what it prints. The readers' own tests cover the layouts.</summary>
public sealed class SmileCommandTests : IDisposable
{
    private const string Matrix = "Strike,73,365\n90,24,\n100,20,21\n110,0,19\n";
    private const string Fx = "asset,expiry,forward,foreign_rate,atm,rr25,bf25\nUSDJPY,6M,150,4%,10%,-2%,0.3%\n";
    private const string Conventions = "--delta spot-adjusted --atm delta-neutral --butterfly smile";
    private const string Header = "expiry,strike,type,bid,ask", Line = "{expiry},{strike},{t},{bid},{ask}", AsOf = "--as-of 2027-03-15";

    private static readonly MadeUpChain Chain = new();
    private static readonly MadeUpChain Margined = new() { Price = (chain, type, strike) => chain.Undiscounted(type, strike) };

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void AMatrixTakesItsMarketFromTheOptions()
    {
        var rates = tool.Save("rates.csv", "expiry,rate\n1Y,3%\n");
        var first = Smile(Matrix, $"--spot 100 --yield 1% --as-of 2025-01-01 --rates {rates} --vol-unit percent").Records[0];

        Assert.Equal(("2025-03-15", 90, 0.24), (first["expiry_date"], first.Number("strike"), first.Number("vol")));
        Assert.Equal(100 * Math.Exp(0.02 * 0.2), first.Number("forward"), 1e-12);
        Assert.Equal(Math.Exp(-0.03 * 0.2), first.Number("discount_factor"), 1e-15);
    }

    [Fact]
    public void AChainTakesItsTermsFromTheOptions()
    {
        var text = Chain.Write(Header.Replace("strike", "Basispreis"), Line.Replace("{strike}", "{strike1000}"));
        var scaled = $"{AsOf} --map strike=Basispreis --strike-scale 1000";

        Assert.Contains("--strike-scale 1000", Smile(text, $"{AsOf} --map strike=Basispreis").Errors);
        Assert.Equal(Chain.Vol(80), Smile(text, scaled).Records[0].Number("vol"), 1e-6);
        Assert.Equal(1, Smile(text, scaled + " --premium futures-style").Records[0].Number("discount_factor"));
        Assert.Contains("the options are American", Smile(text, scaled + " --exercise american --rate 0.05").Errors);
    }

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

    [Theory]
    [InlineData("crude-options.csv", "", "Give --expiry DATE and --as-of DATE")]
    [InlineData("tech-chain.csv", "--expiry 2025-06-21", "expiries are 2025-03-03, 2025-04-17, 2025-06-20, 2025-12-19")]
    [InlineData("tech-chain.csv", "--forward 5000", "--forward is for one smile")]
    [InlineData("tech-chain.csv", "--root SPX", "roots are TECHW, TECH")]
    [InlineData("tech-chain.csv", "--as-of 2026-01-05", "expired")]
    [InlineData("tech-history.csv", "", "the layout is not known")]
    public void RefusalNamesTheCure(string sample, string options, string reason)
    {
        var outcome = Tool.Run(["smile", Tool.Sample(sample), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
    }

    [Fact]
    public void BookIsPricedOnThePrintedSmilesWithoutARemark()
    {
        var tech = tool.Save("tech.csv", Tool.Run("smile", Tool.Sample("tech-chain.csv"), "--smile-fit", "svi").Output);
        var small = tool.Save("small.csv", Tool.Run("smile", Tool.Sample("small-chain.csv")).Output);
        var outcome = Tool.Csv("price", Tool.Sample("index-trades.csv"), "--smiles", tech, "--smiles", small, "--as-of", "2025-03-03");

        Assert.Equal("", outcome.Errors);
        Assert.All(outcome.Records, record => Assert.Equal("ok", record["status"]));
    }

    [Fact]
    public void MarginedLegDoesNotEnterTheLaddersDiscounting()
    {
        var (margined, paid) = (tool.Save("a.csv", Margined.Write(Header, Line)), tool.Save("b.csv", Chain.Write(Header, Line)));
        var outcome = Tool.Csv(["ladder", margined, paid, .. $"{AsOf} --expiry 2027-09-17 --correlation 0.5 --strikes 0".Split(' ')]);

        Assert.Matches(@"discount factor: 0\.9\d+, from the file of b\.", outcome.Errors);
    }

    private Outcome Smile(string text, string options) =>
        Tool.Run(["smile", tool.Save("quotes.csv", text), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
