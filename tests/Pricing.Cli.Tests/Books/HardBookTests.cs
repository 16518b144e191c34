namespace Pricing.Cli.Tests;

/// <summary>Small books, under Faults, on which a fit or a convention easily gives wrong risk.</summary>
public sealed class HardBookTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("shared-vol-jump", "shared-vol")]
    [InlineData("smoothing-jump", "copula")]
    [InlineData("smoothing-jump", "shared-vol")]
    public void InputsAMillionthApartGiveTheSamePrice(string folder, string method)
    {
        var prices = Column(Run(folder, method), "price");
        Assert.Equal(prices[0], prices[1], 1e-4 * prices[0]);
    }

    [Fact]
    public void SharedVolsVegaMovesSmoothlyWithTheCorrelation()
    {
        var rows = Run("shared-vol-greeks", "shared-vol");
        foreach (var vegas in Column(rows, "vega_1").Chunk(5))
        {
            Assert.All(Enumerable.Range(1, 3), i => Assert.Equal((vegas[i - 1] + vegas[i + 1]) / 2, vegas[i], 0.02 * vegas[i]));
        }

        Assert.All(Column(rows, "correlation_sensitivity"), sensitivity => Assert.True(sensitivity < 0));
    }

    [Fact]
    public void OnNoisyQuotesSharedVolsVegasStayWithinThoseOfTheLegsOwnOptions()
    {
        var row = Run("shared-vol-vega", "shared-vol");
        var vanillaVega = 100 * Math.Sqrt(0.3173 / (2 * Math.PI));
        Assert.All(["vega_1", "vega_2"], name => Assert.InRange(Column(row, name)[0], -vanillaVega, vanillaVega));
    }

    [Fact]
    public void SharedVolKeepsItsGammaNearTheMoney() =>
        Assert.All(Column(Run("shared-vol-no-gamma", "shared-vol"), "gamma_1"), gamma => Assert.InRange(gamma, 0.015, 0.035));

    [Fact]
    public void TheCopulasGammaAtAHighCorrelationIsThatOfADirectIntegration() =>
        Assert.Equal(0.0424, Column(Run("copula-gamma", "copula"), "gamma_1")[0], 5e-4);

    [Theory]
    [InlineData("lookup")]
    [InlineData("bounded")]
    [InlineData("shared-vol")]
    [InlineData("copula")]
    public void TheSkewSensitivityIsThatOfTiltingTheQuotes(string method)
    {
        const double Tilt = 1e-4;
        var rows = Run("skew-sensitivity", method);
        var slope = (rows["up"].Number("price") - rows["down"].Number("price")) / (2 * Tilt);
        Assert.Equal(slope, rows["base"].Number("skew_sensitivity_1"), 1e-4);
        Assert.Equal(2.611, slope, 1e-3);
    }

    [Theory]
    [InlineData("bounded-call-spread", "bounded", "arbitrage")]
    [InlineData("two-weight-call-spread", "two-weight", "arbitrage")]
    [InlineData("bounded-below-bound", "bounded", "below the least")]
    public void AConventionNamesItsArbitrageOnceAndAMethodWithout(string folder, string method, string words)
    {
        var message = Run(folder, method).Records.Select(row => row["message"]).First(message => message.Contains(words));
        Assert.Equal(message.IndexOf(words, StringComparison.Ordinal), message.LastIndexOf(words, StringComparison.Ordinal));
        Assert.Contains("use shared-vol", message);
    }

    [Fact]
    public void SharedVolInvertsAPriceThatItGave()
    {
        var price = Run("shared-vol-no-root", "shared-vol").Records[0]["price"];
        var lines = File.ReadAllLines(PathOf("shared-vol-no-root", "book.csv"));
        var book = tool.Save("book.csv", $"{lines[0]}\n{lines[1][..lines[1].LastIndexOf(',')]},{price}");
        var implied = Tool.Csv(
            "implied-correlation", book, "--smiles", PathOf("shared-vol-no-root", "smiles.csv"), "--method", "shared-vol");
        Assert.Equal(-0.08, implied.Records[0].Number("correlation"), 1e-6);
    }

    [Theory]
    [InlineData(0, "ok")]
    [InlineData(1, "warning")]
    public void APositionAtItsKinkSpoilsTheTotalGammaOnlyIfItIsHeld(int quantity, string status)
    {
        const string Exchange = "strike=0 forward_1=100 forward_2=100 vol_1=0.2 vol_2=0.2 correlation=0.5";
        var book = tool.SaveRows($"{Exchange} expiry=0 quantity={quantity}", $"{Exchange} expiry=1 quantity=1");
        var leg = Tool.Csv("price", book, "--greeks", "--totals").Records[1];
        Assert.Equal(status, leg["status"]);
        Assert.StartsWith(quantity == 0 ? "0.0198476" : "empty", leg["gamma"] is "" ? "empty" : leg["gamma"]);
    }

    private static string PathOf(string folder, string file) => Path.Join(AppContext.BaseDirectory, "Books", "Faults", folder, file);

    private static Outcome Run(string folder, string method) =>
        Tool.Csv("price", PathOf(folder, "book.csv"), "--smiles", PathOf(folder, "smiles.csv"), "--greeks", "--method", method);

    private static double[] Column(Outcome outcome, string name) => [.. outcome.Records.Select(row => row.Number(name))];
}
