namespace Pricing;

/// <summary>The caller's own payoff on full paths, with the legs' final forwards as controls.</summary>
internal sealed class PayoffSampler(PathPlan plan, PathPayoff payoff, double[] forwards) : Sampler(payoffs: 1, plan.Legs)
{
    protected override int Room => checked(WalkRoom + (int)Paths.Length(plan.Legs, plan.Steps, Lanes.Tile));

    private int WalkRoom => AssetWalk<OneLane>.Room(plan);

    protected override void Sample<T>(Draws draws, Span<double> room, Tally tally)
    {
        var paths = new Paths(room[WalkRoom..], plan.Legs, plan.Steps, tally.PathCount);
        AssetWalk<T>.Record(plan, draws, forwards, room[..WalkRoom], paths, offset: 0, paths.Count);
        foreach (var leg in plan.AllLegs)
        {
            var control = tally.Control(leg)[..paths.Count];
            control.Fill(-1);
            control.AddMultiple(1 / forwards[leg], paths.Forwards(leg, plan.Steps));
        }

        var payoffs = tally.Payoffs[..paths.Count];
        payoffs.Clear();
        payoff(paths, payoffs);
        foreach (var value in payoffs)
        {
            Require.Finite(value, "the payoff of a path");
        }

        tally.Record(0);
    }
}
