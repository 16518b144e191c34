using static Pricing.Properties.Laws;

namespace Pricing.Properties;

/// <summary>
/// On hard markets, a price moves without jumps and its Greeks say how. A convention may break these only with a warning.
/// </summary>
[Laws(60)]
public class RiskLaws
{
    private static readonly Func<double, Bump>[] Inputs =
    [
        size => new(ForwardX: size), size => new(ForwardY: size), size => new(Vol: size), size => new(Tilt: size),
        size => new(Quote: size), size => new(Correlation: size / 2), size => new(Time: size / 10),
    ];

    /// <summary>A jump stays its size as its interval is halved, while a smooth change vanishes.</summary>
    [Law(25)]
    public void AWholeSmilePriceHasNoJumps(WholeSmile name, HardMarket market, byte input) =>
        AtMost(
            SteepestStep(size => name.ToMethod().Price(market.Bumped(Inputs[input % Inputs.Length](size))).Price), 1e-4 * market.Deviation);

    [Law(12)]
    public void SmoothingIsContinuousInTheQuotes(NonEmptyArray<Lean> noise, Share size, Lean at)
    {
        var (points, vols) = new HardSmile(new(-0.8), size, Count: new(1), size).Quotes(0.3, 0.25);
        AtMost(SteepestStep(Smoothed), 1e-5);

        double Smoothed(double move)
        {
            var noisy = vols.Select(
                (vol, i) => vol + 0.003 * (0.5 + move) * noise.Get[i % noise.Get.Length].Value * Math.Sin(i * i + 9 * move));
            return Smile.FromQuotes(100, 0.25, points.Select(k => 100 * Math.Exp(k)), noisy).Vol(0.2 * at.Value);
        }
    }

    [Law(120)]
    public void FirstOrderGreeksAreTheSlopesOfThePrice(MethodName name, HardMarket market)
    {
        var (greeks, units) = (name.For(market.Trade).Greeks(market.Trade), market.Units);
        Assert.Equal(name.For(market.Trade).Price(market.Trade).Price, greeks.Price);
        Slope(greeks.Delta(0) * units.ForwardX, size => new(ForwardX: size));
        Slope(greeks.Delta(1) * units.ForwardY, size => new(ForwardY: size));
        Slope(greeks.Vega(0) * units.Vol, size => new(Vol: size));
        Slope(greeks.SkewSensitivity(0) * units.Tilt, size => new(Tilt: size));
        Slope(greeks.CorrelationSensitivity(0, 1) * units.Correlation, size => new(Correlation: size));
        Slope(-greeks.Theta * units.Time, size => new(Time: size));

        void Slope(double greek, Func<double, Bump> bump) =>
            AgreesWithBumps(
                name, greeks, greek, market, size => (Price(name, market, bump(size)) - Price(name, market, bump(-size))) / (2 * size));
    }

    [Law(120)]
    public void GammasAreTheCurvaturesOfThePrice(MethodName name, HardMarket market, Sticky sticky)
    {
        var greeks = name.For(market.Trade).Greeks(market.Trade, sticky);
        var square = market.Deviation * market.Deviation;
        AgreesWithBumps(name, greeks, greeks.Delta(0) * market.Deviation, market, size => (At(size, 0) - At(-size, 0)) / (2 * size));
        AgreesWithBumps(
            name, greeks, greeks.Gamma(0) * square, market, size => (At(size, 0) - 2 * At(0, 0) + At(-size, 0)) / (size * size));
        AgreesWithBumps(
            name, greeks, greeks.Gamma(1) * square, market, size => (At(0, size) - 2 * At(0, 0) + At(0, -size)) / (size * size));
        AgreesWithBumps(name, greeks, greeks.CrossGamma(0, 1) * square, market, size =>
            (At(size, size) - At(size, -size) - At(-size, size) + At(-size, -size)) / (4 * size * size));

        double At(double x, double y) => name.For(market.Trade).Price(market.Bumped(new(x, y), sticky)).Price;
    }

    [Law(40)]
    public void ThreeLegsHaveTrueGreeksToo(MethodName name, Pair pair, Asset third, byte choice)
    {
        var (method, leg, other) = (name.ForManyLegs(), choice % 3, (choice + 1) % 3);
        Smile[] smiles = [pair.X.Smile(pair.Expiry), pair.Y.Smile(pair.Expiry), third.Smile(pair.Expiry)];
        var option = SpreadOption.FromWeights(pair.Expiry, 10 + 10 * pair.Strike.Value, [1, -0.6, -0.3], pair.Type);
        var correlation = Correlation.FromUpperTriangle(0.3 + 0.4 * pair.Rho.Value, 0.4, 0.2);
        var greeks = method.Greeks(new(option, smiles, correlation));
        if (greeks.Warnings.Count == 0)
        {
            const double Step = 0.02;
            Near((At(Step, 0) - At(-Step, 0)) / (2 * Step), greeks.Delta(leg), 1e-3);
            Near(
                (At(Step, Step) - At(Step, -Step) - At(-Step, Step) + At(-Step, -Step)) / (4 * Step * Step),
                greeks.CrossGamma(leg, other),
                5e-4);
            Near((At(0, 0, 1e-4) - At(0, 0, -1e-4)) / 2e-4, greeks.CorrelationSensitivity(leg, other), 1e-2);
        }

        double At(double own, double others, double closer = 0)
        {
            var moved = smiles.Select((smile, i) => smile.WithForward(smile.Forward + (i == leg ? own : i == other ? others : 0)));
            return method.Price(new(option, moved, correlation.With(leg, other, correlation[leg, other] + closer))).Price;
        }
    }

    [Law(40)]
    public void OnFlatSmilesTheSkewSensitivityIsThatOfASmallTilt(MethodName name, Pair pair, bool hasQuotes)
    {
        const double Tilt = 1e-3;
        var (method, y) = (name.ToMethod(), Smile.Flat(95, pair.Expiry, pair.Y.AtmVol));
        var x = hasQuotes ? Tilted(0) : Smile.Flat(100, pair.Expiry, pair.X.AtmVol);
        var option = SpreadOption.Spread(pair.Expiry, 10 * pair.Strike.Value, pair.Type);
        var rho = 0.8 * pair.Rho.Value;

        // Near a*'s pole, a small tilt is lost in what counts as noise.
        if (Math.Abs(pair.X.AtmVol - rho * pair.Y.AtmVol) > 0.1 || method is not Convention)
        {
            var slope = (method.Price(option, Tilted(Tilt), y, rho).Price - method.Price(option, Tilted(-Tilt), y, rho).Price) / (2 * Tilt);
            Near(slope, method.Greeks(new(option, x, y, rho)).SkewSensitivity(0), 0.01 + 0.005 * Math.Abs(slope));
        }

        Smile Tilted(double tilt) =>
            Smile.FromQuotes(
                100, pair.Expiry, [100 * Math.Exp(-3), 100 * Math.Exp(3)], [pair.X.AtmVol - 3 * tilt, pair.X.AtmVol + 3 * tilt]);
    }

    [Law(150)]
    public void ASpreadLosesAsItsLegsMoveTogether(MethodName name, HardMarket market)
    {
        var greeks = name.For(market.Trade).Greeks(market.Trade);
        var isExcused = name != MethodName.Copula && greeks.Warnings.Any(warning => warning.Kind == WarningKind.UnsteadyRisk);
        Assert.True(isExcused || greeks.CorrelationSensitivity(0, 1) <= 1e-4 * market.Deviation, $"{greeks.CorrelationSensitivity(0, 1)}");
    }

    [Property]
    public void AWholeSmileMethodLeavesTheSpreadVarianceOfItsOwn(WholeSmile name, HardMarket market)
    {
        var greeks = name.ToMethod().Greeks((market with { Strike = new(0), Size = new(market.Size.Value / 3) }).Trade);
        AtMost(0.01, greeks.Gamma(0) * greeks.Price);
    }

    [Law(25)]
    public void AWholeSmileMethodInvertsItsOwnPrice(WholeSmile name, HardMarket market)
    {
        var (method, trade) = (name.ToMethod(), market.Trade);
        var price = method.Price(trade).Price;
        var implied = method.ImplyCorrelation(trade, price, 0, 1).Correlation;
        Near(price, method.Price(trade.WithCorrelation(Correlation.FromPair(implied.Value))).Price, 1e-6 * market.Deviation);
    }

    private static double Price(MethodName name, HardMarket market, Bump bump) => name.For(market.Trade).Price(market.Bumped(bump)).Price;

    /// <summary>
    /// A drawn smile has kinks in its quotes and its curvature, and a bump may cross one. So the Greek must lie, to within 1%, among
    /// the differences at three sizes. A convention that warns of its weights or its reading is excused.
    /// </summary>
    private static void AgreesWithBumps(MethodName name, Greeks greeks, double greek, HardMarket market, Func<double, double> difference)
    {
        if (name.ToMethod() is Convention && greeks.Warnings.Any(warning => warning.Kind != WarningKind.OutsideBounds))
        {
            return;
        }

        double[] differences = [difference(2e-4), difference(2e-3), difference(1e-2)];
        var tolerance = 0.01 * Math.Max(differences.Max(Math.Abs), 0.05 * market.Deviation);
        Assert.InRange(greek, differences.Min() - tolerance, differences.Max() + tolerance);
    }

    /// <summary>Closes in on the stretch of [−0.5, 0.5] where the function strays most from a line, and gives its rise there.</summary>
    private static double SteepestStep(Func<double, double> function)
    {
        var (start, width, rise) = (-0.5, 1.0, 0.0);
        for (var round = 0; round < 6; round++)
        {
            width /= 8;
            double[] values = [.. Enumerable.Range(0, 9).Select(i => function(start + i * width))];
            double[] rises = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
            var usual = rises.Order().ElementAt(4);
            (var oddest, rise) = rises.Index().MaxBy(step => Math.Abs(step.Item - usual));
            start += oddest * width;
        }

        return Math.Abs(rise);
    }
}
