using Pricing.Options;
using static System.FormattableString;

namespace Pricing.Methods.Joint;

/// <summary>All that a joint law is made from.</summary>
/// <param name="X">The first leg.</param>
/// <param name="Y">The second.</param>
/// <param name="Expiry">The option's. If that is before the legs', see <see cref="Ageing"/>.</param>
/// <param name="Correlation">That of the scenarios that the law starts from.</param>
/// <param name="Held">Any dependence that marks have set.</param>
internal readonly record struct LawInputs(JointLeg X, JointLeg Y, double Expiry, double Correlation, Dependence? Held)
{
    public JointLeg[] Legs => [X, Y];
}

/// <summary>One distribution of two legs over their forwards, which serves any forwards, weights and strike.</summary>
internal sealed class JointLaw
{
    private readonly Solution solution;

    /// <summary>The law that reprices two smiles, under any dependence that marks have set.</summary>
    public JointLaw(LawInputs inputs)
        : this(inputs, near: null)
    {
    }

    private JointLaw(LawInputs inputs, Solution? near)
    {
        Inputs = inputs;
        var legs = inputs.Legs;
        var correlation = inputs.Held is null ? JointPrior.Attainable(inputs.Correlation, inputs.X, inputs.Y) : inputs.Correlation;
        var prior = JointPrior.Of(legs, correlation, inputs.Held?.Roughness ?? 0);
        var targets = SmileTargets.Of(prior, legs);
        var fit = near is { } known ? new Reweighting(targets, inputs.Held, known) : new(targets, inputs.Held);
        solution = fit.Solution;
        var timeLeft = inputs.Expiry / inputs.X.Expiry;
        (var scenarios, Weights) = timeLeft == 1 ? (prior, fit.Weights) : Ageing.Of(prior, fit.Weights, timeLeft);
        Scenarios = scenarios.Centred(Weights);

        // A nudged law serves only for slopes.
        Residuals = near is null ? SmileTargets.Residuals(targets, legs, fit.Weights) : [];
        Warnings = near is null ? [.. FindWarnings(SmileTargets.Strain(targets, legs, fit.Weights))] : [];
    }

    public LawInputs Inputs { get; }

    public Scenarios Scenarios { get; }

    public double[] Weights { get; }

    /// <summary>To first order, and on forwards of 1.</summary>
    public FitResidual[] Residuals { get; }

    public double RmsError => Math.Sqrt(Residuals.Average(residual => residual.VolError * residual.VolError));

    public bool HasConverged => solution.HasConverged;

    public Warning[] Warnings { get; }

    /// <summary>The law of inputs that are a very small step from its own, to first order.</summary>
    public JointLaw Nudged(LawInputs moved) => new(moved, solution);

    /// <summary>The call on two signed amounts. Rounding must not take it below its intrinsic value.</summary>
    public double Call(double amountX, double amountY, double strike) =>
        Math.Max(Scenarios.Call(amountX, amountY, strike, Weights), amountX + amountY - strike);

    /// <summary>The mean over the scenarios of a function of two lognormal legs, whose forwards today are these sizes.</summary>
    public double Mean(double sizeX, double sizeY, Func<LognormalLegs, double> value)
    {
        var sum = 0.0;
        for (var k = 0; k < Weights.Length; k++)
        {
            var legs = Scenarios.LegsOf(k, sizeX, sizeY);
            sum += legs.X * legs.Y > 0 ? Weights[k] * value(legs) : 0;
        }

        return sum;
    }

    private IEnumerable<Warning> FindWarnings(double strain)
    {
        var largestVol = Inputs.Legs.Max(leg => leg.TotalVol / Math.Sqrt(leg.Expiry));
        if (FitResidual.IsPoor(strain, largestVol))
        {
            var (company, advice) = Inputs.Held is null
                ? ("at this correlation", "compare with copula, which meets them")
                : ("together with the marks", "check that they are of one time, or widen the marks' tolerances");
            yield return new(WarningKind.PoorFit, Invariant(
                $"the joint law misses these smiles by {100 * RmsError:0.00} vol points (rms) {company}: {advice}"));
        }

        if (!HasConverged)
        {
            yield return new(WarningKind.NotConverged, "the fit of the joint law has not converged: compare with copula");
        }
    }
}
