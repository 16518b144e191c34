namespace Pricing.Cli.Tests;

/// <summary>Chains that are easy to misread are read rightly, or refused with the cure.</summary>
public sealed class MisreadChainTests : IDisposable
{
    private const string Header = "expiry,strike,type,bid,ask", Line = "{expiry},{strike},{t},{bid},{ask}", AsOf = "--as-of 2027-03-15";

    private static readonly MadeUpChain Chain = new();
    private static readonly MadeUpChain Tomorrow = new() { Day = new(2027, 3, 16), AtmVol = 0.35 };
    private static readonly MadeUpChain December = new() { Expiry = new(2027, 12, 17), AtmVol = 0.25 };
    private static readonly MadeUpChain Margined = new() { Price = (chain, type, strike) => chain.Undiscounted(type, strike) };

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("quote_date")]
    [InlineData("snapped")]
    public void OneOfSeveralDaysIsChosen(string column)
    {
        var text = Chain.Write($"{column},{Header}", "{day}," + Line) + Tomorrow.Lines("{day}," + Line);

        Chain.AssertIs(tool.Smile(text, AsOf));
        Tomorrow.AssertIs(tool.Smile(text, "--as-of 2027-03-16"));
        AssertRefused(tool.Smile(text, "--as-of 2027-03-17"), column);
        Assert.Equal(2, tool.Smile(text).ExitCode);
    }

    [Theory]
    [InlineData("symbol,bid,ask", "{occ},{bid},{ask}")]
    [InlineData("last_day,strike,type,bid,ask", Line)]
    [InlineData("Exp. Day,strike,type,bid,ask", Line)]
    public void OneOfSeveralExpiriesIsChosen(string header, string line)
    {
        var text = Chain.Write(header, line) + December.Lines(line);

        December.AssertIs(tool.Smile(text, AsOf + " --expiry 2027-12-17"));
        Assert.Equal(2, tool.Smile(text, AsOf + " --expiry 2027-10-15").ExitCode);
    }

    [Fact]
    public void ColumnThatPartsRepeatedStrikesIsNamed()
    {
        var text = Chain.Write("venue," + Header, "north," + Line) + (Chain with { AtmVol = 0.4 }).Lines("south," + Line);

        AssertRefused(tool.Smile(text, AsOf), "'venue' tells them apart");
        Chain.AssertIs(tool.Smile(text, AsOf + " --map root=venue --root north"));
    }

    [Fact]
    public void AdjustedRootIsAnotherAsset()
    {
        var adjusted = December with { Root = "ACME1", Forward = 95 };
        var text = Chain.Write("symbol,bid,ask", "{occ},{bid},{ask}") + adjusted.Lines("{occ},{bid},{ask}");

        Chain.AssertIs(tool.Smile(text, AsOf));
        Assert.Contains("of the roots ACME, ACME1, read ACME.", tool.Smile(text, AsOf).Errors);
        adjusted.AssertIs(tool.Smile(text, AsOf + " --root ACME1"));
    }

    [Fact]
    public void PremiumsInCoinsAreRefusedUntilStated()
    {
        var coins = new MadeUpChain { Price = (chain, type, strike) => chain.Undiscounted(type, strike) / chain.Forward };

        AssertRefused(tool.Smile(coins.Write(Header, Line), AsOf + " --rate 0.05"), "--premium underlying");
        coins.AssertIs(tool.Smile(coins.Write(Header, Line), AsOf + " --premium underlying"));
        AssertRefused(tool.Smile(Chain.Write(Header, Line), AsOf + " --premium underlying"), "--premium upfront");
    }

    [Fact]
    public void ScaledStrikesAreRefusedUntilStated()
    {
        var text = Chain.Write(Header, Line.Replace("{strike}", "{strike1000}"));

        AssertRefused(tool.Smile(text, AsOf), "--strike-scale 1000");
        Chain.AssertIs(tool.Smile(text, AsOf + " --strike-scale 1000"));
    }

    [Fact]
    public void FilesOwnVolsCatchAWrongDay()
    {
        var text = Chain.Write(Header + ",iv", Line + ",{vol}");

        AssertRefused(tool.Smile(text, "--as-of 2027-09-01"), "the file's own are near");
        Assert.Equal(0, tool.Smile(text, "--as-of 2027-09-01 --map vol=").ExitCode);
    }

    [Fact]
    public void StaleStrikesAreDroppedAndCounted()
    {
        var outcome = tool.Smile(Chain.Write(Header, Line) + "2027-09-17,400,C,30,31\n2027-09-17,420,C,22,23\n", AsOf);

        Chain.AssertIs(outcome);
        Assert.Contains("2 stale", outcome.Errors);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --premium futures-style")]
    public void NoRateIsAppliedToMarginedPremiums(string option)
    {
        var outcome = tool.Smile(Margined.Write(Header, Line), AsOf + " --rate 0.05" + option);

        Margined.AssertIs(outcome);
        Assert.Equal(1, outcome.Records[0].Number("discount_factor"));
    }

    [Fact]
    public void MarginedLegDoesNotEnterTheLaddersDiscounting()
    {
        var (margined, paid) = (tool.Save("a.csv", Margined.Write(Header, Line)), tool.Save("b.csv", Chain.Write(Header, Line)));
        double Price(params string[] more) =>
            Tool.Csv(["ladder", margined, paid, .. $"{AsOf} --expiry 2027-09-17 --correlation 0.5 --strikes 0".Split(' '), .. more])
                .Records[0].Number("atm");

        Assert.Equal(Price("--rate", "0.05"), Price(), 1e-5);
    }

    [Theory]
    [InlineData(0.05, ",style", ",A", "--rate 0.05")]
    [InlineData(0.05, "", "", "--exercise american --rate 0.05")]
    [InlineData(0.02, "", "", "--exercise american --rate 0.05 --spot 100")]
    [InlineData(0.08, ",style,spot", ",American,100", "--rate 0.05")]
    [InlineData(0, ",style", ",A", "--rate 0.05")]
    [InlineData(0.02, ",style,spot", ",A,100", "")]
    public void EarlyExerciseIsTakenOut(double yield, string columns, string cells, string options)
    {
        var american = December with
        {
            Forward = Carry.Forward(100, MadeUpChain.Rate, yield, December.Years),
            Price = (chain, type, strike) => American.Price(type, 100, strike, MadeUpChain.Rate, yield, chain.Vol(strike), chain.Years),
        };
        var text = american.Write(Header + columns, Line + cells);
        var asEuropean = tool.Smile(text, AsOf + " --exercise european --rate 0.05");

        american.AssertIs(tool.Smile(text, $"{AsOf} {options}"), 1e-4);
        Assert.Contains(asEuropean.Records, record => Math.Abs(record.Number("vol") - american.Vol(record.Number("strike"))) > 1e-3);
    }

    private static void AssertRefused(Outcome outcome, string cure)
    {
        Assert.Contains(cure, outcome.Errors);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
    }
}
