using MathNet.Numerics.Distributions;

namespace Pricing.Tests;

public class CorrelationPosteriorTests
{
    private static readonly DateOnly Start = new(2024, 1, 1);

    [Theory]
    [InlineData(0.0, 6, 0, 1)]
    [InlineData(0.9, 12, 0, 1)]
    [InlineData(-0.6, 60, 0, 1)]
    [InlineData(0.99, 250, 0, 1)]
    [InlineData(0.8, 500, 0.55, 1)]
    [InlineData(0.8, 250, 0, 5)]
    [InlineData(0.8, 500, 0.55, 5)]
    [InlineData(0.5, 250, 0, 21)]
    public void IntervalCoversTheTruthNineteenTimesInTwenty(double correlation, int returns, double volOfVol, int step)
    {
        const int Trials = 1000;
        var random = new Random(returns);
        int covered = Enumerable.Range(0, Trials).Select(_ => Simulated(random, correlation, returns, volOfVol, step))
            .Count(posterior => posterior.Lower <= correlation && correlation <= posterior.Upper);

        TestContext.Current.TestOutputHelper.WriteLine($"covered {covered} of {Trials}");
        Assert.InRange(covered, 0.925 * Trials, 0.975 * Trials);
    }

    [Fact]
    public void FatTailsWidenTheInterval() =>
        Assert.InRange(Simulated(new Random(3), 0.8, 2000, 0.55).EffectiveObservations, 200, 1200);

    [Fact]
    public void ChanceOfTheWrongSignIsStudentsPValue()
    {
        var posterior = CorrelationPosterior.FromReturns([1, 2, 3, 4, 5, 6, 7, 8], [2, 1, 4, 3, 7, 8, 5, 6]);
        double r = posterior.SampleCorrelation, freedom = posterior.EffectiveObservations - 2;

        Assert.Equal(32.0 / 42, r, 1e-14);
        Assert.Equal(0, posterior.Quantile(StudentT.CDF(0, 1, freedom, -r * Math.Sqrt(freedom / (1 - r * r)))), 1e-6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-3)]
    public void ProportionalReturnsArePerfectlyCorrelated(double factor)
    {
        double[] returns = [0.01, -0.02, 0.005, 0.03, -0.01];
        var posterior = CorrelationPosterior.FromReturns(returns, returns.Select(value => factor * value));
        Assert.All([posterior.Lower, posterior.Median, posterior.Upper], value => Assert.Equal(Math.Sign(factor), value, 1e-9));
    }

    [Fact]
    public void UselessReturnsAreRefused()
    {
        Assert.Contains(
            "at least 4", Assert.Throws<FaultException>(() => CorrelationPosterior.FromReturns([1, 2, 3], [1, 3, 2])).Message);
        Assert.Contains(
            "second asset", Assert.Throws<FaultException>(() => CorrelationPosterior.FromReturns([1, 2, 3, 4], [1, 1, 1, 1])).Message);
    }

    [Fact]
    public void ReturnsSpanTheSameDates()
    {
        var x = History(1, 2, 4, 8, 16, 32, 64);
        var y = PriceHistory.FromPrices(x.Dates.RemoveAt(3).Reverse(), [729, 243, 81, 9, 3, 1]);
        var returns = PairedReturns.FromHistories(x, y, step: 2);

        Assert.Equal([2, 3, 3, 2], returns.X.Select(value => Math.Round(value / Math.Log(2), 9)));
        Assert.Equal([2, 3, 3, 2], returns.Y.Select(value => Math.Round(value / Math.Log(3), 9)));
    }

    [Theory]
    [InlineData(1, 2, 4)]
    [InlineData(2, 3, 2)]
    public void ReturnsAcrossANegativePriceAreLeftOut(int step, int leftOut, int kept)
    {
        var returns = PairedReturns.FromHistories(History(5, 6, 7, -3, 8, 9, 8), History(1, 2, 3, 4, 5, 6, 7), step);

        Assert.Equal((leftOut, kept), (returns.LeftOut, returns.X.Length));
        Assert.Equal([Start.AddDays(3)], returns.NonPositiveDates);
    }

    [Fact]
    public void BetweenIncludesBothEnds() =>
        Assert.Equal([2.0, 3, 4], History(1, 2, 3, 4, 5).Between(Start.AddDays(1), Start.AddDays(3)).Prices);

    [Fact]
    public void FallingPriceTakesItsIntervalFromTheEnds()
    {
        var posterior = Simulated(new Random(1), 0.6, 100, 0);
        var interval = posterior.Price(Method.Bounded, SpreadOption.Exchange(1), Smile.Flat(100, 1, 0.3), Smile.Flat(95, 1, 0.2));
        double At(double correlation) => Margrabe.Price(OptionType.Call, 100, 95, 0.3, 0.2, correlation, 1);

        Assert.Equal(At(posterior.Upper), interval.Lower, 1e-8);
        Assert.Equal(At(posterior.Median), interval.Median, 1e-8);
        Assert.Equal(At(posterior.Lower), interval.Upper, 1e-8);
    }

    [Fact]
    public void PriceThatJumpsStillLiesInItsIntervalNineteenTimesInTwenty()
    {
        // With these skews a* has its pole at a correlation of -0.5, where the bounded price jumps up.
        var x = Smile.FromFunction(100, 0.5, k => Math.Max(0.05, 0.3 - 0.35 * k));
        var y = Smile.FromFunction(120, 0.5, k => Math.Max(0.05, 0.2 - 0.4 * k));
        var (option, posterior) = (SpreadOption.Exchange(0.5), Simulated(new Random(5), -0.5, 3000, 0));
        var interval = posterior.Price(Method.Bounded, option, x, y);
        double At(double correlation) => Method.Bounded.Price(option, x, y, correlation).Price;

        Assert.True(At(posterior.Upper) > At(posterior.Lower), "The price should not be falling in the correlation.");
        int inside = Enumerable.Range(0, 1000)
            .Select(i => At(posterior.Quantile((i + 0.5) / 1000)))
            .Count(price => price >= interval.Lower && price <= interval.Upper);
        Assert.InRange(inside, 940, 960);
    }

    private static PriceHistory History(params double[] prices) =>
        PriceHistory.FromPrices(prices.Select((_, i) => Start.AddDays(i)), prices);

    /// <summary>Two histories that share one wandering vol, whose log has the given standard deviation.</summary>
    private static CorrelationPosterior Simulated(Random random, double correlation, int returns, double volOfVol, int step = 1)
    {
        double[] x = new double[returns + 1], y = new double[returns + 1];
        (x[0], y[0]) = (100, 40);
        double Draw() => Normal.Sample(random, 0, 1);
        double logVol = volOfVol * Draw();
        for (int i = 1; i <= returns; i++)
        {
            logVol = 0.8 * logVol + 0.6 * volOfVol * Draw();
            double vol = 0.01 * Math.Exp(logVol), shared = Draw();
            x[i] = x[i - 1] * Math.Exp(0.001 + vol * shared);
            y[i] = y[i - 1] * Math.Exp(2 * vol * (correlation * shared + Math.Sqrt(1 - correlation * correlation) * Draw()));
        }

        return CorrelationPosterior.FromHistories(History(x), History(y), step);
    }
}
