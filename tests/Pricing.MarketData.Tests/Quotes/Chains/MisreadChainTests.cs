namespace Pricing.MarketData.Tests;

/// <summary>Chains that are easy to misread are read rightly, or refused with the cure.</summary>
public sealed class MisreadChainTests : IDisposable
{
    private const string Header = "expiry,strike,type,bid,ask", Line = "{expiry},{strike},{t},{bid},{ask}", AsOf = "asOf=2027-03-15";

    private static readonly MadeUpChain Chain = new();
    private static readonly MadeUpChain Tomorrow = new() { Day = new(2027, 3, 16), AtmVol = 0.35 };
    private static readonly MadeUpChain December = new() { Expiry = new(2027, 12, 17), AtmVol = 0.25 };
    private static readonly MadeUpChain Margined = new() { Price = (chain, type, strike) => chain.Undiscounted(type, strike) };

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("quote_date")]
    [InlineData("snapped")]
    public void OneOfSeveralDaysIsChosen(string column)
    {
        var text = Chain.Write($"{column},{Header}", "{day}," + Line) + Tomorrow.Lines("{day}," + Line);

        Chain.AssertIs(files.Quotes(text, AsOf));
        Tomorrow.AssertIs(files.Quotes(text, "asOf=2027-03-16"));
        Assert.Contains(column, files.Quotes(text, "asOf=2027-03-17").Refusal);
        Assert.Contains("asOf", files.Quotes(text).Refusal);
    }

    [Theory]
    [InlineData("symbol,bid,ask", "{occ},{bid},{ask}")]
    [InlineData("last_day,strike,type,bid,ask", Line)]
    [InlineData("Exp. Day,strike,type,bid,ask", Line)]
    public void OneOfSeveralExpiriesIsChosen(string header, string line)
    {
        var text = Chain.Write(header, line) + December.Lines(line);

        December.AssertIs(files.Quotes(text, AsOf + " expiry=2027-12-17"));
        Assert.Contains("expiry", files.Quotes(text, AsOf + " expiry=2027-10-15").Refusal);
    }

    [Fact]
    public void ColumnThatPartsRepeatedStrikesIsNamed()
    {
        var text = Chain.Write("venue," + Header, "north," + Line) + (Chain with { AtmVol = 0.4 }).Lines("south," + Line);

        Assert.Contains("'venue' tells them apart", files.Quotes(text, AsOf).Refusal);
        Chain.AssertIs(files.Quotes(text, AsOf + " map=root=venue root=north"));
    }

    [Fact]
    public void AdjustedRootIsAnotherAsset()
    {
        var adjusted = December with { Root = "ACME1", Forward = 95 };
        var text = Chain.Write("symbol,bid,ask", "{occ},{bid},{ask}") + adjusted.Lines("{occ},{bid},{ask}");

        Chain.AssertIs(files.Quotes(text, AsOf));
        Assert.Contains("of the roots ACME, ACME1, read ACME.", files.Quotes(text, AsOf).Notes);
        adjusted.AssertIs(files.Quotes(text, AsOf + " root=ACME1"));
    }

    [Fact]
    public void PremiumsInCoinsAreRefusedUntilStated()
    {
        var coins = new MadeUpChain { Price = (chain, type, strike) => chain.Undiscounted(type, strike) / chain.Forward };

        Assert.Contains("premium underlying", files.Quotes(coins.Write(Header, Line), AsOf + " rate=0.05").Refusal);
        coins.AssertIs(files.Quotes(coins.Write(Header, Line), AsOf + " premium=underlying"));
        Assert.Contains("premium upfront", files.Quotes(Chain.Write(Header, Line), AsOf + " premium=underlying").Refusal);
    }

    [Fact]
    public void ScaledStrikesAreRefusedUntilStated()
    {
        var text = Chain.Write(Header, Line.Replace("{strike}", "{strike1000}"));

        Assert.Contains("strikeScale 1000", files.Quotes(text, AsOf).Refusal);
        Chain.AssertIs(files.Quotes(text, AsOf + " strikeScale=1000"));
    }

    [Fact]
    public void FilesOwnVolsCatchAWrongDay()
    {
        var text = Chain.Write(Header + ",iv", Line + ",{vol}");

        Assert.Contains("the file's own are near", files.Quotes(text, "asOf=2027-09-01").Refusal);
        Assert.NotEmpty(files.Quotes(text, "asOf=2027-09-01 map=vol=").Rows);
    }

    [Fact]
    public void StaleStrikesAreDroppedAndCounted()
    {
        var reading = files.Quotes(Chain.Write(Header, Line) + "2027-09-17,400,C,30,31\n2027-09-17,420,C,22,23\n", AsOf);

        Chain.AssertIs(reading);
        Assert.Contains("2 stale", reading.Notes);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" rate=0.05 premium=FuturesStyle")]
    public void NoRateIsAppliedToMarginedPremiums(string option)
    {
        var reading = files.Quotes(Margined.Write(Header, Line), AsOf + option);

        Margined.AssertIs(reading);
        Assert.Equal(1, reading.Rows[0].DiscountFactor);
    }

    [Fact]
    public void StatedRateBeatsAGuessOfMargining()
    {
        var reading = files.Quotes(Margined.Write(Header, Line), AsOf + " rate=0.05");

        Assert.Equal(Math.Exp(-0.05 * Margined.Years), reading.Rows[0].DiscountFactor.Value, 1e-15);
        Assert.Contains("premium futures-style", reading.Notes);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(0, " rate=0.05 spot=100")]
    [InlineData(0.02, " rate=0.05")]
    [InlineData(0.05, " rate=0.05")]
    [InlineData(0.1, "")]
    public void EarlyExerciseIsNotReadAsEuropean(double yield, string options)
    {
        var american = December with
        {
            Strikes = [.. Enumerable.Range(12, 19).Select(i => 5.0 * i)],
            Price = (chain, type, strike) => American.Price(type, 100, strike, MadeUpChain.Rate, yield, chain.Vol(strike), chain.Years),
        };
        var text = american.Write("expiry,strike,type,price", "{expiry},{strike},{t},{mid:0.00}");

        Assert.Contains("parity shows early exercise", files.Quotes(text, AsOf + options).Refusal);
        Assert.NotEmpty(files.Quotes(text, AsOf + options + " exercise=european").Rows);
    }

    [Fact]
    public void NoiseIsNotTakenForEarlyExercise()
    {
        var random = new Random(1);
        var noisy = December with
        {
            Strikes = [.. Enumerable.Range(14, 15).Select(i => 5.0 * i)],
            Price = (chain, type, strike) => December.Price(chain, type, strike) * (1 + 0.01 * (random.NextDouble() - 0.5)),
        };

        Assert.All(Enumerable.Range(0, 50), _ => Assert.NotEmpty(files.Quotes(noisy.Write(Header, Line), AsOf).Rows));
    }

    [Fact]
    public void UnknownStyleIsRefused() =>
        Assert.Contains("style is 'Amercan'", files.Quotes(Chain.Write(Header + ",style", Line + ",Amercan"), AsOf).Refusal);

    [Theory]
    [InlineData(0.05, ",style", ",A", "rate=0.05")]
    [InlineData(0.05, "", "", "exercise=american rate=0.05")]
    [InlineData(0.02, "", "", "exercise=american rate=0.05 spot=100")]
    [InlineData(0.08, ",style,spot", ",American,100", "rate=0.05")]
    [InlineData(0, ",style", ",A", "rate=0.05")]
    [InlineData(0.02, ",style,spot", ",A,100", "")]
    public void EarlyExerciseIsTakenOut(double yield, string columns, string cells, string options)
    {
        var american = December with
        {
            Forward = Carry.Forward(100, MadeUpChain.Rate, yield, December.Years),
            Price = (chain, type, strike) => American.Price(type, 100, strike, MadeUpChain.Rate, yield, chain.Vol(strike), chain.Years),
        };
        var text = american.Write(Header + columns, Line + cells);
        var asEuropean = files.Quotes(text, AsOf + " exercise=european rate=0.05");

        american.AssertIs(files.Quotes(text, $"{AsOf} {options}"), 1e-4);
        Assert.Contains(asEuropean.Rows, quote => Math.Abs(quote.Vol - american.Vol(quote.Strike)) > 1e-3);
    }
}
