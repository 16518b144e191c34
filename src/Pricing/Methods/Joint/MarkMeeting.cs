using Pricing.Formulas;
using Pricing.Options;

namespace Pricing.Methods.Joint;

/// <summary>A call that a fit should price, to within a tolerance. Misses count in the unit.</summary>
internal sealed record MarkTarget(CallForm Call, double Price, double Tolerance, double Unit);

/// <summary>The fit of the joint law to two smiles and some marks at once, which finds the dependence that those marks set.</summary>
internal sealed class MarkMeeting
{
    /// <summary>The steepest real ladders need about this.</summary>
    private const double MostPull = 100;

    private readonly Scenarios prior;
    private readonly Target[] targets;
    private readonly Solution solution;

    /// <param name="legs">The smiles.</param>
    /// <param name="correlation">The prior's.</param>
    /// <param name="roughness">See <see cref="Dependence.Roughness"/>.</param>
    /// <param name="marks">The marks.</param>
    /// <param name="near">A fit that is a very small step away, from which this one is found to first order.</param>
    public MarkMeeting(JointLeg[] legs, double correlation, double roughness, MarkTarget[] marks, MarkMeeting? near = null)
    {
        Marks = marks;
        prior = JointPrior.Of(legs, correlation, roughness);
        targets = [.. SmileTargets.Of(prior, legs), .. marks.Select(TargetOf)];
        var fit = near is null ? new Reweighting(targets, held: null) : new(targets, held: null, near.solution);
        solution = fit.Solution;
        Dependence = new(TiltsOf(fit), StartOf(fit), roughness, legs[0].Expiry, legs[0].Guess, legs[1].Guess);
    }

    public MarkTarget[] Marks { get; }

    public Dependence Dependence { get; }

    /// <summary>The dependence once some of the marks have taken a very small step, to first order.</summary>
    public Dependence With(MarkTarget[] moved)
    {
        var ofSmiles = targets[..^Marks.Length];
        var ofMarks = moved.Select((mark, i) => mark == Marks[i] ? targets[ofSmiles.Length + i] : TargetOf(mark));
        var fit = new Reweighting([.. ofSmiles, .. ofMarks], held: null, solution);
        return Dependence with { Tilts = TiltsOf(fit), Start = StartOf(fit) };
    }

    private static double[] StartOf(Reweighting fit) => fit.Solution.Multipliers[..SmileTargets.Multipliers];

    private static double[] TiltsOf(Reweighting fit)
    {
        var tilts = new double[ScenarioGrid.Count];
        fit.AddTilts([.. new double[SmileTargets.Multipliers], .. fit.Solution.Multipliers[SmileTargets.Multipliers..]], tilts);
        return tilts;
    }

    private Target TargetOf(MarkTarget mark)
    {
        var calls = new double[ScenarioGrid.Count];
        prior.CallsInto(mark.Call.Amounts[0], mark.Call.Amounts[1], mark.Call.Strike, calls);
        return Target.Of(calls, mark.Price, mark.Unit, mark.Tolerance / mark.Unit, MostPull);
    }
}
