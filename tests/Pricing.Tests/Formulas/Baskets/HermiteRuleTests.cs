using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

/// <summary>Derives the limits in <see cref="HermiteRule.All"/>: run it with a detailed logger to see them.</summary>
public class HermiteRuleTests
{
    private const int Triangles = 150_000;

    [Fact]
    public void EachRulesLimitIsJustBelowWhereItBeginsToErr()
    {
        var random = new Random(1);
        var samples = Enumerable.Range(0, Triangles).Select(_ => Draw(random))
            .Select(triangle => (Triangle: triangle, Frame: FrameOf(triangle)))
            .Select(each => (each.Triangle, each.Frame, Difficulty: each.Frame.Difficulty().First))
            .Where(each => each.Difficulty < 2 * HermiteRule.All[^1].MostDifficulty)
            .Select(
                each =>
                    (each.Triangle, each.Frame, each.Difficulty, Exact: each.Triangle.TimeValue(
                        TriangleWindows.Find<VectorLanes>(each.Triangle, false))))
            .OrderBy(each => each.Difficulty)
            .ToList();
        foreach (var (place, rule) in HermiteRule.All.Index())
        {
            var limit = samples.First(each => Error(each.Triangle, each.Frame, place, each.Exact) > HermiteRule.MostError).Difficulty;
            TestContext.Current.TestOutputHelper.WriteLine(
                $"{rule.Count} nodes: used up to {rule.MostDifficulty}, and first errs at {limit:G3}");
            Assert.InRange(rule.MostDifficulty, limit / 2, limit);
        }
    }

    [Theory]
    [InlineData(0.293444143828618, 0.2929384937942673, 0.020401904993450706, 1.8141426293088416, 3.261890522417885)]
    [InlineData(0.05731928728915823, 0.06314918448363858, 0.032864994448372396, 1.9563354734194307, 3.7550519585370927)]
    [InlineData(0.1744621658179878, 0.8219086452489294, 1.921346705569969, 0.023398849472037537, 3.650714546580929)]
    public void AWildTermBesideATameOneGetsEnoughNodes(double lone, double share, double toFirst, double toSecond, double between)
    {
        var triangle = new Triangle(lone, share, 1 - share, toFirst * toFirst, toSecond * toSecond, between);
        var price = QuickRule.TimeValue(triangle, allowance: 0);
        var exact = triangle.TimeValue(TriangleWindows.Find<VectorLanes>(triangle, false));
        Assert.Equal(exact, price, HermiteRule.MostError * triangle.Largest);
    }

    private static TriangleHermite<VectorLanes> FrameOf(Triangle triangle) => new(triangle.InEveryLane<VectorLanes>(), allowance: 0);

    private static double Error(Triangle triangle, TriangleHermite<VectorLanes> frame, int rule, double exact)
    {
        var mass = default(VectorLanes);
        TriangleBatch<VectorLanes>.NetMasses([frame], [rule], new(ref mass));
        return Math.Abs(triangle.Side * triangle.Lone * mass.First - exact) / triangle.Largest;
    }

    /// <summary>The terms' logs are three points in a plane, at distances from 0.02 to 2.</summary>
    private static Triangle Draw(Random random)
    {
        var toFirst = 0.02 * Math.Pow(100, random.NextDouble());
        var toSecond = 0.02 * Math.Pow(100, random.NextDouble());
        var between = toFirst * toFirst + toSecond * toSecond - 2 * toFirst * toSecond * Math.Cos(Math.PI * random.NextDouble());
        var share = random.NextDouble();
        var lone = Math.Exp(3 * (2 * random.NextDouble() - 1) * (share * toFirst + (1 - share) * toSecond));
        return new(lone, share, 1 - share, toFirst * toFirst, toSecond * toSecond, between);
    }
}
