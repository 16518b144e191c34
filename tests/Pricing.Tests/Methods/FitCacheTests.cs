using System.Collections.Concurrent;
using Pricing.Methods;

namespace Pricing.Tests;

public sealed class FitCacheTests
{
    private const int GenerationSize = 8;

    private readonly ConcurrentQueue<int> fitted = new();

    [Fact]
    public void AFitInUseOutlastsAnyNumberOfOthers()
    {
        var cache = NewCache(GenerationSize);
        for (var passing = 1; passing <= 10 * GenerationSize; passing++)
        {
            Assert.Equal("0", cache[0]);
            Assert.Equal($"{passing}", cache[passing]);
        }

        Assert.Distinct(fitted);
    }

    [Theory]
    [InlineData(GenerationSize, 1)]
    [InlineData(2 * GenerationSize, 2)]
    public void AnIdleFitIsKeptForOneGenerationButNotForTwo(int others, int timesFitted)
    {
        var cache = NewCache(GenerationSize);
        foreach (var key in Enumerable.Range(0, others + 1).Append(0))
        {
            Assert.Equal($"{key}", cache[key]);
        }

        Assert.Equal(timesFitted, fitted.Count(key => key == 0));
    }

    [Fact]
    public void ThreadsShareEachFit()
    {
        const int Keys = 1000;
        var cache = NewCache(Keys);
        Parallel.For(0, 20 * Keys, i => Assert.Equal($"{i % Keys}", cache[i % Keys]));
        Assert.Equal(Enumerable.Range(0, Keys), fitted.Order());
    }

    private FitCache<int, string> NewCache(int generationSize) => new(Fit, generationSize);

    private string Fit(int key)
    {
        fitted.Enqueue(key);
        return $"{key}";
    }
}
