using System.Text.Json;
using static System.FormattableString;

namespace Pricing.MarketData.Tests;

/// <summary>Smiles files, and how a book's legs read them.</summary>
public sealed class SmilesFileTests : IDisposable
{
    private const string Header = "asset,expiry,forward,strike,vol\n";
    private const string Near = "Oil,0.5,80,88,0.28\nOil,0.5,80,72,0.34\nOil,0.5000004,80,80,0.3\n";
    private const string Far = "Oil,1,90,81,0.44\nOil,1,90,90,0.4\nOil,1,90,99,0.38\n";

    private const string Discounted =
        "asset,expiry,forward,discount_factor,strike,vol\nX,2,100,0.9,100,0.3\nY,2,96,0.4,96,0.26\nMargined,2,96,1,96,0.26\n";

    private readonly Scratch files = new();

    [Theory]
    [InlineData("expiry=0.5 strike=72", 0.34, "")]
    [InlineData("expiry=0.5 strike=72 asset_1=OIL", 0.34, "")]
    [InlineData("expiry=0.5 strike=110 forward_1=100", 0.28, "")]
    [InlineData("expiry=0.5 strike=81 smile_expiry_1=1", 0.44, "")]
    [InlineData("expiry=0.5 strike=72 vol_1=0.2", 0.2, "")]
    [InlineData("expiry=0.5 strike=200", 0.22102498513947938, "beyond")]
    [InlineData("expiry=0.75 strike=100 forward_1=100", 0.3696845502136472, "interpolated")]
    [InlineData("expiry=3 strike=100 forward_1=100", 0.4, "nearest expiry")]
    public void ALegReadsItsSmile(string row, double vol, string warning)
    {
        var priced = Price("asset_1=Oil " + row, Header + Far + Near).Rows[0];
        Assert.Equal(vol, priced.Vol.Value, 1e-12);
        Assert.Equal(warning == "", priced.Warnings == "");
        Assert.Contains(warning, priced.Warnings);
    }

    [Fact]
    public void NamesMatchHoweverTheirAccentsAreStored() =>
        Assert.Equal(
            0.34,
            Price("asset_1=Pe\u0301trole expiry=0.5 strike=72", Header + Near.Replace("Oil", "PÉTROLE")).Rows[0].Vol.Value,
            1e-12);

    [Fact]
    public void RepeatedQuotesMergeAndWarnOnlyIfTheyDiffer()
    {
        const string Row = "asset_1=Oil expiry=0.5 strike=72";
        Assert.Equal(Price(Row, Header + Near).Rows, Price(Row, Header + Near + Near).Rows);
        Assert.Empty(Price(Row, Header + Near + Near).Notes);

        var reading = Price(Row, Header + Near + "Oil,0.5,80,72,0.36\n");
        Assert.Equal(0.35, reading.Rows[0].Vol.Value, 1e-12);
        Assert.Contains("repeated quotes", reading.Rows[0].Warnings);
        Assert.Contains("line 5", reading.Notes);
    }

    [Theory]
    [InlineData("Oil,0.5,80,90,28", "line 5: vol is 28")]
    [InlineData("Oil,0.5,80,90,", "line 5: vol is empty")]
    [InlineData("Oil,0.5,80,-90,0.3", "line 5: strike is -90")]
    [InlineData(",0.5,80,90,0.3", "line 5: asset is empty")]
    [InlineData("Oil,0.5,85,90,0.3", "line 5: forward is 85")]
    public void ARowThatCannotBeReadMakesTheFileUnusable(string row, string reason)
    {
        var reading = Price("asset_1=Oil expiry=0.5 strike=72", Header + Near + row);
        Assert.Contains("smiles.csv, " + reason, reading.Refusal);
    }

    [Theory]
    [InlineData("4.4 4.1 3.9", "line 2: vol is 4.4")]
    [InlineData("4", "line 2: vol is 4")]
    [InlineData("0.026 2.5 0.027", "line 3: vol is 2.5")]
    [InlineData("5.5 2 0.9", "line 2: vol is 5.5")]
    public void ABareVolThatIsMoreLikelyAPerCentIsRefused(string vols, string reason) =>
        Assert.Contains(reason, Price("asset_1=X strike=100 expiry=1", SmileOf(vols)).Refusal);

    [Theory]
    [InlineData("4.6 1.5 0.4", 4.6, "")]
    [InlineData("440% 410% 390%", 4.4, "")]
    [InlineData("3.6 3.4 3.5", 3.6, "read as 360%")]
    public void AHighVolIsReadInAWingOrWithItsSign(string vols, double first, string note)
    {
        var reading = files.Quotes(SmileOf(vols));

        Assert.Equal(first, reading.Rows[0].Vol, 1e-12);
        Assert.Equal(note != "", reading.Notes.Contains("warning"));
        Assert.Contains(note, reading.Notes);
    }

    [Theory]
    [InlineData("percent", 0.044)]
    [InlineData("fraction", 4.4)]
    public void AStatedUnitSettlesBareVols(string unit, double first) =>
        Assert.Equal(first, files.Quotes(SmileOf("4.4 4.1 3.9"), "volUnit=" + unit).Rows[0].Vol, 1e-12);

    [Fact]
    public void AStatedRateDiscountsPrices()
    {
        var premium = Math.Exp(-0.05) * Black.Price(OptionType.Call, 80, 88, 0.28, 1);
        var smiles = Invariant($"asset,expiry,forward,strike,type,premium\nOil,1,80,88,C,{premium}\n");

        Assert.Equal(0.28, files.Quotes(smiles, "rate=0.05").Rows[0].Vol, 1e-12);
    }

    [Fact]
    public void OfACallsVolAndAPutsTheOneOutOfTheMoneyCounts() =>
        Assert.Equal(0.3, files.Quotes("asset,expiry,forward,strike,type,vol\nX,1,100,60,C,0.45\nX,1,100,60,P,0.3\n").Rows.Single().Vol);

    [Fact]
    public void ASmileBeyondTheLimitIsRefused()
    {
        var path = files.Save(
            "smiles.csv",
            Header + string.Concat(Enumerable.Range(1, TableLimits.QuotesPerSmile + 1).Select(strike => $"Oil,1,90,{strike},0.3\n")));
        Assert.Contains("the limit is 10,000", Assert.Throws<InputException>(() => MarketFiles.Read(path)).Message);
    }

    [Fact]
    public void PricesAreInvertedAndUselessOnesCounted()
    {
        var put = 0.98 * Black.Price(OptionType.Put, 80, 72, 0.34, 0.5);
        var call = 0.98 * Black.Price(OptionType.Call, 80, 88, 0.28, 0.5);
        var smiles = Invariant($"""
            asset,expiry,forward,discount_factor,strike,type,price,bid,ask
            Oil,0.5,80,0.98,72,P,{put},,
            Oil,0.5,80,0.98,88,C,,{call - 0.1},{call + 0.1}
            Oil,0.5,80,0.98,120,C,,0,0.05
            Oil,0.5,80,0.98,110,C,,0.3,0.2
            Oil,0.5,80,0.98,40,C,30,,
            """);
        var reading = Price("asset_1=Oil expiry=0.5 strike=72", smiles);
        Assert.Equal(0.34, reading.Rows[0].Vol.Value, 1e-12);
        Assert.Equal(0.28, MarketFiles.Read(files.Save("smiles.csv", smiles)).SmileOf("oil", 0.5).VolAtStrike(88), 1e-12);
        Assert.Contains("dropped 3 of 5 quotes: 1 with a zero bid or no ask, 1 with the bid above the ask, 1 outside", reading.Notes);
    }

    [Fact]
    public void PricesWithoutDiscountingWarn()
    {
        var reading = Price("asset_1=Oil expiry=0.5 strike=80", "asset,expiry,forward,strike,type,price\nOil,0.5,80,80,call,6\n");
        Assert.Equal(6, reading.Rows[0].Price.Value, 1e-12);
        Assert.Contains("undiscounted", reading.Rows[0].Warnings);
        Assert.Contains("neither discount_factor nor rate", reading.Notes);
    }

    [Theory]
    [InlineData("asset_1=X strike=100 expiry=2", 0.9)]
    [InlineData("asset_1=X strike=100 expiry=2 payment=4", 0.81)]
    [InlineData("asset_1=X strike=100 expiry=2 discount_factor=0.95", 0.95)]
    [InlineData("asset_1=X asset_2=Y correlation=0.5 expiry=2", 0.6)]
    [InlineData("asset_1=X asset_2=Margined correlation=0.5 expiry=2", 0.9)]
    [InlineData("asset_1=Margined strike=100 expiry=2", 1)]
    public void ASmilesFactorDiscountsARowWithoutARate(string row, double factor)
    {
        var undiscounted = Price(row.Replace(" discount_factor=0.95", "") + " rate=0", Discounted).Rows[0].Price.Value;
        Assert.Equal(factor * undiscounted, Price(row, Discounted).Rows[0].Price.Value, 1e-12);
    }

    [Fact]
    public void AStoredMarketKeepsItsSmilesFactors()
    {
        var market = MarketFiles.Read(files.Save("smiles.csv", Discounted));
        var read = JsonSerializer.Deserialize<Market>(JsonSerializer.Serialize(market))!;
        Assert.Equal(-Math.Log(0.9) / 2, read.RatesOf("x")!.At(2), 1e-15);
    }

    [Theory]
    [InlineData("X,2,100,0.8,110,0.3", "a smile must have one")]
    [InlineData("X,2,100,0.9,100,0.4", "too far apart to average")]
    public void QuotesThatContradictEachOtherAreRefused(string quote, string message) =>
        Assert.Contains(message, Price("asset_1=X strike=100 expiry=2", Discounted + quote).Refusal);

    public void Dispose() => files.Dispose();

    [Fact]
    public void AContractThatIsNoMonthIsNotedAndPassedOver()
    {
        var reading = Price("asset_1=Oil expiry=0.5 strike=72", "contract," + Header + Near.Replace("Oil", "OIL-72-P,Oil"));
        Assert.Equal(0.34, reading.Rows[0].Vol.Value, 1e-12);
        Assert.Contains("line 2: contract is no month", Assert.Single(reading.Notes.Split('\n')));
    }

    private static string SmileOf(string vols) =>
        Header + string.Concat(vols.Split(' ').Select((vol, i) => $"X,1,100,{90 + 10 * i},{vol}\n"));

    private Reading<PricedRow> Price(string row, string smiles) =>
        Scratch.PricesIn(files.SaveRow(row), "", options => MarketFiles.Read(files.Save("smiles.csv", smiles), options: options));
}
