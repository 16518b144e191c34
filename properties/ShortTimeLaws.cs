namespace Pricing.Properties;

/// <summary>What Alòs and Coulon prove as the expiry shrinks, against exact Heston prices.</summary>
public class ShortTimeLaws
{
    private const double Short = 1e-5;

    private static Arbitrary<ModelDials> ClearOfThePole => ModelDials.Any.Filter(dials => IsClearOfThePole(dials.Heston));

    /// <summary>The vols differ at order T, so the prices differ at order T^(3/2): an eighth for a quarter of the time.</summary>
    [Law(50)]
    public Property AtTheMoneyEveryConventionConvergesToTheExactPriceAtOrderThreeHalves() => Prop.ForAll(ClearOfThePole, dials =>
    {
        var errors = Array.ConvertAll(
            [Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight],
            method => (Longer: AtmError(method, dials.Heston, 4e-4), Shorter: AtmError(method, dials.Heston, 1e-4)));

        // Where the leading term happens to vanish, the error is of higher order still.
        return (Math.Abs(errors[0].Longer) > 1e-6)
            .Implies(() => Assert.All(errors, error => Assert.Equal(8, error.Longer / error.Shorter, 0.5)));
    });

    [Law(50)]
    public Property TheAtmSkewTendsToTheVolCorrelationTimesTheVolsLoadingOverTwiceTheVol() => Prop.ForAll(ModelDials.Any, dials =>
    {
        var (model, leg) = (dials.Heston, dials.Heston.Legs[0]);
        var (vol, loading) = (leg.Scale * Math.Sqrt(dials.V0), leg.Scale * dials.Nu / 2);
        var limit = leg.VolCorrelation * loading / (2 * vol);
        Assert.Equal(limit, model.ShortTimeSkew(0, Short), 1e-12);
        Assert.Equal(limit, SmileOf(model, 0, Short).AtmSkew, 1e-3);
    });

    [Law(50)]
    public Property TheOptimalWeightFromTheSmilesTendsToThatFromTheModel() => Prop.ForAll(ModelDials.Any, dials =>
    {
        var model = dials.Heston;
        var fromSmiles = OptimalWeight.FromSmiles(SmileOf(model, 0, Short), SmileOf(model, 1, Short), model.Correlation[0, 1]);
        return IsClearOfThePole(model).Implies(() => Assert.Equal(model.OptimalWeight().Value, fromSmiles.Value, 5e-3));
    });

    /// <summary>The slope is linear in a. So unless a* is 0 or 1, those two keep their distance from it.</summary>
    [Law(50)]
    public Property TheSlopeOfImpliedCorrelationVanishesUnderTheOptimalWeightAlone() => Prop.ForAll(ModelDials.Any, dials =>
    {
        var model = dials.Heston;
        return (IsClearOfThePole(model) && model.Correlation[0, 1] > -0.99).Implies(() =>
        {
            var optimal = model.OptimalWeight().Value;
            Assert.Equal(0, CorrelationSlope(model, Method.Linear(optimal), Short), 2e-3);
            Assert.Equal(0, CorrelationSlope(model, Method.Optimal, Short), 2e-3);
            Assert.Equal(0, CorrelationSlope(model, Method.TwoWeight, Short), 2e-3);
            Assert.Equal(0, CorrelationSlope(model, optimal is > -1 and < 2 ? Method.Bounded : Method.Optimal, Short), 2e-3);
            foreach (var a in ((double[])[0, 1]).Where(a => Math.Abs(a - optimal) > 0.2))
            {
                var limit = CorrelationSlope(model, Method.Linear(a), Short);
                Assert.NotEqual(0, limit, 3e-3);
                Assert.Equal(1, CorrelationSlope(model, Method.Linear(a), 4 * Short) / limit, 0.05);
            }
        });
    });

    private static bool IsClearOfThePole(Model model)
    {
        var (x, y, correlation) = (model.Legs[0], model.Legs[1], model.Correlation[0, 1]);
        return Math.Abs((x.VolCorrelation * (x.Scale - (correlation * y.Scale))) - (y.VolCorrelation * (y.Scale - (correlation * x.Scale))))
            > 0.3;
    }

    private static Smile SmileOf(Model model, int leg, double expiry) =>
        model.SmileOf(
            leg,
            100,
            expiry,
            Enumerable.Range(-8, 17).Select(i => 100 * Math.Exp(i / 8.0 * model.Legs[leg].Scale * Math.Sqrt(model.Variance.V0 * expiry))));

    private static double AtmError(Method method, Model model, double expiry) =>
        method.Price(SpreadOption.Exchange(expiry), SmileOf(model, 0, expiry), SmileOf(model, 1, expiry), model.Correlation[0, 1]).Price
        - model.ExactPrice(SpreadOption.Exchange(expiry), [100, 100]);

    private static double CorrelationSlope(Model model, Method method, double expiry)
    {
        var (option, move) = (SpreadOption.Exchange(expiry), 0.02 * Math.Sqrt(model.Variance.V0 * expiry));
        var (x, y) = (SmileOf(model, 0, expiry), SmileOf(model, 1, expiry));
        return (Implied(100 * Math.Exp(move)) - Implied(100 * Math.Exp(-move))) / (2 * move);

        double Implied(double forwardY) =>
            method.ImplyCorrelation(option, x, y.WithForward(forwardY), model.ExactPrice(option, [100, forwardY])).Roots
            .MinBy(root => Math.Abs(root - model.Correlation[0, 1]));
    }
}
