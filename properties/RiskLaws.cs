namespace Pricing.Properties;

/// <summary>
/// On hard markets, a price moves without jumps and its Greeks say how. A convention may break these only with a warning.
/// </summary>
[Laws(60)]
public class RiskLaws
{
    [Law(12)]
    internal void SmoothingIsContinuousInTheQuotes(NonEmptyArray<Lean> noise, Share size, Lean at)
    {
        var (points, vols) = new HardSmile(new(-0.8), size, Count: new(1), size).Quotes(0.3, 0.25);
        NotJump(Smoothed, 1e-5);

        double Smoothed(double move)
        {
            var noisy = vols.Select(
                (vol, i) => vol + 0.003 * (0.5 + move) * noise.Get[i % noise.Get.Length].Value * Math.Sin(i * i + 9 * move));
            return Smile.FromQuotes(100, 0.25, points.Select(k => 100 * Math.Exp(k)), noisy).Vol(0.2 * at.Value);
        }
    }

    [Law(40)]
    internal Property ThreeLegsHaveTrueGreeksToo(MethodName name, Pair pair, Asset third, byte choice)
    {
        var (method, leg, other) = (name.ToMethod(), choice % 3, (choice + 1) % 3);
        Smile[] smiles = [pair.X.Smile(pair.Expiry), pair.Y.Smile(pair.Expiry), third.Smile(pair.Expiry)];
        var option = SpreadOption.FromWeights(pair.Expiry, 10 + 10 * pair.Strike.Value, [1, -0.6, -0.3], pair.Type);
        var correlation = Correlation.FromUpperTriangle(0.3 + 0.4 * pair.Rho.Value, 0.4, 0.2);

        // The joint law has two legs, and a price with a warning promises nothing. Such cases do not count.
        var greeks = name == MethodName.Joint ? null : method.Greeks(new(option, smiles, correlation));
        if (greeks is { Warnings.Count: 0 })
        {
            const double Step = 0.02;
            Near((At(Step, 0) - At(-Step, 0)) / (2 * Step), greeks.Delta(leg), 1e-3);
            Near(
                (At(Step, Step) - At(Step, -Step) - At(-Step, Step) + At(-Step, -Step)) / (4 * Step * Step),
                greeks.CrossGamma(leg, other),
                5e-4);
            Near((At(0, 0, 1e-4) - At(0, 0, -1e-4)) / 2e-4, greeks.CorrelationSensitivity(leg, other), 1e-2);
        }

        return true.When(greeks is { Warnings.Count: 0 });

        double At(double own, double others, double closer = 0)
        {
            var moved = smiles.Select((smile, i) => smile.WithForward(smile.Forward + (i == leg ? own : i == other ? others : 0)));
            return method.Price(new(option, moved, correlation.With(leg, other, correlation[leg, other] + closer))).Price;
        }
    }

    [Law(40)]
    internal void OnFlatSmilesTheSkewSensitivityIsThatOfASmallTilt(MethodName name, Pair pair, bool hasQuotes)
    {
        const double Tilt = 1e-3;
        var (method, y) = (name.ToMethod(), Smile.Flat(95, pair.Expiry, pair.Y.AtmVol));
        var x = hasQuotes ? Tilted(0) : Smile.Flat(100, pair.Expiry, pair.X.AtmVol);
        var option = SpreadOption.Spread(pair.Expiry, 10 * pair.Strike.Value, pair.Type);
        var rho = 0.8 * pair.Rho.Value;

        // Near a*'s pole, a small tilt is lost in what counts as noise.
        if (Math.Abs(pair.X.AtmVol - rho * pair.Y.AtmVol) > 0.1 || method is not Convention)
        {
            // A vol without quotes is not worth a fit of the joint law, so a shared vol's formula stands in.
            var tilted = name == MethodName.Joint && !hasQuotes ? Method.SharedVol : method;
            var slope = (tilted.Price(option, Tilted(Tilt), y, rho).Price - tilted.Price(option, Tilted(-Tilt), y, rho).Price) / (2 * Tilt);
            Near(slope, method.Greeks(new(option, x, y, rho)).SkewSensitivity(0), 0.01 + 0.005 * Math.Abs(slope));
        }

        Smile Tilted(double tilt) =>
            Smile.FromQuotes(
                100, pair.Expiry, [100 * Math.Exp(-3), 100 * Math.Exp(3)], [pair.X.AtmVol - 3 * tilt, pair.X.AtmVol + 3 * tilt]);
    }

    [Property]
    internal void UnderTheCopulaASpreadAlwaysLosesAsItsLegsMoveTogether(HardMarket market) =>
        AtMost(Method.Copula.Greeks(market.Trade).CorrelationSensitivity(0, 1), 1e-4 * market.Deviation);

    [Property]
    internal void AWholeSmileMethodLeavesTheSpreadVarianceOfItsOwn(WholeSmile name, HardMarket market)
    {
        var greeks = name.ToMethod().Greeks((market with { Strike = new(0), Size = new(market.Size.Value / 3) }).Trade);
        AtMost(0.01, greeks.Gamma(0) * greeks.Price);
    }

    [Law(25)]
    internal void AWholeSmileMethodInvertsItsOwnPrice(WholeSmile name, HardMarket market)
    {
        var (method, trade) = (name.ToMethod(), market.Trade);
        var price = method.Price(trade).Price;
        var implied = method.ImplyCorrelation(trade, price, 0, 1).Correlation;
        Near(price, method.Price(trade.WithCorrelation(Correlation.FromPair(implied.Value))).Price, 1e-6 * market.Deviation);
    }
}
