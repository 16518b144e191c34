namespace Pricing.Properties;

/// <summary>What Alòs and Coulon prove as the expiry shrinks, against exact Heston prices.</summary>
public class ShortTimeLaws
{
    private const double Short = 1e-5;

    private static Arbitrary<ModelDials> ClearOfThePole => ModelDials.Any.Filter(dials => IsClearOfThePole(dials.Heston));

    /// <summary>The vols differ at order T, so the prices differ at order T^(3/2): an eighth for a quarter of the time.</summary>
    [Law(50)]
    internal Property AtTheMoneyEveryConventionConvergesToTheExactPriceAtOrderThreeHalves() => Prop.ForAll(ClearOfThePole, dials =>
    {
        var errors = Array.ConvertAll(
            [Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight],
            method => (Longer: AtmError(method, dials.Heston, 4e-4), Shorter: AtmError(method, dials.Heston, 1e-4)));

        // Where the leading term happens to vanish, the error is of higher order still.
        return (Math.Abs(errors[0].Longer) > 1e-6)
            .Implies(() => Assert.All(errors, error => Assert.Equal(8, error.Longer / error.Shorter, 0.5)));
    });

    [Law(50)]
    internal Property TheAtmSkewTendsToTheVolCorrelationTimesTheVolsLoadingOverTwiceTheVol() => Prop.ForAll(ModelDials.Any, dials =>
    {
        var (model, leg) = (dials.Heston, dials.Heston.Legs[0]);
        var (vol, loading) = (leg.Scale * Math.Sqrt(dials.V0), leg.Scale * dials.Nu / 2);
        var limit = leg.VolCorrelation * loading / (2 * vol);
        Assert.Equal(limit, model.ShortTimeSkew(0, Short), 1e-12);
        Assert.Equal(limit, SmileOf(model, 0, Short).AtmSkew, 1e-3);
    });

    [Law(50)]
    internal Property TheOptimalWeightFromTheSmilesTendsToThatFromTheModel() => Prop.ForAll(ModelDials.Any, dials =>
    {
        var model = dials.Heston;
        var fromSmiles = OptimalWeight.FromSmiles(SmileOf(model, 0, Short), SmileOf(model, 1, Short), model.Correlation[0, 1]);
        return IsClearOfThePole(model).Implies(() => Assert.Equal(model.OptimalWeight().Value, fromSmiles.Value, 5e-3));
    });

    /// <summary>The slope is linear in a. So unless a* is 0 or 1, those two keep their distance from it.</summary>
    [Law(50)]
    internal Property TheSlopeOfImpliedCorrelationVanishesUnderTheOptimalWeightAlone() => Prop.ForAll(ModelDials.Any, dials =>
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

    [Law(50)]
    internal Property TheSpreadsCurvatureAndAConventionsGapTendToThoseOfExactPrices() => Prop.ForAll(ClearOfThePole, dials =>
    {
        var model = dials.Heston;
        var correlation = model.Correlation[0, 1];
        var skews = Math.Pow(model.Legs[0].VolCorrelation, 2) - Math.Pow(model.Legs[1].VolCorrelation, 2);
        return (Math.Abs(skews) > 0.1).Implies(() =>
        {
            var (longer, shorter) = (Errors(16e-4), Errors(1e-4));
            AtMost(shorter.Curvature, Math.Max(longer.Curvature / 4, 1e-3));
            AtMost(Math.Max(shorter.Curvature, shorter.Gap), 0.03);
        });

        // As shares of the curvature that the vol of vol gives a smile.
        (double Curvature, double Gap) Errors(double expiry)
        {
            var (option, x, y) = (SpreadOption.Exchange(expiry), SmileOf(model, 0, expiry), SmileOf(model, 1, expiry));
            var exact = Curvature(forward => model.ExactPrice(option, [100, forward]));
            var lookup = Curvature(forward => Method.Lookup.Price(option, x, y.WithForward(forward), correlation).Price);
            var unit = Math.Abs(exact) + Math.Abs(lookup) + dials.Nu * dials.Nu / (12 * Math.Pow(dials.V0, 1.5));
            return (
                Math.Abs(OptimalWeight.SpreadCurvature(x, y, correlation).Value - exact) / unit,
                Math.Abs(Method.Lookup.SecondOrderGap(x, y, correlation).Value - (lookup - exact)) / unit);

            double Curvature(Func<double, double> price)
            {
                var move = Math.Min(x.AtmVol, y.AtmVol) * Math.Sqrt(expiry) / 2;
                return (Vol(move) - 2 * Vol(0) + Vol(-move)) / (move * move);

                double Vol(double step) =>
                    Black.ImpliedVol(OptionType.Call, 100, 100 * Math.Exp(step), price(100 * Math.Exp(step)), expiry);
            }
        }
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
