using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Pricing.Models;

namespace Pricing.Tests;

public class DrawTests
{
    /// <summary>The known answers of Random123 for philox4x32-10.</summary>
    [Theory]
    [InlineData(0UL, 0UL, 0U, 0U, "6627e8d5 e169c58d bc57ac4c 9b00dbd8")]
    [InlineData(ulong.MaxValue, ulong.MaxValue, uint.MaxValue, uint.MaxValue, "408f276d 41c83b0e a20bc7c6 6d5451fd")]
    [InlineData(0x299f31d0a4093822UL, 0x85a308d3243f6a88UL, 0x13198a2eU, 0x03707344U, "d16cfe09 94fdcceb 5001e420 24126ea1")]
    public void PhiloxGivesItsKnownAnswers(ulong key, ulong counter, uint third, uint fourth, string expected)
    {
        Assert.Equal(expected, Block<OneLane>());
        Assert.Equal(expected, Block<VectorLanes>());
        Assert.Equal(expected, Block<WideLanes>());

        string Block<T>()
            where T : unmanaged, ILanes<T>
        {
            // The counter in question is the last of eight.
            var words = new double[32];
            Philox.BlocksInto<T>(key, unchecked(counter - 7), third, fourth, words);
            return string.Join(' ', words.Chunk(8).Select(word => $"{(uint)BitConverter.DoubleToUInt64Bits(word[7]):x8}"));
        }
    }

    [Fact]
    public void UniformsStayInsideTheUnitInterval()
    {
        Assert.Equal(Math.ScaleB(1, -33), Philox.Uniform(OneLane.FromBits(0xFFFFFFFF00000000)).First);
        Assert.Equal(1 - Math.ScaleB(1, -33), Philox.Uniform(OneLane.FromBits(uint.MaxValue)).First);
    }

    [Fact]
    public void DrawsAreIndependentStandardNormals()
    {
        double[] draws = Stream(seed: 5, stream: 0), sorted = [.. draws.Order()];
        var noise = 1 / Math.Sqrt(draws.Length);

        // Kolmogorov and Smirnov's statistic, at the 0.1% level.
        Assert.InRange(sorted.Select((x, i) => Math.Abs(Normal.CDF(0, 1, x) - ((i + 0.5) / sorted.Length))).Max(), 0, 1.95 * noise);
        Assert.Equal(3, draws.Average(x => x * x * x * x), 4 * Math.Sqrt(96) * noise);

        double[][] others =
        [
            Stream(seed: 6, stream: 0), Stream(seed: 5, stream: 1), Shifted(1), Shifted(Draws.Pairs), Shifted(2 * Draws.Pairs),
            Shifted(4 * Draws.Pairs),
        ];
        foreach (var other in others)
        {
            Assert.Equal(0, draws.Covariance(other), 4 * noise);
            Assert.Equal(0, draws.Select(x => x * x).Covariance(other.Select(x => x * x)), 8 * noise);
        }

        double[] Shifted(int lag) => [.. draws[lag..], .. draws[..lag]];
    }

    private static double[] Stream(long seed, int stream)
    {
        var store = new double[Draws.Room];
        return
        [
            .. Enumerable.Range(0, 1024)
            .SelectMany(index => new Draws(seed, firstPair: 0).Next<VectorLanes>(stream, index, store).ToArray())
        ];
    }
}
