namespace Pricing.Cli.Tests;

/// <summary>Futures, swaps, listed terms, currencies and negative prices, as a book's columns give them.</summary>
public sealed class HedgedBookTests : IDisposable
{
    private const string Call = "asset_1=CRUDE contract_1=M27 strike=73 expiry=2027-05-17";
    private const string Future = "type=future asset_1=CRUDE contract_1=M27 trade_price=72";

    private static readonly string Monday = Tool.Sample("desk/monday");

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void ABookOfFuturesNeedsNoExpiryAndTakesItsLotSizeFromTheCurve()
    {
        var book = tool.SaveRows($"{Future} lots=3 side=sell");
        Assert.Equal(-3000 * 0.94, Tool.Csv("price", book, "--market", Monday).Records[0].Number("value"), 1e-8);
        Assert.Equal(-3, Tool.Csv("price", book, "--market", Monday, "--by", "contract").Records[1].Number("delta_lots"), 1e-12);
    }

    [Theory]
    [InlineData("premium=futures-style", 98)]
    [InlineData("premium=3.25", 0)]
    [InlineData("payment_lag=5", -7)]
    public void SettlementTermsChangeOnlyTheDiscounting(string terms, int daysSooner)
    {
        var rows = Tool.Csv("price", tool.SaveRows($"{Call} rate=5%", $"{Call} rate=5% {terms}"), "--market", Monday).Records;
        Assert.Equal(Math.Exp(0.05 * daysSooner / 365), rows[1].Number("price") / rows[0].Number("price"), 1e-12);
    }

    [Fact]
    public void AStripOfCalendarsIsOneRow()
    {
        const string Legs = "asset_1=CRUDE asset_2=CRUDE strike=0.4";
        var rows = Tool.Csv(
            "price",
            tool.SaveRows(
                $"{Legs} strip=monthly strip_start=2027-05 strip_end=2027-06 offset_2=1 expiry_lag=1",
                $"{Legs} contract_1=K27 contract_2=M27 expiry=2027-04-20",
                $"{Legs} contract_1=M27 contract_2=N27 expiry=2027-05-19"),
            "--market",
            Monday).Records;
        Assert.Equal(rows[1].Number("price") + rows[2].Number("price"), rows[0].Number("price"), 1e-12);
    }

    [Fact]
    public void AQuarterIsTheMeanOfItsMonthsByTheirDays() => Assert.Equal(
        (30 * 73.78 + 31 * 73.36 + 30 * 72.94) / 91 - 72,
        Tool.Csv("price", tool.SaveRows($"{Future} contract_1=Q2-27"), "--market", Monday).Records[0].Number("price"),
        1e-10);

    [Theory]
    [InlineData($"{Future} strike=71", "must agree with strike")]
    [InlineData($"{Future} trade_price=", "must give it, or trade_price")]
    [InlineData($"{Future} style=american", "cannot be American")]
    [InlineData($"{Call} premium=deferred", "upfront or futures-style")]
    [InlineData($"{Call} pricing_days=shared", "own or common")]
    [InlineData($"{Call} expiry_lag=1", "unless strip is monthly")]
    [InlineData($"{Call} offset_1=1", "only a leg of a strip or an average")]
    [InlineData($"{Call} payment_lag=2.5", "whole number")]
    [InlineData($"{Call} payment_lag=2 payment=2027-06-01", "must be empty when payment is given")]
    public void TermsThatCannotBeMeantAreRefused(string row, string message) =>
        Assert.Contains(message, Tool.Csv("price", tool.SaveRows(row), "--market", Monday).Records[0]["message"]);

    [Theory]
    [InlineData("price --totals"), InlineData("price --by currency"), InlineData("price --by quote"), InlineData("scenario")]
    public void NoTotalAddsTwoCurrencies(string command)
    {
        var book = tool.SaveRows($"{Future} currency=USD quantity=100", $"{Future} currency=eur quantity=10", $"{Future} currency=USD");
        var records = Tool.Csv([.. command.Split(' '), book, "--market", Monday]).Records;
        Assert.Equal([("USD", 94.94), ("EUR", 9.4)], records.Select(record => (record["currency"], Math.Round(record.Number("value"), 6))));
    }

    [Fact]
    public void ARowOfUnknownCurrencyThatFailsSpoilsEveryTotal()
    {
        var book = tool.SaveRows($"{Future} currency=USD", $"{Future} currency=EUR", $"{Future} quantity=many");
        Assert.Equal(["", ""], Tool.Csv("price", book, "--market", Monday, "--totals").Records.Select(record => record["value"]));
    }

    [Fact]
    public void ExplainHasATotalForEachCurrency()
    {
        var book = tool.SaveRows($"{Future} currency=USD quantity=100", $"{Future} currency=EUR quantity=10");
        var totals = Tool.Csv("explain", book, "--from", Monday, "--to", Tool.Sample("desk/tuesday")).Records.Skip(2);
        Assert.Equal([("USD", -84), ("EUR", -8.4)], totals.Select(total => (total["currency"], Math.Round(total.Number("pnl"), 6))));
    }

    [Fact]
    public void AMarketsFilesGiveCurrenciesContractFixingsAndNormalVols()
    {
        tool.Save(
            "curves.csv",
            "as_of,asset,contract,forward,last_trade,currency\n"
                + "2027-02-08,HUB,H27,-0.45,2027-02-24,EUR\n2027-02-08,HUB,J27,0.2,2027-03-29,EUR");
        tool.Save("rates.csv", "currency,expiry,rate\nUSD,1,5%\nEUR,1,2%");
        tool.Save("smiles.csv", "asset,contract,expiry,strike,normal_vol\nHUB,H27,2027-02-23,-0.5,1.2");
        tool.Save("fixings.csv", "asset,contract,date,price\nHUB,H27,2027-02-05,-0.3\nHUB,J27,2027-02-05,0.25");
        var book = tool.SaveRows(
            "asset_1=HUB contract_1=H27 strike=-0.5 expiry=2027-02-23",
            "asset_1=HUB contract_1=J27 asset_2=HUB contract_2=H27 strike=0 expiry=2027-02-05 payment=2027-02-23");
        var rows = Tool.Csv("price", book, "--market", tool.Folder).Records;
        var discount = Math.Exp(-0.02 * 15 / 365);

        Assert.Equal(discount * Bachelier.Price(OptionType.Call, -0.45, -0.5, 1.2, 15 / 365.0), rows[0].Number("price"), 1e-6);
        Assert.Equal(discount * 0.55, rows[1].Number("price"), 1e-12);
        Assert.Equal("EUR", rows[0]["currency"]);
    }
}
