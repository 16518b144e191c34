using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

public class LognormalBasketTests(ITestOutputHelper output)
{
    /// <summary>Set PRICING_SPREAD_CASES to a multiple of the usual number of cases for a longer run.</summary>
    private static int Multiple =>
        int.TryParse(Environment.GetEnvironmentVariable("PRICING_SPREAD_CASES"), out var multiple) ? multiple : 1;

    [Theory]
    [InlineData(2, 2, 0, 300, 1e-9)]
    [InlineData(2, 1, 0, 100, 1e-9)]
    [InlineData(2, 1, 1e-4, 100, 1e-9)]
    [InlineData(2, 1, 0.05, 200, 1e-9)]
    [InlineData(3, 3, 0, 6, 1e-9)]
    [InlineData(3, 2, 0, 4, 1e-9)]
    [InlineData(3, 1, 0, 50, 1e-9)]
    [InlineData(3, 1, 0.01, 2, 1e-9)]
    [InlineData(4, 2, 0, 4, 1e-6)]
    [InlineData(5, 2, 0, 4, 1e-6)]
    [InlineData(6, 1, 0, 20, 1e-6)]
    [InlineData(6, 2, 0, 4, 1e-6)]
    public void AgreesWithTheSlowOracle(int legs, int factors, double blur, int cases, double bound)
    {
        var isOneIntegral = legs == 2 || (factors == 1 && blur == 0);
        var worst = RandomBasket.Many(cases * Multiple, legs, factors, blur)
            .Max(basket =>
                Math.Abs(basket.Call() - (isOneIntegral ? basket.Oracle(1e-15, 100) : basket.Oracle(bound * 1e-4, 16))) / basket.Largest);
        output.WriteLine(
            FormattableString.Invariant(
                $"{legs} legs, {factors} factors, blur {blur}: worst error {worst:0.0e0} in {cases * Multiple} cases"));
        Assert.InRange(worst, 0, bound);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void ManyLegsOfFullRankAgreeWithAProductRule(int legs)
    {
        // The last leg carries most of the risk, so that few nodes do for the others.
        double[] amounts = [.. new[] { -14.0, 9, -12, -8, 6 }[..(legs - 1)], 100];
        double[] vols = [.. new[] { 0.25, 0.2, 0.15, 0.3, 0.2 }[..(legs - 1)], 0.4];
        double[] covariance = [.. vols.SelectMany((x, i) => vols.Select((y, j) => x * y * (i == j ? 1 : 0.3)))];
        var expected = new BasketOracle(amounts, 85, covariance, 0, 0).CallByProductRule(7);
        Assert.Equal(expected, LognormalBasket.Call(amounts, 85, covariance), 1e-6 * 100);
    }

    /// <summary>Here the outer integral is checked only against a draft.</summary>
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0.7)]
    public void FourMildLegsKeepEightDigits(double correlation)
    {
        double[] amounts = [-40, -25, -15, 100], vols = [0.2, 0.25, 0.15, 0.35];
        double[] covariance = [.. vols.SelectMany((x, i) => vols.Select((y, j) => x * y * (i == j ? 1 : correlation)))];
        var expected = new BasketOracle(amounts, 20, covariance, 0, 0).CallByProductRule(20);
        Assert.Equal(expected, LognormalBasket.Call(amounts, 20, covariance), 1e-7);
    }

    [Theory]
    [InlineData(2, 2, 0, 200, 1e-7)]
    [InlineData(2, 1, 0, 100, 1e-7)]
    [InlineData(2, 1, 0.02, 200, 1e-7)]
    [InlineData(3, 3, 0, 30, 1e-7)]
    [InlineData(3, 1, 0, 30, 1e-7)]
    [InlineData(4, 4, 0, 3, 1e-4)]
    public void DerivativesAgreeWithDifferences(int legs, int factors, double blur, int cases, double bound)
    {
        foreach (var basket in RandomBasket.Many(cases, legs, factors, blur, mostVol: 1.5))
        {
            var (_, gradient, hessian) = basket.Derivatives();
            var scale = Math.Max(hessian.Max(Math.Abs), 0.1 / (basket.Largest * Math.Sqrt(basket.Covariance.Max())));
            var step = Math.Min(1 / scale, Math.Abs(basket.Amounts[0]) * Math.Sqrt(basket.Covariance[0])) * (legs > 3 ? 0.04 : 1e-4);
            var bumps = Array.ConvertAll([-2, -1, 1, 2], (int k) => basket.Bumped(0, k * step).Derivatives());
            double Slope(Func<int, double> at) => (at(0) - 8 * at(1) + 8 * at(2) - at(3)) / (12 * step);

            Assert.Equal(Slope(k => bumps[k].Call), gradient[0], bound);
            Assert.All(Enumerable.Range(0, legs), leg => Assert.Equal(Slope(k => bumps[k].Gradient[leg]), hessian[leg], bound * scale));
        }
    }

    [Fact]
    public void AZeroAmountHasTheDerivativesOfASmallOne()
    {
        foreach (var basket in RandomBasket.Many(10, 3, 3, mostVol: 0.5))
        {
            var without = basket.Bumped(1, -basket.Amounts[1]) with { Strike = basket.Strike - basket.Amounts[1] };
            var (zero, small) = (without.Derivatives(), without.Bumped(1, 1e-9).Derivatives());
            Assert.Equal(small.Gradient[1], zero.Gradient[1], 1e-6);
            Assert.Equal(small.Hessian[4], zero.Hessian[4], 1e-5 * small.Hessian.Max());
        }
    }

    [Fact]
    public void ARisklessLegJoinsTheStrikeAndTwinsJoinEachOther()
    {
        var black = Black.Price(OptionType.Call, 100, 90, 0.3, 1);
        var greeks = Black.Greeks(OptionType.Call, 100, 90, 0.3, 1);
        var (call, gradient, hessian) = new RandomBasket([130, -30, -50], 40, [0.09, 0.09, 0, 0.09, 0.09, 0, 0, 0, 0]).Derivatives();
        Assert.Equal(black, call, 1e-12);
        Assert.Equal(greeks.Delta, gradient[1], 1e-14);
        Assert.Equal((100 * greeks.Delta - black) / 90, gradient[2], 1e-14);
        Assert.Equal(greeks.Gamma, hessian[1], 1e-14);
    }

    [Theory]
    [InlineData(1, -5, 185, 1)]
    [InlineData(-1, 5, 0, 0)]
    public void ACertainOutcomeIsWorthItsIntrinsicValue(double sign, double strike, double expected, double probability)
    {
        var (call, gradient, hessian) =
            (RandomBasket.Many(1, 3, 3).Single() with { Amounts = [sign * 50, sign * 60, sign * 70], Strike = strike }).Derivatives();
        Assert.Equal(expected, call);
        Assert.All(gradient, value => Assert.Equal(probability, value));
        Assert.All(hessian, value => Assert.Equal(0, value));
    }

    [Fact]
    public void ALooserToleranceIsRoughlyKept() => Assert.All(
        RandomBasket.Many(100, 3, 3),
        basket =>
            Assert.Equal(
                basket.Call(), LognormalBasket.Call(basket.Amounts, basket.Strike, basket.Covariance, 1e-6), 1e-5 * basket.Largest));

    [Fact]
    public void EveryLaneWidthGivesTheScalarBits()
    {
        TwoLegs[] options = [.. RandomBasket.Many(150, 2, 2).Concat(RandomBasket.Many(100, 2, 1, 0.05))
            .Select((basket, i) => i % 9 == 0 ? basket.AsTwoLegs() with { Strike = 0 } : basket.AsTwoLegs())];
        var (narrow, wide) = (new double[options.Length], new double[options.Length]);
        LognormalPair.Calls<VectorLanes>(options.InColumns(), narrow);
        LognormalPair.Calls<WideLanes>(options.InColumns(), wide);
        Assert.Equal(options.Select(option => LognormalPair.Call(option)), narrow);
        Assert.Equal(narrow, wide);
        foreach (var batch in options.Where(option => !option.IsVanilla).Chunk(TriangleBatch.Most))
        {
            Assert.Equal(QuickRule.Findings<VectorLanes>(batch), QuickRule.Findings<WideLanes>(batch));
            var alone = Array.ConvertAll(batch, option => QuickRule.Derivatives<VectorLanes>([option]));
            var together = QuickRule.Derivatives<VectorLanes>(batch);
            Assert.Equal(together, QuickRule.Derivatives<WideLanes>(batch));
            Assert.Equal(together, Enumerable.Range(0, alone[0].Length).SelectMany(entry => alone.Select(own => own[entry])));
        }
    }

    [Fact]
    public void ABatchOfAnyLengthGivesTheScalarBits()
    {
        TwoLegs[] all = [.. RandomBasket.Many(2 * TriangleBatch.Most + 2, 2, 2)
            .Select((basket, i) => i % 7 == 3 ? basket.AsTwoLegs() with { Strike = 0 } : basket.AsTwoLegs())];
        foreach (var options in Enumerable.Range(0, all.Length).Select(start => all[start..]))
        {
            var (narrow, wide) = (new double[options.Length + 1], new double[options.Length + 1]);
            LognormalPair.Calls<VectorLanes>(options.InColumns(), narrow.AsSpan(..^1));
            LognormalPair.Calls<WideLanes>(options.InColumns(), wide.AsSpan(..^1));
            Assert.Equal([.. options.Select(option => LognormalPair.Call(option)), 0], narrow);
            Assert.Equal(narrow, wide);
        }
    }

    [Fact]
    public void DerivativesThatComeWithThePricesLeaveTheirBitsAndHaveSixDigits()
    {
        var baskets = RandomBasket.Many(5000, 2, 2).Concat(RandomBasket.Many(5000, 2, 1, 0.1));
        foreach (var options in baskets.Select(basket => basket.AsTwoLegs()).Where(option => !option.IsVanilla).Chunk(TriangleBatch.Most))
        {
            double[] Room(int each) => new double[each * options.Length];
            double[] calls = Room(1), gradients = Room(2), hessians = Room(4), fullGradients = Room(2), fullHessians = Room(4);
            PairDerivatives.TryFind(options.InColumns(), gradients, hessians, calls);
            PairDerivatives.TryFind(options.InColumns(), fullGradients, fullHessians);

            Assert.Equal(options.Select(option => LognormalPair.Call(option)), calls);
            Assert.Equal(fullGradients, gradients, (full, quick) => Math.Abs(full - quick) < 1e-6);
            Assert.All(options.Index(), each => Assert.Equal(
                fullHessians[each.Index], hessians[each.Index], 1e-5 * (fullHessians[each.Index] + 1 / Math.Abs(each.Item.Amount1))));
        }
    }

    [Fact]
    public void TheQuickRuleAgreesWithTheGeneralOne()
    {
        var triangles = RandomBasket.Many(10_000 * Multiple, 2, 2).Concat(RandomBasket.Many(10_000 * Multiple, 2, 1, 0.1))
            .Select(basket => basket.AsTwoLegs()).Where(option => !option.IsVanilla).Select(option => option.ToTriangle());
        var worst = triangles.Max(Disagreement);
        output.WriteLine(FormattableString.Invariant($"2 legs, quick rule against general: worst gap {worst:0.0e0}"));
        Assert.InRange(worst, 0, 5e-10);
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e-6)]
    [InlineData(1e-4)]
    public void AnAllowanceIsUsedAndKept(double allowance)
    {
        var triangles = RandomBasket.Many(10_000 * Multiple, 2, 2).Concat(RandomBasket.Many(10_000 * Multiple, 2, 1, 0.1))
            .Select(basket => basket.AsTwoLegs()).Where(option => !option.IsVanilla).Select(option => option.ToTriangle());
        Assert.InRange(triangles.Max(triangle => Disagreement(triangle, allowance)), allowance / 1000, allowance);
    }

    [Fact]
    public void ATurningPointIsNotTakenForARoot()
    {
        // At these vols the first guess falls where the payoff turns, and Halley's step is tiny there.
        var triangles = MathNet.Numerics.Generate.LinearSpacedMap(
            2000, 0.1, 0.6, lone => new Triangle(lone, 0.16, 0.84, 0.0044, 16.6791, 17.2225));
        Assert.InRange(triangles.Max(Disagreement), 0, 5e-10);
    }

    [Fact]
    public void HermiteRulesIntegratePolynomialsExactly()
    {
        foreach (var count in new[] { 3, 8, 15, 32 })
        {
            var rule = new GaussHermite(count);
            var points = rule.Nodes.ToArray().Zip(rule.Weights.ToArray()).ToArray();
            Assert.Equal(1, points.Sum(point => point.Second), 1e-14);
            Assert.Equal(3, points.Sum(point => point.Second * Math.Pow(point.First, 4)), 1e-13);
        }
    }

    private static double Disagreement(Triangle triangle) => Disagreement(triangle, allowance: 0);

    private static double Disagreement(Triangle triangle, double allowance)
    {
        var largest = triangle.Largest;
        var quick = QuickRule.TimeValue(triangle, allowance * largest);
        return Math.Abs(quick - triangle.TimeValue(TriangleWindows.Find<VectorLanes>(triangle, withCurvatures: false))) / largest;
    }
}
