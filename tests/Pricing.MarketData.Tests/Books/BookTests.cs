namespace Pricing.MarketData.Tests;

public sealed class BookTests : IDisposable
{
    private const string Plain = "asset_1=X forward_1=100 vol_1=0.3 strike=100 expiry=1";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void OpenGoesOnPastABadRowAndReadPortfolioDoesNot()
    {
        var path = files.Save("book.csv", "desk,expiry,strike,forward_1,vol_1\noil,1,90,100,0.2\n,1,high,100,0.2\ngas,1,80,100,0.2\n");
        var rows = Book.Open(path, new(), keep: ["desk"]).Select(row => (row.Line, row.Kept[0], row.Content.Fault?.Field));

        Assert.Equal([(2, "oil", null), (3, null, "strike"), (4, "gas", null)], rows);
        Assert.Equal(3, Assert.Throws<InputException>(() => Book.ReadPortfolio(path, new())).Line);
    }

    [Theory]
    [InlineData("payoff", "digtal")]
    [InlineData("style", "lookback")]
    [InlineData("exercise_type", "cash")]
    [InlineData("strip", "dialy")]
    public void AnUnknownWordIsAnErrorUntilItsColumnIsHidden(string column, string word)
    {
        var book = $"{Plain} {column}={word}";

        Assert.Matches($"^{column} is '{word}', but must be .* map {column}=", Price(book).Error);
        Assert.Equal(Price(Plain), Price(book, $"map={column}="));
    }

    [Fact]
    public void AContractOnAnAssetWithoutAnyIsIgnoredWithAWarning()
    {
        var row = Price(Plain + " contract_1=ISDA-2002");

        Assert.Equal(Price(Plain).Price, row.Price);
        Assert.Contains("contract_1 is ignored", row.Warnings);
    }

    [Theory]
    [InlineData("rtae", "0.04", "rate")]
    [InlineData("quantty", "5", "quantity")]
    [InlineData("sdie", "sell", "side")]
    [InlineData("Volume(bbl)", "5000", "quantity")]
    [InlineData("notional", "5000", "quantity")]
    [InlineData("action", "Sell", "side")]
    [InlineData("kind", "Put", "type")]
    [InlineData("instrument", "swap", "type")]
    [InlineData("product", "DigitalOption", "payoff")]
    [InlineData("trade_type", "lookback", "payoff")]
    [InlineData("product", "Asian", "average_start")]
    public void AColumnThatMayHoldATermIsRefusedUntilItIsSetAside(string name, string cell, string meant)
    {
        var book = $"{Plain} {name}={cell}";

        Assert.Contains($"'{name}' is unknown: did you mean {meant}?", Scratch.PricesIn(files.SaveRow(book)).Refusal);
        Assert.Equal(Price(Plain), Price(book, $"map={name}="));
    }

    [Theory]
    [InlineData("quantity=10 side=Sell", -10)]
    [InlineData("quantity=-10 side=short", -10)]
    [InlineData("quantity=10 B/S=B", 10)]
    [InlineData("quantity=-10 side=", -10)]
    [InlineData("side=sold", -1)]
    [InlineData("lots=-3 multiplier=100", -300)]
    [InlineData("lots=3 lot_size=100 buy_sell=S", -300)]
    [InlineData("quantity=3 multiplier=100", 300)]
    [InlineData("quantity=300 lots=3", 300)]
    [InlineData("quantity=300 lots=-3 multiplier=100", -300)]
    [InlineData("quantity=2 payoff_type=digital payout=250", 500)]
    [InlineData("quantity=2 payoff=vanilla style=E payout=", 2)]
    public void TheQuantityIsSignedAndScaled(string size, double quantity) =>
        Assert.Equal(quantity, Book.ReadPortfolio(files.SaveRow($"{Plain} {size}"), new()).Positions[0].Quantity);

    [Theory]
    [InlineData("quantity=-10 side=buy", "side is 'buy', but must be sell")]
    [InlineData("side=pay", "must be buy or sell")]
    [InlineData("side=n/a", "must be buy or sell")]
    [InlineData("lots=3", "multiplier is empty")]
    [InlineData("lots=3 multiplier=0", "must be positive")]
    [InlineData("quantity=30 lots=3 multiplier=100", "lots times multiplier, 300")]
    [InlineData("quantity=3000 lot_size=1000", "may count lots or units")]
    [InlineData("payout=100", "unless payoff is digital")]
    [InlineData("upper_barrier=120", "upper_barrier is 120")]
    [InlineData("barrier_1=80", "cannot be priced")]
    [InlineData("KO_level=80", "cannot be priced")]
    [InlineData("cap=15", "cannot be priced")]
    [InlineData("strike_2=110", "cannot be priced")]
    [InlineData("avg_start=2027-05 avg_end=2027-05 averaging=geometric", "averaging is 'geometric'")]
    [InlineData("avg_start=2027-05 avg_end=2027-05 style=geometric-asian", "cannot be priced")]
    [InlineData("average_type=arithmetic", "on a row with average_start")]
    public void TermsThatCannotBeHonouredAreAnError(string terms, string message) =>
        Assert.Contains(message, Price($"{Plain} {terms}", "asOf=2027-02-08").Error);

    [Fact]
    public void AColumnThatIsSetAsideCanStillBeKept()
    {
        var options = new ReadOptions().WithMap([new("side", "")]);
        using var book = Book.OpenFile(files.SaveRow($"{Plain} Side=pay"), new(), options, keep: ["side"]);

        Assert.Equal(["Side"], book.KeptColumns);
        Assert.Equal(["pay"], book.Rows().Single().Kept);
    }

    [Fact]
    public void ASpreadsheetsSerialNumberIsAnExpiryOnceTheDayIsKnown() => Assert.Equal(
        Price($"{Plain} expiry=2027-03-19", "asOf=2027-02-08").Price.Value, Price($"{Plain} expiry=46465", "asOf=2027-02-08").Price);

    [Fact]
    public void OtherHeadingsOfAWindowAndATypeAreRead() => Assert.Equal(
        Price($"{Plain} type=put average_start=2027-05 average_end=2027-06", "asOf=2027-02-08").Price.Value,
        Price($"{Plain} put_or_call=put averaging_start=2027-05 avg_end_date=2027-06 avg_type=arithmetic", "asOf=2027-02-08").Price);

    [Fact]
    public void ADesksLabelsAreHarmless()
    {
        const string Labels = "trader=AB trader_id=7 strip_id=S1 quality=sour site=Houston contract=ISDA-2002 asset=oil region=Asian "
            + "book=B1 broker=X counterparty=Y trade_date=2027-01-04 status=P settlement=C market_cap=9 capacity=5 avg_price=3 "
            + "payment_ccy=USD payment_terms=net30 strategy=hedge product=option mtm=4 delta=0.5 rho=1 rating=AA state=TX barrier=";

        Assert.Equal(Price(Plain), Price($"{Plain} {Labels}"));
    }

    [Fact]
    public void ARowThatStopsBeforeColumnsWhichOthersFillIsAnError()
    {
        const string Start = "expiry,forward_1,vol_1,strike,quantity,note\n1,100,0.3,90,-5,hedge\n";
        var rows = files.Prices(Start + "1,100,0.3,90\n1,100,0.3,90,,\n1,100,0.3,90,2\n").Rows;

        Assert.Contains("stops before 'quantity'", rows[1].Error);
        Assert.Equal([-5, 1, 2], rows.Where(row => row.Error is null).Select(row => Math.Round(row.Value.Value / row.Price.Value)));
    }

    [Theory]
    [InlineData("date")]
    [InlineData("trader")]
    [InlineData("days")]
    public void AColumnOfTheBooksOwnIsOnlyNoted(string column)
    {
        var reading = Scratch.PricesIn(files.SaveRow($"{Plain} {column}=1"));

        Assert.Equal([Price(Plain)], reading.Rows);
        Assert.Contains($"ignored the unknown column {column}", reading.Notes);
    }

    private PricedRow Price(string row, string settings = "") => Assert.Single(Scratch.PricesIn(files.SaveRow(row), settings).Rows);
}
