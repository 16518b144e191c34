using MathNet.Numerics.Distributions;

namespace Pricing.Tests;

public sealed class HistoryScreenTests
{
    private static readonly DateOnly[] Dates = [.. Enumerable.Range(0, 250).Select(new DateOnly(2026, 1, 1).AddDays)];

    private static readonly DateOnly[] Weekdays =
        [.. Enumerable.Range(0, 400).Select(Dates[0].AddDays)
            .Where(date => date.DayOfWeek is > DayOfWeek.Sunday and < DayOfWeek.Saturday)];

    private readonly double[] first = new double[Dates.Length], second = new double[Dates.Length];

    public HistoryScreenTests()
    {
        var random = new Random(7);
        first[0] = second[0] = 100;
        for (var day = 1; day < Dates.Length; day++)
        {
            double shared = Normal.Sample(random, 0, 0.015), own = Normal.Sample(random, 0, 0.015);
            first[day] = first[day - 1] * Math.Exp(shared);
            second[day] = second[day - 1] * Math.Exp(0.8 * shared + 0.6 * own);
        }
    }

    [Fact]
    public void SoundHistoriesAndASharedCrashGiveNoWarning()
    {
        Assert.Empty(Estimate().Warnings);

        Scale(first, 100.., 0.6);
        Scale(second, 100.., 0.7);
        Assert.Empty(Estimate().Warnings);
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(0.01, 1)]
    [InlineData(1.4, 2)]
    public void BadPrintsAreLeftOutAndNamed(double factor, int days)
    {
        var sound = Estimate();
        Scale(second, 100..(100 + days), factor);

        Assert.Equal(sound.Median, Estimate().Median, 0.01);
        Assert.Contains("2026-04-11", Assert.Single(Estimate().Warnings).ToString());
    }

    [Theory]
    [InlineData(0.1, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 5)]
    [InlineData(0.8, 1)]
    [InlineData(3, 1)]
    public void ReturnsAcrossASplitAreLeftOutAndNamed(double factor, int step)
    {
        var sound = Estimate(step);
        Scale(first, 100.., factor);

        Assert.Equal(sound.Median, Estimate(step).Median, 0.01);
        Assert.Matches("leg 1.*2026-04-11.*as at a split", Assert.Single(Estimate(step).Warnings).ToString());
    }

    [Theory]
    [InlineData(0.8, 0.93, 1)]
    [InlineData(0.75, 1, 0.7)]
    [InlineData(0.5, 1, 0.3)]
    [InlineData(1.25, 1, 0)]
    public void RealLeapsAreKept(double own, double other, double shareUndone)
    {
        foreach (var (prices, factor) in new[] { (first, own), (second, other) })
        {
            Scale(prices, 100.., factor);
            Scale(prices, 102.., Math.Pow(factor, -shareUndone));
        }

        Assert.Equal(CorrelationPosterior.FromReturns(Returns(first), Returns(second)).Median, Estimate().Median, 1e-12);

        static double[] Returns(double[] prices) => [.. prices.Zip(prices.Skip(1), (start, end) => Math.Log(end / start))];
    }

    [Theory]
    [InlineData(-1, "a day early")]
    [InlineData(1, "a day late")]
    [InlineData(3, "3 days late")]
    public void DatesOutOfStepAreMovedAndNamed(int days, string told)
    {
        var shifted = PriceHistory.FromPrices(Dates.Select(date => date.AddDays(days)), second);

        var posterior = CorrelationPosterior.FromHistories(PriceHistory.FromPrices(Dates, first), shifted);

        Assert.Equal(Estimate().Median, posterior.Median, 1e-12);
        Assert.Contains($"leg 2's dates are {told}", Assert.Single(posterior.Warnings).ToString());
    }

    [Fact]
    public void AColumnThatSlippedARowIsMovedOverWeekendsToo()
    {
        var posterior = CorrelationPosterior.FromHistories(
            PriceHistory.FromPrices(Weekdays[..first.Length], first), PriceHistory.FromPrices(Weekdays[1..][..first.Length], second));

        Assert.Equal(Estimate().Median, posterior.Median, 0.01);
    }

    /// <summary>Returns over a weekend overlap on the dates as given, which could pass for closing hours.</summary>
    [Fact]
    public void WeekdaysFromAnotherTimeZoneAreMovedInEveryQuarter() => Assert.All(Enumerable.Range(0, 18), start =>
    {
        var days = (10 * start)..(10 * start + 65);
        var x = PriceHistory.FromPrices(Weekdays[days], first[days]);
        var y = PriceHistory.FromPrices(Weekdays[days], second[days]);
        var early = PriceHistory.FromPrices(Weekdays[days].Select(date => date.AddDays(-1)), second[days]);

        Assert.Equal(CorrelationPosterior.FromHistories(x, y).Median, CorrelationPosterior.FromHistories(x, early).Median);
    });

    private static void Scale(double[] prices, Range days, double factor)
    {
        foreach (ref var price in prices.AsSpan(days))
        {
            price *= factor;
        }
    }

    private CorrelationPosterior Estimate() =>
        CorrelationPosterior.FromHistories(PriceHistory.FromPrices(Dates, first), PriceHistory.FromPrices(Dates, second));

    private CorrelationPosterior Estimate(int step) =>
        CorrelationPosterior.FromHistories(PriceHistory.FromPrices(Dates, first), PriceHistory.FromPrices(Dates, second), step);
}
