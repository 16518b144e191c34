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
    [InlineData("rtae", "rate")]
    [InlineData("quantty", "quantity")]
    [InlineData("contrct_1", "contract_1")]
    public void ASlipInAColumnsNameWarnsOnEveryRow(string typed, string meant) =>
        Assert.Contains($"did you mean {meant}?", Price($"{Plain} {typed}=1").Warnings);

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
