namespace Pricing.MarketData.Tests;

/// <summary>Vol matrices and delta tables.</summary>
public sealed class VolTableTests : IDisposable
{
    private const string Matrix = "Strike,73,365\n90,24,\n100,20,21\n110,0,19\n";
    private const string Fx = "asset,expiry,forward,foreign_rate,atm,rr25,bf25\nUSDJPY,6M,150,4%,10%,-2%,0.3%\n";
    private const string Conventions = "delta=SpotPremiumAdjusted atm=DeltaNeutral butterfly=smile";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("Days,36.5,109.5,300\nRate,2%,4%,5%\n")]
    [InlineData("Zero curve\nexpiry,rate\n300D,0.05\n0.1Y,0.02\n0.3Y,0.04\n")]
    public void MatrixGrowsTheSpotAtEachExpirysRate(string rates)
    {
        var reading = files.Quotes(Matrix, $"spot=100 yield=0.01 asOf=2025-01-01 ratesFile={files.Save("rates.csv", rates)}");
        var (first, last) = (reading.Rows[0], reading.Rows[^1]);

        Assert.Equal([0.24, 0.2, 0.21, 0.19], reading.Rows.Select(quote => quote.Vol));
        Assert.Equal((new DateOnly(2025, 3, 15), new DateOnly(2026, 1, 1)), (first.ExpiryDate, last.ExpiryDate));
        Assert.Equal(100 * Math.Exp(0.02 * 0.2), first.Forward, 1e-12);
        Assert.Equal(Math.Exp(-0.05), last.DiscountFactor.Value, 1e-15);
        Assert.Contains("1 with a vol of 0", reading.Notes);
    }

    [Theory]
    [InlineData("Vols\n\n;73D;1Y\n90;0,24;-\n100;0,2;0,21\n110;;0,19\nAverage;0,22;0,2\n")]
    [InlineData("Date: 1 Jan 2025\nK,15-Mar-25,1-Jan-26,comment\n90%,24%,,stale\n100%,20%,21%\n110%,,19%\n")]
    [InlineData(",strike,0.2,1\n0,90,24,n/a\n1,100,20,21\n2,110,,19\n")]
    [InlineData("Strike (months),2.4,12\nForward,100,100\n90,24,\n100,20,21\n110,,19\n")]
    public void MatrixMayBeWrittenOtherwise(string matrix) =>
        Assert.Equal(Rounded(files.Quotes(Matrix, "spot=100")), Rounded(files.Quotes(matrix, "spot=100")));

    [Fact]
    public void MatrixMayGiveItsOwnForwards() =>
        Assert.Equal([101, 101, 104, 104], files.Quotes(Matrix + "forward,101,104\n", "").Rows.Select(quote => quote.Forward));

    [Fact]
    public void FxQuotesBecomeStrikesUnderTheStatedConvention()
    {
        var quotes = files.Quotes(Fx, Conventions).Rows;
        var quoting = new DeltaQuoting(150, 0.5, DeltaConvention.SpotPremiumAdjusted, Math.Exp(-0.02));

        Assert.Equal([0.113, 0.1, 0.093], quotes.Select(quote => Math.Round(quote.Vol, 12)));
        Assert.Equal(quoting.Strike(-0.25, 0.113), quotes[0].Strike, 1e-9);
        Assert.Equal(150 * Math.Exp(-0.0025), quotes[1].Strike, 1e-9);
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
        Assert.Equal(Rounded(files.Quotes(Fx, Conventions)), Rounded(files.Quotes(table, Conventions)));

    [Theory]
    [InlineData("Term,ATM,25 RR,25 BF,,Term,ATM,25 Call USD,25 Put USD\n,Mid,Mid,Mid,,,Mid,Mid,Mid\n6M,10,-2,0.3,,6M,10,9.31,11.29", "")]
    [InlineData(",ATM,25 RR,25 BF,,,ATM,25C,25P\n6M,10,-2,0.3,,6M,10,9.31,11.29", "")]
    [InlineData("Term,ATM,25 RR,25 BF,Term,ATM,25 RR,25 BF\n1Y,7,1,0.2,6M,10,-2,0.3\n2Y,7,1,0.2,,,,", " map=expiry=5")]
    [InlineData("Term,ATM,25 RR,25 BF,,,\n6M,10,-2,0.3,,,\n,,,,,4.71,5.02", "")]
    [InlineData(",平价,,25D RR,,25D BF,\n,中价,价差,中价,价差,中价,价差\n6M,10,0.4,-2,0.3,0.3,0.2", " map=atm=平价")]
    [InlineData("Term,ATM,25 RR,25 BF\n,%,%,%\n6M,10,-2,0.3", "")]
    public void GridIsReadAmongWhatElseItsSheetHolds(string grid, string options) =>
        Assert.Equal(
            Rounded(files.Quotes(Fx, Conventions)), Rounded(files.Quotes(grid, Conventions + " forward=150 yield=0.04" + options)));

    [Theory]
    [InlineData("Term,ATM,Term,ATM\n6M,7,6M,10", "map expiry=1 or map expiry=3")]
    [InlineData("Term,Forward,ATM,ATM\n,,Mid,Mid\n6M,150,7,10", "another ATM")]
    [InlineData("Term,ATM,\n,Keski,Ero\n6M,10,0.4", "'Keski'")]
    [InlineData("expiry,spot,forward,atm\n3M,1.08,46.2,7%", "forward points")]
    [InlineData("expiry,spot,forward,atm\n3M,150,-140,7%", "forward points")]
    [InlineData("expiry,Fwd (pts),atm\n3M,46.2,7%", "forward points")]
    public void GridThatCouldBeMisreadIsRefused(string grid, string reason) =>
        Assert.Contains(reason, files.Quotes(grid, Conventions).Refusal);

    [Fact]
    public void MatrixIsNotReadSideways()
    {
        const string Sideways = "Days,90,100,110\n60,24,20,19\n120,23,21,20\n";

        Assert.Contains("expiries down and strikes across", files.Quotes(Sideways, "spot=100").Refusal);
        Assert.Equal(6, files.Quotes(Sideways, "spot=100 expiryUnit=days").Rows.Length);
    }

    [Fact]
    public void MatrixMayNotGiveAStrikeTwoVols() =>
        Assert.Contains("too far apart", files.Quotes(Matrix + "100,40,21\n", "spot=100").Refusal);

    [Fact]
    public void RowsOwnConventionWins() => Assert.Equal(
        files.Quotes(Fx, Conventions).Rows,
        files.Quotes(
            Fx.Replace("bf25", "bf25,delta_convention").Replace("0.3%", "0.3%,Spot premium-adjusted"),
            Conventions.Replace("SpotPremiumAdjusted", "forward")).Rows);

    private static double[] Rounded(Reading<Quote> reading) =>
        [.. reading.Rows.SelectMany(quote => new[] { quote.Expiry, quote.Forward, quote.Strike, quote.Vol }, (_, x) => Math.Round(x, 9))];
}
