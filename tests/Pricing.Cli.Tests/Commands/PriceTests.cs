using Pricing.MarketData;

namespace Pricing.Cli.Tests;

/// <summary>A book's columns, and what <c>pricing price</c> prints for them.</summary>
public sealed class PriceTests : IDisposable
{
    private const string Pair = "expiry=0.75 forward_1=84 vol_1=0.32 forward_2=80 vol_2=0.27 correlation=0.55";
    private const string Triple =
        "expiry=1 strike=3 forward_1=96 vol_1=0.48 weight_2=-2 forward_2=34 vol_2=0.52 weight_3=-0.37 forward_3=72 vol_3=0.4 "
            + "correlation_12=0.78 correlation_13=0.45 correlation_23=0.3";

    private readonly Tool tool = new();

    [Fact]
    public void AVanillaReachesTheKernelUnchanged()
    {
        var record = Price("type=put expiry=0.25 forward_1=8.78 vol_1=1.7248434694737482 strike=3.936182505879972");
        Assert.Equal(Black.Price(OptionType.Put, 8.78, 3.936182505879972, 1.7248434694737482, 0.25), record.Number("price"));
        Assert.Equal(("1", "ok"), (record["id"], record["status"]));
    }

    [Theory]
    [InlineData(Pair + " rate=0.03", 9.9368483955158)]
    [InlineData(Triple + " rate=3%", 9.8298251745379)]
    [InlineData("expiry=1.5 rate=0.03 strike=-14 forward_1=62 vol_1=0.34 forward_2=71 vol_2=48% correlation=0.9", 11.440279187194)]
    [InlineData(
        "expiry=1.25 rate=0.04 spot_1=52 yield_1=0.06 vol_1=0.28 spot_2=49 yield_2=0.015 vol_2=0.35 correlation=0.4", 7.5482405230687)]
    [InlineData("expiry=1 strike=-7 forward_1=-5 normal_vol_1=30 forward_2=2 normal_vol_2=40 correlation=0", 19.947114020071634)]
    public void PricesMatchIndependentValues(string row, double expected) => Assert.Equal(expected, Price(row).Number("price"), 1e-7);

    [Fact]
    public void ARowTakesNothingFromTheRowAbove()
    {
        string[] rows =
        [
            Pair, Pair + " correlation=0.1", Pair + " correlation=", Pair + " weight_2=-0.5", Pair + " forward_2= spot_2=78", Triple,
            Triple + " correlation_23=0.2", Triple + " correlation_12=0.7 correlation_13=x", Triple + " correlation_12=0.7",
            Triple + " correlation_23=", Triple + " weight_2=0 correlation_13=0.78", Triple + " weight_3=0",
        ];
        var alone = Array.ConvertAll(rows, row => AnswersTo(row)[0]);
        Assert.Equal(rows.Length, alone.Distinct().Count());
        Assert.Equal(alone, AnswersTo(rows));
        Assert.Equal(alone.Reverse(), AnswersTo([.. rows.Reverse()]));

        string[] AnswersTo(params string[] book) =>
            [.. Tool.Csv("price", tool.SaveRows(book)).Records.Select(record => $"{record["price"]} {record["message"]}")];
    }

    [Fact]
    public void DiscountingAndQuantityScaleThePrice()
    {
        var undiscounted = Price(Pair).Number("price");
        Assert.Equal(0.9 * undiscounted, Price(Pair + " discount_factor=0.9").Number("price"));
        Assert.Equal(Math.Exp(-0.1) * undiscounted, Price(Pair + " rate=0.05 payment=2").Number("price"), 1e-14);
        Assert.Equal(-250 * undiscounted, Price(Pair + " quantity=(250)").Number("value"));
        Assert.Equal(Price(Pair + " expiry=0.2")["price"], Price(Pair + " expiry=2027-03-15", "--as-of", "2027-01-01")["price"]);
    }

    [Theory]
    [InlineData("vol_1=28", "vol_1 is 28, but a bare vol must not be above 3. If it is in per cent, write 28% or 0.28")]
    [InlineData("vol_2=-0.1", "vol_2 is -0.1, but must not be negative")]
    [InlineData("vol_1=3.5", "if not, write 350%")]
    [InlineData("rate=0.95", "write 0.95% or 0.0095")]
    [InlineData("rate=3", "write 3% or 0.03")]
    [InlineData("rate=n/a", "rate is 'n/a', but must be a number")]
    [InlineData("expiry=180", "divide it by 365")]
    [InlineData("expiry=46465", "serial number for 2027-03-19")]
    [InlineData("expiry=2027-03-19", "needs --as-of")]
    [InlineData("expiry=-0.01", "expiry is -0.01, but must not be negative")]
    [InlineData("expiry=", "expiry is empty")]
    [InlineData("payment=0.5", "payment is 0.5, but must not be before the expiry")]
    [InlineData("type=collar", "type is 'collar', but must be call or put")]
    [InlineData("forward_2=0", "forward_2 is 0, but must be positive")]
    [InlineData("forward_2=", "forward_2 is empty")]
    [InlineData("vol_2=", "vol_2 is empty")]
    [InlineData("weight_3=-1", "leg 3 is half filled")]
    [InlineData("forward_4=5 vol_4=0.2", "leg 3 is empty")]
    [InlineData("spot_1=84", "spot_1 is 84, but must be empty when forward_1 is given")]
    [InlineData("yield_1=0.02", "needs spot_1")]
    [InlineData("normal_vol=20", "must be empty when a leg has a vol of its own")]
    [InlineData("vol_1= asset_1=OIL", "asset_1 is 'OIL', but no smiles were given")]
    [InlineData("forward_2= vol_2=", "strike is empty")]
    [InlineData("correlation=", "correlation is empty")]
    [InlineData("correlation=55", "add the % sign")]
    [InlineData("correlation_12=0.2", "must agree with correlation_12")]
    [InlineData("rate=0.05 discount_factor=0.5", "discount_factor is 0.5, but rate gives")]
    [InlineData("quantity=1e308", "must be finite")]
    [InlineData("forward_3=9 vol_3=0.2 correlation_12=0.9 correlation_13=0.9 correlation_23=-0.9", "correlation_23")]
    public void ABadRowNamesItsFaultAndSpoilsNoOther(string change, string message)
    {
        var outcome = Tool.Csv("price", tool.SaveRows(Pair, $"{Pair} {change}", Pair));
        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(["ok", "error", "ok"], outcome.Records.Select(record => record["status"]));
        Assert.Contains(message, outcome["2"]["message"]);
        Assert.Equal(("", ""), (outcome["2"]["price"], outcome["2"]["value"]));
    }

    [Theory]
    [InlineData("strik=5", "did you mean strike?")]
    [InlineData("quantitiy=5", "did you mean quantity?")]
    [InlineData("wieght_2=5", "did you mean weight_2?")]
    [InlineData("foward_3=5", "did you mean forward_3?")]
    [InlineData("Rate(cont.)=0.03", "did you mean rate?")]
    [InlineData("rate_pct=3", "did you mean rate?")]
    [InlineData("discount=0.9", "did you mean discount_factor?")]
    public void AMisspeltColumnIsRefused(string change, string message)
    {
        var outcome = Tool.Csv("price", tool.SaveRows($"{Pair} {change}"));
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void OtherColumnsAreListedOnceAndWarnOfNothing()
    {
        var outcome = Tool.Csv("price", tool.SaveRows(Pair + " note=x date=x expected=1 published_vol=1 quality=1 price=1 vol=1 trader=x"));
        Assert.Equal("ok", outcome["1"]["status"]);
        Assert.EndsWith(
            "ignored the unknown columns note, date, expected, published_vol, quality, price, vol, trader.",
            Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    [Fact]
    public void ALegOfZeroWeightDoesNotCount()
    {
        var pair = Price("expiry=1 strike=3 forward_1=96 vol_1=0.48 weight_2=-0.37 forward_2=72 vol_2=0.4 correlation=0.45", "--greeks");
        var padded = Price(Triple + " weight_2=0", "--greeks");
        Assert.Equal(
            ("joint", pair["price"], pair["delta_2"], pair["cross_gamma"]),
            (padded["method"], padded["price"], padded["delta_3"], padded["cross_gamma_13"]));
        Assert.Equal(("0", "0", ""), (padded["delta_2"], padded["cross_gamma_12"], padded["vol_2"]));
        Assert.Equal("shared-vol", Price(Triple)["method"]);
    }

    [Theory]
    [InlineData("delta_1", "spot_1", 52)]
    [InlineData("delta_2", "forward_2", 49)]
    [InlineData("vega_2", "vol_2", 0.35)]
    [InlineData("correlation_sensitivity", "correlation", 0.4)]
    public void GreeksAreSlopesOfThePrintedPrice(string greek, string input, double at)
    {
        const string Row =
            "expiry=1.25 payment=1.5 quantity=7 rate=0.04 strike=2 spot_1=52 yield_1=0.06 vol_1=0.28 forward_2=49 vol_2=0.35 "
                + "correlation=0.4";
        double PriceAt(double step) => Price(FormattableString.Invariant($"{Row} {input}={at + step}")).Number("price");
        Assert.Equal((PriceAt(1e-4) - PriceAt(-1e-4)) / 2e-4, Price(Row, "--greeks").Number(greek), 1e-5);
    }

    [Fact]
    public void ThetaHoldsTheSpotAndTheGapToPayment()
    {
        const string Row = "rate=0.04 strike=50 spot_1=52 yield_1=0.06 vol_1=0.28";
        var slope =
            (Price(Row + " expiry=1.0001 payment=1.5001").Number("price") - Price(Row + " expiry=0.9999 payment=1.4999").Number("price"))
                / 2e-4;
        Assert.Equal(-slope, Price(Row + " expiry=1 payment=1.5", "--greeks").Number("theta"), 1e-6);
    }

    [Fact]
    public void TotalsSumByAsset()
    {
        var book = tool.SaveRows(
            Pair + " quantity=3 asset_1=A asset_2=B",
            Pair + " quantity=-2 strike=5 asset_1=B asset_2=A",
            Pair + " quantity=4 asset_1=A asset_2=A");
        var rows = Tool.Csv("price", book, "--greeks").Records;
        var totals = Tool.Csv("price", book, "--greeks", "--totals").Records.ToDictionary(
            record => record["asset"] + record["other_asset"]);
        double Of(int row, string column) => rows[row].Number(column);

        Assert.Equal(["total", "A", "B", "AB", "AA"], totals.Keys);
        Assert.Equal(
            rows.Sum(row => row.Number("value")), Assert.Single(Tool.Csv("price", book, "--totals").Records).Number("value"), 1e-12);
        Assert.Equal((3 * Of(0, "theta")) - (2 * Of(1, "theta")) + (4 * Of(2, "theta")), totals["total"].Number("theta"), 1e-12);
        Assert.Equal((3 * Of(0, "delta_2")) - (2 * Of(1, "delta_1")), totals["B"].Number("delta"), 1e-12);
        Assert.Equal((3 * Of(0, "cross_gamma")) - (2 * Of(1, "cross_gamma")), totals["AB"].Number("cross_gamma"), 1e-12);
        Assert.Equal(
            (3 * Of(0, "gamma_1")) - (2 * Of(1, "gamma_2")) + (4 * (Of(2, "gamma_1") + Of(2, "gamma_2") + (2 * Of(2, "cross_gamma")))),
            totals["A"].Number("gamma"),
            1e-12);
    }

    [Fact]
    public void TotalsSayWhatTheyLeaveOut()
    {
        var outcome = Tool.Csv("price", tool.SaveRows(Pair, Pair + " vol_1=28"), "--totals", "--greeks");
        Assert.Single(outcome.Records);
        Assert.Equal((1, "error", ""), (outcome.ExitCode, outcome.Records[0]["status"], outcome.Records[0]["value"]));
        Assert.Contains("1 of 2 rows", outcome.Records[0]["message"]);
        Assert.Contains("row 2 (line 3): error: vol_1 is 28", outcome.Errors);
    }

    [Theory]
    [InlineData("atm")]
    [InlineData("lookup")]
    [InlineData("optimal")]
    [InlineData("bounded")]
    [InlineData("two-weight")]
    [InlineData("shared-vol")]
    [InlineData("copula")]
    public void TheToolPrintsWhatTheLibraryGives(string name)
    {
        var market = MarketFiles.Read(Tool.Sample("smiles.csv"));
        var row = Book.Open(Tool.Sample("book.csv"), market).First();
        var value = new Portfolio([row.Content.Value]).Price(market, MethodOptions.Named(name)).Positions[0];
        var valuation = value.Working;
        var record = Tool.Csv("price", Tool.Sample("book.csv"), "--smiles", Tool.Sample("smiles.csv"), "--method", name)[row.Id];
        double? Printed(string column) => record[column] == "" ? null : record.Number(column);

        Assert.Equal(name, record["method"]);
        Assert.Equal(value.Price, record.Number("price"));
        Assert.Equal((valuation.A, valuation.SpreadVol), (Printed("a"), Printed("spread_vol")));
        Assert.Equal(valuation.LookupStrikes, new[] { Printed("lookup_strike_1"), Printed("lookup_strike_2") }.OfType<double>());
        Assert.Equal(valuation.LegVols, new[] { Printed("vol_1"), Printed("vol_2") }.OfType<double>());
    }

    public void Dispose() => tool.Dispose();

    private Record Price(string row, params string[] options) => Assert.Single(Tool.Csv(["price", tool.SaveRows(row), .. options]).Records);
}
