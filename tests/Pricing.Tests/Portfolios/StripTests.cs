using Pricing.Portfolios;

namespace Pricing.Tests;

public class StripTests
{
    private static readonly Surface Power = Surface.FromSmiles([Markets.Skewed(80, 0.5, 0.15, 0.25), Markets.Skewed(90, 0.38, 0.08, 1)]);
    private static readonly Surface Gas = Surface.FromSmiles(
        [Markets.Skewed(35, 0.4, 0.1, 0.25), Markets.Skewed(36, 0.35, 0.06, 0.5), Markets.Skewed(38, 0.3, 0.05, 1)]);

    private static readonly SpreadOption[] Days =
    [
        .. Enumerable.Range(92, 274).Select(day => SpreadOption.FromWeights(day / 365.0, 4, [1, -2]))
    ];

    [Fact]
    public void TheTotalIsTheSumOfTheOptions()
    {
        double[] quantities = [.. Days.Select((_, i) => i % 7 - 1.0)], forwards = [.. Days.Select((_, i) => 70.0 + i % 24)];
        var strip = new Strip(Days, Power, Gas, 0.7).WithQuantities(quantities).WithForwards(0, forwards).WithRate(0.03);
        var both = Method.Bounded.GreeksStrip(strip, Sticky.Strike);
        var valuation = Method.Bounded.PriceStrip(strip);
        Assert.Equal(valuation, both.Valuation);
        var each = Days.Select(
            (day, i) =>
                Method.Bounded.Greeks(new(day, Power.At(day.Expiry, forwards[i]), Gas.At(day.Expiry), 0.7), Sticky.Strike)
                    .Discounted(0.03, day.Expiry)).ToArray();
        Assert.Equal(each.Select(greeks => greeks.Price), valuation.Prices.Select(price => price.Value));
        Assert.Equal(each.Zip(quantities, (greeks, quantity) => quantity * greeks.Price).Sum(), valuation.Value, 1e-8);
        Assert.Equal(
            each.Zip(quantities, (greeks, quantity) => quantity * greeks.CrossGamma(0, 1)).Sum(), both.Total.CrossGamma(0, 1), 1e-10);
    }

    [Fact]
    public void InterpolatingBetweenFitsStaysNearFittingEachOption()
    {
        var valuation = Method.SharedVol.PriceStrip(new(Days, Power, Gas, 0.7));
        foreach (var i in new[] { 3, 50, 101, 170, 260 })
        {
            var exact = Method.SharedVol.Price(Days[i], Power.At(Days[i].Expiry), Gas.At(Days[i].Expiry), 0.7).Price;
            Assert.Equal(exact, valuation.Prices[i].Value, 5e-4 * exact);
        }
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(270, true)]
    public void APortfoliosLongStripSharesItsFitsAndStaysNearItsOptions(int days, bool isOnGrid)
    {
        var today = new DateOnly(2027, 1, 1);
        var market = new Market(today).WithSurface("power", Power).WithSurface("gas", Gas)
            .WithCorrelation("power", "gas", 0.6, expiry: 0.25).WithCorrelation("power", "gas", 0.8, expiry: 1);
        Position Held(Schedule schedule) => new(new([new(1, "power"), new(-2, "gas")], strike: 4, schedule));
        var strip = Held(Schedule.Daily(today.AddDays(92), today.AddDays(91 + days), Pricing.Days.All));
        var each = new Portfolio(Enumerable.Range(92, days).Select(day => Held(today.AddDays(day))));
        var claims = new ClaimPricer(Method.SharedVol).Resolve(strip, market.State).Claims;
        var fits = claims.Select(claim => claim.Form).OfType<GridForm>().SelectMany(form => new[] { form.Early.Trade, form.Late.Trade })
            .DistinctBy(trade => (trade.Smiles[0].Curve, trade.Smiles[1].Curve, trade.Correlation));
        Assert.InRange(fits.Count(), isOnGrid ? 1 : 0, isOnGrid ? days / 10 : 0);

        var exact = each.Risk(market, Method.SharedVol).Totals();
        var whole = new Portfolio([strip]).Risk(market, Method.SharedVol).Totals();
        Assert.Equal(1, whole.Value / exact.Value, isOnGrid ? 2e-4 : 1e-12);
        Assert.Equal(1, whole.Buckets[0].Delta / exact.Buckets[0].Delta, 1e-3);
        Assert.Equal(1, whole.Buckets[0].Vega / exact.Buckets[0].Vega, 1e-3);
        Assert.Equal(1, whole.Theta.Value / exact.Theta.Value, 2e-3);
    }

    [Fact]
    public void ABadOptionIsCountedAndTheRestAreSummed()
    {
        var valuation = Method.Lookup.PriceStrip(
            new([Days[0], Days[0].WithExpiry(3)], Power, Gas, 0.7));
        Assert.Equal((1, valuation.Prices[0].Value), (valuation.Errors, valuation.Value));
        Assert.Contains("expiry is 3", valuation.Prices[1].Fault.Message);
    }

    [Fact]
    public void AStripCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => Method.Lookup.PriceStrip(new(Days, Power, Gas, 0.7), run: new(cancellation: new(canceled: true))));
}
