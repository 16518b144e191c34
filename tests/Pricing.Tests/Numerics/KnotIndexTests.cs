using Pricing.Smiles;

namespace Pricing.Tests;

public class KnotIndexTests
{
    public static TheoryData<double[]> Knots =>
    [
        new double[] { -0.3, 0.4 },
        new double[] { -1, -0.5, 0, 0.5, 1 },
        new double[] { -2, -2 + 1e-12, -2 + 2e-12, 0.1, 0.1 + 1e-9, 0.1 + 1e-8, 3 - 1e-13, 3 },
    ];

    [Theory]
    [MemberData(nameof(Knots))]
    public void ItFindsWhatASearchDoesOnAndBesideEveryKnot(double[] knots)
    {
        var index = new KnotIndex(knots);
        Assert.All(PointsAround(knots).Select(point => Math.Clamp(point, knots[0], knots[^1])), point =>
            Assert.Equal(Array.FindLastIndex(knots, knot => knot <= point), index.LastKnotUpTo(point)));
    }

    [Theory]
    [MemberData(nameof(Knots))]
    public void ACurveReadsManyPointsInPlaceWithTheBitsOfOne(double[] knots)
    {
        var curve = new CubicCurve(
            knots, Array.ConvertAll(knots, knot => 0.3 + 0.02 * knot * knot), Array.ConvertAll(knots, Math.Sin), expiry: 1);
        double[] points = [.. PointsAround(knots)];
        var expected = Array.ConvertAll(points, curve.Vol);
        curve.VolInto(points, points);
        Assert.Equal(expected, points);
    }

    private static IEnumerable<double> PointsAround(double[] knots) => knots
        .SelectMany(knot => new[] { Math.BitDecrement(knot), knot, Math.BitIncrement(knot) })
        .Concat(MathNet.Numerics.Generate.LinearSpaced(1001, knots[0] - 0.1, knots[^1] + 0.1));
}
