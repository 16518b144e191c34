using MathNet.Numerics.Distributions;

namespace Pricing.Tests;

public sealed class HistoryScreenTests
{
    private static readonly DateOnly[] Dates = [.. Enumerable.Range(0, 250).Select(new DateOnly(2026, 1, 1).AddDays)];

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

    [Fact]
    public void SplitIsNamed()
    {
        Scale(first, 100.., 0.5);

        Assert.Matches("2026-04-11.*split", Assert.Single(Estimate().Warnings).ToString());
    }

    [Fact]
    public void DatesOutOfStepAreNamed()
    {
        second[1..].CopyTo(second, 0);

        Assert.Contains("a day early", Assert.Single(Estimate().Warnings).ToString());
    }

    private static void Scale(double[] prices, Range days, double factor)
    {
        foreach (ref var price in prices.AsSpan(days))
        {
            price *= factor;
        }
    }

    private CorrelationPosterior Estimate() =>
        CorrelationPosterior.FromHistories(PriceHistory.FromPrices(Dates, first), PriceHistory.FromPrices(Dates, second));
}
