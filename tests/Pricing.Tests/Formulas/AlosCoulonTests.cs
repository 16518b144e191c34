using Pricing.Formulas;

namespace Pricing.Tests;

/// <summary>The examples beside the paper's formulas, and that every way to price an exchange option gives their answer.</summary>
public class AlosCoulonTests
{
    private const double Rho = 0.5, Expiry = 0.25;

    private static readonly Smile X = Smile.FromFunction(100, Expiry, k => 0.3 - 0.15 * k);
    private static readonly Smile Y = Smile.FromFunction(90, Expiry, k => 0.2 + 0.12 * k);

    [Fact]
    public void EachFormulaGivesItsExample()
    {
        var terms = AlosCoulon.OptimalWeight<OneLane>(volX: 0.3, volY: 0.2, skewX: -0.15, skewY: 0.12, Rho);
        var a = AlosCoulon.Bounded(terms.Value(noise: 0), -1, 2);
        Assert.Equal([-0.069, -0.036, 1.917], Rounded(3, terms.Numerator.First, terms.Denominator.First, a.First));
        Assert.Equal(2, AlosCoulon.Bounded<OneLane>(6.25, -1, 2).First);

        var points = AlosCoulon.LookupPoints(a, forwardX: 100, forwardY: 90);
        var (pointX, pointY) = (points.X.First, points.Y.First);
        var (volX, volY) = (X.Vol(pointX), Y.Vol(pointY));
        Assert.Equal([-0.2019, 0.2019, 0.3303, 0.2242], Rounded(4, pointX, pointY, volX, volY));
        Assert.Equal([81.71, 110.14], Rounded(2, 100 * Math.Exp(pointX), 90 * Math.Exp(pointY)));
        Assert.Equal(0.2921, AlosCoulon.SpreadVol<OneLane>(volX, volY, Rho).First, 4);

        var price = 0.0;
        AlosCoulon.Price<OneLane>([0], [100], [90], [volX], [volY], [Rho], [Expiry], new(ref price));
        Assert.Equal(11.91, price, 2);
    }

    [Fact]
    public void OnePriceABookAndASpanAllGiveTheExample()
    {
        var trade = new Trade(SpreadOption.Exchange(Expiry), X, Y, Rho);
        var valuation = Method.Bounded.Price(trade);
        var inSpan = new double[1];
        Method.Bounded.ExchangeInto([OptionType.Call], [100], [90], X, Y, Rho, Expiry, inSpan, new Status[1]);

        Assert.Equal([1.92, 81.71, 110.14, 11.91], Rounded(2, [valuation.A.Value, .. valuation.LookupStrikes, valuation.Price]));
        Assert.Equal(valuation.Price, inSpan[0]);
        Assert.Equal(valuation, Method.Bounded.PriceAll([trade, trade])[1].Value);
    }

    [Fact]
    public void TheWeightForMoreLegsIsThePapersBesideANegligibleLeg()
    {
        var option = SpreadOption.FromWeights(Expiry, 0, [1, -1, -1e-9]);
        var trade = new Trade(option, [X, Y, Smile.Flat(90, Expiry, 0.2)], Correlation.FromUpperTriangle([Rho, 0, 0]));
        Assert.Equal(23.0 / 12, Method.Optimal.Price(trade).A.Value, 1e-7);
    }

    private static double[] Rounded(int digits, params double[] values) => Array.ConvertAll(values, value => Math.Round(value, digits));
}
