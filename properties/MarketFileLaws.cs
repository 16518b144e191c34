using Pricing.MarketData;

namespace Pricing.Properties;

/// <summary>Whatever a file of quotes or prices holds, its reader answers with sound values or refuses it with a reason.</summary>
public sealed class MarketFileLaws
{
    private const string Chain = """
        "Date: January 1, 2027 at 4:15 PM EST",Bid: 0
        Expiration Date,Calls,Bid,Ask,Strike,Puts,Bid,Ask
        Fri Mar 19 2027,X270319C00090000,11.1,11.3,90,X270319P00090000,1.2,1.3
        Fri Mar 19 2027,X270319C00100000,4.5,4.6,100,X270319P00100000,4.5,4.6
        Fri Mar 19 2027,X270319C00110000,1.2,1.3,110,X270319P00110000,11.1,11.3
        """;

    private const string List = """
        Strike,Bid,Ask,Expiry,Type
        90C,11.1,11.3,3M,Call
        90P,1.2,1.3,3M,Put
        100C,4.5,4.6,3M,
        100P,4.5,4.6,3M,
        110C,1.2,1.3,3M,Call
        110P,11.1,11.3,3M,Put
        """;

    private const string Coins = """
        instrument_name,timestamp,bid_price,ask_price,mark_price,mark_iv
        BTC-2APR27-90-C,1798804800000,0.111,0.113,0.112,24
        BTC-2APR27-90-P,1798804800000,0.012,0.013,0.0125,24
        BTC-2APR27-100-C,1798804800000,0.045,0.046,0.0455,23
        BTC-2APR27-100-P,1798804800000,0.045,0.046,0.0455,23
        BTC-2APR27-110-C,1798804800000,0.012,0.013,0.0125,22
        BTC-2APR27-110-P,1798804800000,0.111,0.113,0.112,22
        """;

    private const string AmericanList = """
        date,exdate,cp_flag,strike_price,best_bid,best_offer,exercise_style,ticker
        20270101,20270402,C,90000,11.1,11.3,A,X
        20270101,20270402,P,90000,1.2,1.3,A,X
        20270101,20270402,C,100000,4.5,4.6,A,X
        20270101,20270402,P,100000,4.5,4.6,A,X
        20270101,20270402,C,110000,1.2,1.3,A,X
        20270101,20270402,P,110000,11.1,11.3,A,X
        """;

    private const string Sections = """
        Stock quote and option quote for X on 1/4/27 16:05:00
        2 APR 27  (88)  100
        ,,BID,BX,ASK,AX,Exp,Strike,BID,BX,ASK,AX,,
        ,,11.1,Z,11.3,Z,2 APR 27,90,1.2,Z,1.3,Z,,
        ,,4.5,Z,4.6,Z,2 APR 27,100,4.5,Z,4.6,Z,,
        ,,1.2,Z,1.3,Z,2 APR 27,110,11.1,Z,11.3,Z,,
        """;

    private const string Grid =
        "Exp,forward,foreign_rate,ATM,,25D RR,,25D BF,\n,,,Bid,Ask,Bid,Ask,Bid,Ask\nON,100.1,2%,7,8,-1,-0.5,0.1,0.3\n";
    private const string Tickers = "Price,Close,High\nTicker,X,X\nDate,,\n2027-01-04,70.5,71\n2027-01-05,70,72\n";
    private const string Matrix = "Vols\nStrike,30,91,1Y\nForward,100,101,102\n90,24.5,,22\n100,20,21,21.5\n110%,19,19%,\n";
    private const string WideDeltas =
        "asset,expiry,forward,foreign_rate,atm,rr25,bf25,rr10,bf10\nEURJPY,1M,100.8,2%,0.076,-0.004,0.002,-0.008,0.005\n";
    private const string LongDeltas = "expiry,spot,rate,yield,quote,vol\n0.5,72,4%,1%,25P,33\n0.5,72,4%,1%,ATM,31\n0.5,72,4%,1%,0.1,32\n";
    private const string Smiles = "asset,expiry,forward,strike,vol\noil,0.5,80,72,0.34\noil,0.5,80,88,0.3\ngas,1,3,3,0.6\n";
    private const string History = "Oil\nDate,Open,Close\n2027-01-04,1,70.5\n2027-01-05,1,-3\n6 Jan 2027,1,n/a\n";
    private const string BareHistory = "13.01.2027;70,5\n14.01.2027;71\n";

    private static readonly QuoteOptions Stated = new(
        spot: 100, delta: DeltaConvention.SpotPremiumAdjusted, atm: AtmConvention.DeltaNeutral, butterfly: ButterflyConvention.Broker);

    private static readonly string[] QuoteFiles =
        [Chain, List, Coins, AmericanList, Sections, Grid, Matrix, WideDeltas, LongDeltas, Smiles];

    [Fact]
    public void TheUndamagedFilesAreAnswered()
    {
        Assert.All(QuoteFiles, text => Assert.True(HasSoundQuotes(System.Text.Encoding.UTF8.GetBytes(text))));
        Assert.All([History, BareHistory, Tickers], text => Assert.True(HasSoundPrices(System.Text.Encoding.UTF8.GetBytes(text))));
    }

    [Fact]
    public void ADamagedFileOfQuotesIsAnsweredOrRefused() => Answers.OrRefusals(AnyDamaged(QuoteFiles), cases: 4000, HasSoundQuotes);

    [Fact]
    public void ADamagedHistoryIsAnsweredOrRefused() =>
        Answers.OrRefusals(AnyDamaged(History, BareHistory, Tickers), cases: 800, HasSoundPrices);

    [Fact]
    public void ADamagedFileOfRatesIsAnsweredOrRefused() =>
        Answers.OrRefusals(AnyDamaged("Days,30,91\nRate,4%,4.1%\n", "expiry,rate\n1M,0.04\n1Y,0.05\n"), cases: 500, bytes =>
        {
            using var table = Open(bytes, RatesFile.IsKnown);
            return double.IsFinite(RatesFile.Read(table, unit: null).At(0.2));
        });

    private static Arbitrary<byte[]> AnyDamaged(params string[] files) =>
        Gen.OneOf(files.Select(text => ReaderLaws.Damaged(text).Generator)).ToArbitrary();

    private static TableReader Open(byte[] bytes, Func<string, bool> isKnown) =>
        TableReader.Open(new MemoryStream(bytes), "file", null, isKnown);

    private static bool HasSoundQuotes(byte[] bytes)
    {
        using var table = Open(bytes, QuoteFile.IsKnown());
        var smiles = QuoteFile.Read(table, Stated).Smiles;
        return smiles.Count > 0
            && smiles.All(
                smile => smile.DiscountFactor is null or > 0 && smile.Quotes.Expiry <= 100
                    && smile.Quotes.Quotes.All(quote => quote.Vol is > 0 and <= 5))
            && Arbitrage.Find(smiles.Select(smile => smile.Quotes)).All(found => double.IsFinite(found.Gain));
    }

    private static bool HasSoundPrices(byte[] bytes)
    {
        using var table = Open(bytes, HistoryFile.IsKnown(null));
        var history = HistoryFile.Read(table, null);
        return history.Prices.Length > 0 && history.Prices.All(double.IsFinite);
    }
}
