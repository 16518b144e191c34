using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace Pricing.Tests;

public sealed class ClosingLagTests
{
    private readonly Random random = new(11);

    [Theory]
    [InlineData(0.9, 0.25)]
    [InlineData(-0.7, 0.5)]
    public void ClosesThatAreHoursApartGiveTheWholeCorrelation(double correlation, double lag)
    {
        var posteriors = Posteriors(correlation, lag, trials: 200);

        Assert.Equal((1 - lag) * correlation, posteriors.Average(posterior => posterior.SampleCorrelation), 0.015);
        Assert.Equal(correlation, posteriors.Average(posterior => posterior.Median), 0.015);
        Assert.InRange(posteriors.Count(posterior => posterior.Lower < correlation && correlation < posterior.Upper), 180, 198);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    public void SoundHistoriesAreSeldomCorrected(double correlation) =>
        Assert.InRange(Posteriors(correlation, lag: 0, trials: 1000).Count(posterior => posterior.Warnings.Count > 0), 0, 10);

    [Fact]
    public void AGivenStepIsNotCorrected()
    {
        var (x, y) = Histories(0.9, lag: 0.25);

        var posterior = CorrelationPosterior.FromHistories(x, y, step: 1);

        Assert.Equal(posterior.SampleCorrelation, posterior.Median, 0.005);
        Assert.Matches("leg 2.*understates", Assert.Single(posterior.Warnings).ToString());
    }

    [Fact]
    public void TheCorrectionIsStored()
    {
        var (x, y) = Histories(0.9, lag: 0.25);
        var posterior = CorrelationPosterior.FromHistories(x, y);

        Assert.Equal(posterior.Median, JsonSerializer.Deserialize<CorrelationPosterior>(JsonSerializer.Serialize(posterior))!.Median);
    }

    private CorrelationPosterior[] Posteriors(double correlation, double lag, int trials) =>
    [
        .. Enumerable.Range(0, trials)
            .Select(_ => Histories(correlation, lag))
            .Select(pair => CorrelationPosterior.FromHistories(pair.X, pair.Y)),
    ];

    /// <summary>The second asset closes earlier, by the share <paramref name="lag"/> of a day's variance.</summary>
    private (PriceHistory X, PriceHistory Y) Histories(double correlation, double lag)
    {
        DateOnly[] dates = [.. Enumerable.Range(0, 250).Select(new DateOnly(2026, 1, 1).AddDays)];
        List<double> closesX = [], closesY = [];
        double x = 100, y = 100;
        while (closesX.Count < dates.Length)
        {
            Move(1 - lag);
            closesY.Add(y);
            Move(lag);
            closesX.Add(x);
        }

        return (PriceHistory.FromPrices(dates, closesX), PriceHistory.FromPrices(dates, closesY));

        void Move(double share)
        {
            var size = 0.015 * Math.Sqrt(share);
            double shared = Normal.Sample(random, 0, size), own = Normal.Sample(random, 0, size);
            x *= Math.Exp(shared);
            y *= Math.Exp(correlation * shared + Math.Sqrt(1 - correlation * correlation) * own);
        }
    }
}
