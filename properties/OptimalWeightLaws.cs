namespace Pricing.Properties;

[Laws(300)]
public class OptimalWeightLaws
{
    /// <summary>Scales and correlations that differ between the legs, so that a*'s numerator is not zero by construction.</summary>
    internal sealed record Legs(Share First, Share Second, Lean Tilt, Lean Link)
    {
        public double ScaleX => 1.1 + First.Value;
        public double ScaleY => 0.2 + 0.8 * Second.Value;
        public double Strong => Math.CopySign(0.5 + 0.4 * Math.Abs(Tilt.Value), Tilt.Value);
        public double Weak => 0.4 * Tilt.Value * Second.Value;
        public double Rho => 0.9 * Link.Value;
    }

    [Property]
    internal void UncorrelatedAssetsGiveOne(Legs m) => HasWeight(1, m.ScaleX, m.ScaleY, m.Strong, m.Weak, 0);

    [Property]
    internal void EqualScales(Legs m) => HasWeight(1 / (1 - m.Rho), m.ScaleX, m.ScaleX, m.Strong, m.Weak, m.Rho);

    [Property]
    internal void EqualVolCorrelations(Legs m) => HasWeight(1 / (1 + m.Rho), m.ScaleX, m.ScaleY, m.Strong, m.Strong, m.Rho);

    [Property]
    internal void AnUnskewedY(Legs m) => HasWeight(m.ScaleX / (m.ScaleX - m.Rho * m.ScaleY), m.ScaleX, m.ScaleY, m.Strong, 0, m.Rho);

    [Property]
    internal void AnUnskewedX(Legs m) => HasWeight(m.ScaleX / (m.ScaleX - m.Rho * m.ScaleY), m.ScaleY, m.ScaleX, 0, m.Strong, m.Rho);

    [Property]
    internal void SkewsInProportionToTheVolCorrelationsGiveTheModelsWeight(Legs m, Share size)
    {
        var (factor, expected) = (0.02 + 0.2 * size.Value, OptimalWeight.FromModel(m.ScaleX, m.ScaleY, m.Strong, m.Weak, m.Rho).Value);
        Near(
            expected,
            OptimalWeight.FromSmiles(Line(m.ScaleX / 4, factor * m.Strong), Line(m.ScaleY / 4, factor * m.Weak), m.Rho).Value,
            1e-9 * expected * expected);
    }

    [Property]
    internal void ScalingBothSkewsChangesNothing(Legs m, Lean factor)
    {
        var expected = At(0.1);
        Near(expected, At(Math.CopySign(0.02, factor.Value) + 0.2 * factor.Value), 1e-9 * expected * expected);

        double At(double size) =>
            OptimalWeight.FromSmiles(Line(m.ScaleX / 4, size * m.Strong), Line(m.ScaleY / 4, size * m.Weak), m.Rho).Value;
    }

    [Property]
    internal void TheOneFactorFormulaWithOneVolOfVolIsTheSharedOne(Legs m, Share nu)
    {
        var (loading, expected) = (0.1 + nu.Value, OptimalWeight.FromModel(m.ScaleX, m.ScaleY, m.Strong, m.Weak, m.Rho).Value);
        Near(
            expected,
            OptimalWeight.FromOneFactor(m.ScaleX, m.ScaleY, m.Strong, m.Weak, loading * m.ScaleX, loading * m.ScaleY, m.Rho).Value,
            1e-10 * expected * expected);
    }

    [Property]
    internal void OnlyTheOptimalWeightsHaveNoGap(Legs m)
    {
        Smile x = Line(m.ScaleX / 4, m.Strong / 5), y = Line(m.ScaleY / 4, m.Weak / 5);
        Near(0, Method.Optimal.OptimalityGap(x, y, m.Rho), 1e-12);
        Near(0, Method.TwoWeight.OptimalityGap(x, y, m.Rho), 1e-12);
        var trueSlope = OptimalWeight.OneFactorSlope(x.AtmVol, y.AtmVol, m.Strong, m.Weak, 0.4 * x.AtmVol, 0.4 * y.AtmVol, m.Rho);
        Near(-trueSlope, Method.AtTheMoney.OptimalityGap(x, y, m.Rho), 1e-10);
    }

    [Property]
    internal void AtTheMoneyEveryConventionAgrees(Asset x, Asset y, Rho rho, Share time, Lean a)
    {
        var trade = new Trade(SpreadOption.Exchange(time.Value), x.Smile(time.Value, 100), y.Smile(time.Value, 100), rho.Value);
        Convention[] conventions =
        [
            Method.Lookup, Method.BoundedBetween(-9, 9), Method.Bounded, Method.TwoWeight, Method.Linear(5 * a.Value),
            Method.FromStrikes((f, g) => Math.Sqrt(f * g), (f, g) => f),
        ];
        var expected = Margrabe.Price(OptionType.Call, 100, 100, x.AtmVol, y.AtmVol, rho.Value, time.Value);
        Assert.All(conventions, convention => Near(expected, convention.Price(trade).Price, 1e-12));
    }

    /// <summary>
    /// The model has this a*, and the methods price with it: Margrabe's formula, at the vols that it reads from the model's smiles.
    /// </summary>
    private static void HasWeight(double a, double scaleX, double scaleY, double volCorrelationX, double volCorrelationY, double rho)
    {
        Near(a, OptimalWeight.FromModel(scaleX, scaleY, volCorrelationX, volCorrelationY, rho).Value, 1e-11);
        var x = Line(scaleX / 4, volCorrelationX / 10);
        var y = Line(scaleY / 4, volCorrelationY / 10).WithForward(103);
        foreach (var (method, weight) in new[]
        {
            (Method.Optimal, a), (Method.Bounded, Math.Clamp(a, -1, 2)), (Method.Lookup, 1), (Method.AtTheMoney, 0)
        })
        {
            var valuation = method.Price(SpreadOption.Exchange(0.1), x, y, rho);
            var distance = weight * Math.Log(1.03);
            Near(weight, valuation.A.Value, 1e-8);
            Near(Margrabe.Price(OptionType.Call, 100, 103, x.Vol(distance), y.Vol(-distance), rho, 0.1), valuation.Price, 1e-8);
            Assert.Equal(
                method == Method.Bounded && a > 2 + 1e-6, valuation.Warnings.Any(warning => warning.Kind == WarningKind.WeightBounded));
        }
    }

    private static Smile Line(double vol, double skew) => Smile.FromFunction(100, 0.1, k => Math.Max(vol + skew * k, 0));
}
