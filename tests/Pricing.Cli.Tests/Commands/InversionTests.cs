namespace Pricing.Cli.Tests;

/// <summary><c>pricing implied-vol</c> and <c>pricing implied-correlation</c>.</summary>
public sealed class InversionTests : IDisposable
{
    private readonly Tool tool = new();

    [Theory]
    [InlineData("type=put expiry=2 rate=0.06 forward=60 strike=100 price=36.145378", 0.23999995952819)]
    [InlineData("type=put expiry=0.02 rate=0.01 forward=250 strike=150 price=2.8288828e-28", 0.32999999997022)]
    [InlineData("expiry=0.25 rate=0.08 spot=60 strike=65 price=2.1333684449162", 0.3)]
    [InlineData("expiry=0.5 forward=112.5 strike=100 price=12.5", 0)]
    public void VolsMatchIndependentValues(string row, double expected) =>
        Assert.Equal(expected, Run("implied-vol", row).Number("vol"), 1e-10);

    [Theory]
    [InlineData("price=4", "price is 4, but must be at least the discounted intrinsic value, 4.756147123")]
    [InlineData("price=39", "price is 39, but must be below the discounted forward, 38.04917698")]
    [InlineData("price=", "price is empty")]
    [InlineData("expiry=0", "expiry is 0, but must be positive")]
    [InlineData("strike=0", "strike is 0, but must be positive")]
    public void APriceWithoutAVolIsAnError(string change, string message)
    {
        var record = Run("implied-vol", "expiry=1 rate=0.05 forward=40 strike=35 price=7 " + change);
        Assert.Equal(("error", ""), (record["status"], record["vol"]));
        Assert.Contains(message, record["message"]);
    }

    [Theory]
    [InlineData("asset_1=CRUDE asset_2=SOUR", "correlation", "lookup")]
    [InlineData("asset_1=CRUDE asset_2=SOUR strike=8", "correlation", "bounded")]
    [InlineData("asset_1=CRUDE asset_2=SOUR strike=8", "correlation", "shared-vol")]
    [InlineData("asset_1=CRUDE asset_2=SOUR type=put", "correlation", "copula")]
    [InlineData("forward_1=-3 normal_vol_1=20 forward_2=4 normal_vol_2=15", "correlation", "atm")]
    [InlineData("asset_1=POWER asset_2=GAS asset_3=CARBON weight_3=-0.8 correlation_12=0.7 correlation_23=0.3", "correlation_13", "lookup")]
    public void APriceGivesBackItsCorrelation(string legs, string column, string method)
    {
        string[] options = ["--smiles", Tool.Sample("smiles.csv"), "--method", method];
        var row = "expiry=0.5 rate=0.03 " + legs;
        var price = Run("price", $"{row} {column}=0.4", options)["price"];
        Assert.Equal(0.4, Run("implied-correlation", $"{row} correlation=ignored price={price}", options).Number("correlation"), 1e-6);
    }

    [Fact]
    public void APriceWithNoRootStillGetsItsRange()
    {
        var record = Run("implied-correlation", "expiry=0.5 rate=0.02 forward_1=60 vol_1=0.2 forward_2=58 vol_2=0.25 price=9.4");
        Assert.Equal(("error", ""), (record["status"], record["correlation"]));
        Assert.Equal(2.1660199076831, record.Number("min_price"), 1e-9);
        Assert.Equal(8.4154914286809, record.Number("max_price"), 1e-9);
        Assert.Contains("price is 9.4, but must lie between", record["message"]);
    }

    [Theory]
    [InlineData("", "one leg")]
    [InlineData("forward_2=58 vol_2=0", "every correlation gives")]
    [InlineData(
        "forward_2=58 vol_2=0.2 forward_3=5 vol_3=0.2 correlation_12=0.5", "2 of correlation_12, correlation_13, correlation_23 are empty")]
    public void ARowWithoutOneUnknownIsAnError(string legs, string message) =>
        Assert.Contains(message, Run("implied-correlation", "expiry=1 strike=1 forward_1=60 vol_1=0.3 price=9 " + legs)["message"]);

    public void Dispose() => tool.Dispose();

    private Record Run(string command, string row, params string[] options) =>
        Assert.Single(Tool.Csv([command, tool.SaveRows(row), .. options]).Records);
}
