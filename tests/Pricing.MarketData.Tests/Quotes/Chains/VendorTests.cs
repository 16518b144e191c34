namespace Pricing.MarketData.Tests;

/// <summary>Each vendor's layout, filled with a smile that is known.</summary>
public sealed class VendorTests : IDisposable
{
    private const string OptionMetrics = "date,exdate,cp_flag,strike_price,best_bid,best_offer,am_settlement";

    private static readonly MadeUpChain Chain = new();
    private static readonly MadeUpChain Coins = new() { Price = (chain, type, strike) => chain.Undiscounted(type, strike) / chain.Forward };

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData( // Barchart
        "Strike,Moneyness,Bid,Mid,Ask,Last,Change,Volume,\"Open Int\",IV,Type,Time",
        "{strike},+1.2%,{bid},{mid},{ask},9.99,unch,\"1,200\",30,{vol%:0.00}%,{type},03/12/27",
        "\"Downloaded from Barchart.com as of 03-15-2027 04:15pm CDT\"",
        "expiry=2027-09-17")]
    [InlineData( // thinkorswim
        "Stock quote and option quote for ACME on 3/15/27 16:05:00\n\nUNDERLYING\nLAST,LX,Net Chng,BID,BX,ASK,AX\n99.4,Q,1,99.3,Q,99.5,Q"
            + "\n\n\n17 SEP 27  (186)  100\n,,Last,BID,BX,ASK,AX,Exp,Strike,BID,BX,ASK,AX,Last,,",
        ",,1,{bid},Z,{ask},W,{EXPIRY:d MMM yy},{strike},{put-bid},N,{put-ask},C,1,,")]
    [InlineData( // OptionsDX
        "[QUOTE_UNIXTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [DTE], [C_IV], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]",
        "1805140800, {day}, 99.4, {expiry}, 186, {vol}, {bid}, {ask}, {strike}, {put-bid}, {put-ask}")]
    [InlineData( // OptionMetrics
        "secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,impl_volatility,ticker",
        "101,{day:yyyyMMdd},{expiry:yyyyMMdd},{t},{strike1000},{bid},{ask},{vol},ACME")]
    [InlineData( // Cboe DataShop, end of day
        "underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_1545,ask_1545,underlying_bid_1545,bid_eod,ask_eod",
        "ACME,{day},ACME,{expiry},{strike},{t},9,{bid},{ask},99.4,1,2")]
    [InlineData( // Cboe DataShop, intervals
        "underlying_symbol,quote_datetime,root,expiration,strike,option_type,close,bid,ask,underlying_bid",
        "ACME,{day} 15:45:00,ACME,{expiry},{strike},{t},9,{bid},{ask},99.4")]
    [InlineData( // iVolatility
        "symbol,exchange,date,stock_price_close,option_symbol,option_expiration,strike,call/put,style,ask,bid,iv",
        "ACME,NYSE,{day:MM/dd/yyyy},99.4,{occ},{expiry:MM/dd/yyyy},{strike},{t},E,{ask},{bid},{vol}")]
    [InlineData( // ICE
        "TRADE DATE|HUB|STRIP|CONTRACT|CONTRACT TYPE|STRIKE|SETTLEMENT PRICE|EXPIRATION DATE\n3/15/2027|Hub|10/1/2027|X|F||102|9/21/2027",
        "{day:M/d/yyyy}|Hub|10/1/2027|X|{t}|{strike}|{mid}|{expiry:M/d/yyyy}")]
    [InlineData("date,expiry,strike,type,premium", "{day},{expiry},{strike},{t},{mid}")]
    [InlineData("date,expiry,strike,type,bid,ask,close", "{day},{expiry},{strike},{t},1,2,{mid}", "", "map=price=close")]
    [InlineData( // yfinance
        "contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,impliedVolatility",
        "{occ},2027-03-12 19:00:00+00:00,{strike},9,{bid},{ask},{vol}",
        "",
        "asOf=2027-03-15")]
    [InlineData(
        "Ausuebung,Art,Geld,Brief,Verfall",
        "{strike},{t},{bid},{ask},{expiry}",
        "",
        "asOf=2027-03-15 map=strike=Ausuebung map=type=Art map=bid=Geld map=ask=Brief map=expiry=Verfall")]
    public void LayoutGivesItsSmile(string header, string line, string footer = "", string options = "") =>
        Chain.AssertIs(files.Quotes(Chain.Write(header, line) + footer, options));

    [Theory]
    [InlineData(
        "instrument_name,creation_timestamp,bid_price,ask_price,mark_price,mark_iv,underlying_price",
        "BTC-{EXPIRY:dMMMyy}-{strike}-{t},1805097600000,{bid},{ask},{mid},{vol%},102")]
    [InlineData(
        "Instrument,Volume,Open,Ext Value,Last,Size,IV Bid,Bid,Mark,Ask,IV Ask",
        "BTC-{EXPIRY:dMMMyy}-{strike}-{t},1,2,3,-,5,{vol%},{bid},{mid},{ask},{vol%}")]
    public void DeribitPremiumsAreInCoins(string header, string line) =>
        Coins.AssertIs(files.Quotes(Coins.Write(header, line), "asOf=2027-03-15 rate=0.05"));

    [Theory]
    [InlineData("1805140800000", 1, -12)]
    [InlineData("1805140800", 1, -12)]
    [InlineData("2027-03-15 20:00:00", 1, -12)]
    [InlineData("2027-03-15T22:00:00+02:00", 4, -12)]
    [InlineData("46461.75", 1, -10)]
    [InlineData("2027-03-15T02:00:00Z", 0, 6)]
    public void DeribitCountsFromTheTimestampToEightInTheMorning(string stamp, int days, double hours)
    {
        var chain = Coins with { Expiry = MadeUpChain.Today.AddDays(days), Hours = hours, Strikes = [100, 101, 102.5, 103, 104] };
        var line = "BTC-{EXPIRY:dMMMyy}-1-{t},{strike}," + stamp + ",{mid}";

        chain.AssertIs(files.Quotes(chain.Write("instrument_name,strike,timestamp,mark_price", line)));
    }

    [Fact]
    public void DeribitQuotesOfTwoHoursAreRefused()
    {
        const string Line = "BTC-{EXPIRY:dMMMyy}-{strike}-{t},{mid},2027-03-15 ";
        var text = Coins.Write("instrument_name,mark_price,timestamp", Line + "09:00") + Coins.Lines(Line + "15:00");

        Assert.Contains("within an hour of the first row's", files.Quotes(text).Refusal);
    }

    [Theory]
    [InlineData("2014-06-21", "2014-06-20", 0)]
    [InlineData("2014-06-21", "2014-06-20", 1)]
    [InlineData("2014-06-20", "2014-06-20", 1)]
    [InlineData("2014-04-19", "2014-04-17", 0)]
    public void OptionMetricsEndsOnTheLastDayOfTrading(string listed, string last, int isMorning)
    {
        var chain = Chain with { Day = new(2014, 3, 17), Expiry = DateOnly.Parse(last, null), Hours = -6.5 * isMorning };
        var text = chain.Write(OptionMetrics, $"{{day}},{listed},{{t}},{{strike1000}},{{bid}},{{ask}},{isMorning}");
        var reading = files.Quotes(text, $"expiry={listed}");

        chain.AssertIs(reading);
        Assert.Equal(chain.Expiry, reading.Rows[0].ExpiryDate);
    }

    [Fact]
    public void MorningAndEveningOfOneDayGiveOneSmile()
    {
        const string Line = "{day},{expiry},{t},{strike1000},{bid},{ask},";
        var morning = Chain with { Hours = -6.5, AtmVol = 0.31, Strikes = [95, 100, 105] };

        Chain.AssertIs(files.Quotes(morning.Write(OptionMetrics, Line + "1") + Chain.Lines(Line + "0")));
    }

    [Fact]
    public void CmeSettlementsAreReadAmongOtherProducts()
    {
        var text = Chain.Write("BizDt,Sym,StrkPx,SecTyp,MatDt,PutCall,SettlePrice", "{day},XO,{strike},OOF,{expiry},{t},{mid}")
            .Replace(",C,", ",1,").Replace(",P,", ",0,")
            + "2027-03-15,XF,,FUT,2027-09-21,,102\n2027-03-15,XS,-1,OOF,2027-09-17,1,2\n2027-03-15,XO,5,OOF,2027-09-17,0,CAB\n";

        Chain.AssertIs(files.Quotes(text, "asset=XO"));
        Chain.AssertIs(files.Quotes(text, "asset=XO map=type=PutCall map=strike=StrkPx"));
        Assert.Contains("line 21: strike is -1", files.Quotes(text).Refusal);
    }

    [Fact]
    public void OptionWithoutAStrikeIsNotTakenForTheFuture() =>
        Assert.Contains(
            "line 20: strike is empty",
            files.Quotes(Chain.Write("date,expiry,strike,type,price", "{day},{expiry},{strike},{t},{mid}") + "2027-03-15,2027-09-17,,C,2\n")
                .Refusal);

    [Fact]
    public void UnknownLayoutIsToldOfTheMap()
    {
        var text = Chain.Write("Ausuebung,Art,Geld,Brief", "{strike},{t},{bid},{ask}");

        Assert.Contains("map strike=NAME", files.Quotes(text).Refusal);
        Assert.Contains("'Ausuebung', 'Art'", files.Quotes(text).Refusal);
    }

    [Fact]
    public void BloombergGridIsReadAtItsMids()
    {
        const string Options = "asset=EURUSD delta=forward atm=DeltaNeutral butterfly=smile forward=1.1";
        var grid = files.Quotes("Exp,ATM,,25D RR,,25D BF,\n,Bid,Ask,Bid,Ask,Bid,Ask\n3M,7.5,8.5,-0.75,-0.25,0.125,0.375\n", Options);
        var plain = files.Quotes("expiry,atm,rr25,bf25\n3M,8%,-0.5%,0.25%\n", Options);

        Assert.Equal(3, grid.Rows.Length);
        Assert.All(grid.Rows.Zip(plain.Rows), pair => Assert.Equal(pair.Second.Vol, pair.First.Vol, 1e-12));
    }

    [Fact]
    public void OvernightIsOneDay()
    {
        var smile = files.Quotes("expiry,forward,atm\nON,1.1,9%\n", "atm=forward delta=forward");

        Assert.Equal(1 / 365.0, smile.Rows.Single().Expiry, 1e-15);
    }

    [Fact]
    public void MoneynessIsAShareOfEachForward()
    {
        var smiles = files.Quotes("Forward moneyness,6M,1Y\nForward,200,220\n90%,22,23\n110%,19,20\n");

        Assert.Equal([180, 220, 198, 242], smiles.Rows.Select(quote => Math.Round(quote.Strike, 9)));
    }

    [Fact]
    public void HistoryWithThreeHeaderRowsGivesItsCloses()
    {
        var path = files.Save(
            "acme.csv", "Price,Close,High,Volume\nTicker,ACME,ACME,ACME\nDate,,,\n2027-03-01,10.5,11,900\n2027-03-02,10.75,12,800\n");

        Assert.Equal([10.5, 10.75], HistoryFile.Read(path).Prices);
    }
}
