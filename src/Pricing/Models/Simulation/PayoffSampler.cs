using System.Numerics.Tensors;

namespace Pricing.Models;

/// <summary>The caller's own payoffs on full paths. The controls are the legs' final forwards, and then any of the caller's.</summary>
internal sealed class PayoffSampler(PathPlan plan, PathPayoff[] payoffs, double[] forwards, ControlVariate? own)
    : Sampler(payoffs.Length, plan.Legs + (own is null ? 0 : 1))
{
    protected override int Room => checked(WalkRoom + (int)Paths.Length(plan.Legs, plan.Steps, Lanes.Tile));

    private int WalkRoom => AssetWalk<OneLane>.Room(plan);

    /// <exception cref="ArgumentException">A path's payoff is not finite.</exception>
    public static void Pay(PathPayoff payoff, Paths paths, Span<double> values)
    {
        values.Clear();
        payoff(paths, values);
        foreach (var value in values)
        {
            Require.Finite(value, "the payoff of a path");
        }
    }

    /// <summary>As <see cref="Pay"/>, with whatever the payoff throws as a fault.</summary>
    public static Fault? TryPay(PathPayoff payoff, Paths paths, Span<double> values)
    {
        try
        {
            Pay(payoff, paths, values);
            return null;
        }
        catch (Exception thrown) when (UsersCode.Failed(thrown) || thrown is FaultException)
        {
            values.Clear();
            return Fault.In(thrown) ?? UsersCode.Blame("the payoff", thrown).Fault;
        }
    }

    protected override void Sample<T>(Scheme scheme, Draws draws, Span<double> room, Tally tally)
    {
        var paths = new Paths(room[WalkRoom..], plan.Legs, plan.Steps, tally.PathCount);
        AssetWalk<T>.Record(plan, scheme, draws, forwards, room[..WalkRoom], paths, offset: 0, paths.Count);
        foreach (var leg in plan.AllLegs)
        {
            var control = tally.Control(leg)[..paths.Count];
            control.Fill(-1);
            control.AddMultiple(1 / forwards[leg], paths.Forwards(leg, plan.Steps));
        }

        if (own is not null)
        {
            var control = tally.Control(plan.Legs)[..paths.Count];
            if (TryPay(own.Payoff, paths, control) is { } fault)
            {
                throw fault.Where("in the control variate");
            }

            TensorPrimitives.Subtract(control, own.Mean, control);
        }

        for (var i = 0; i < payoffs.Length; i++)
        {
            Pay(payoffs[i], paths, tally.Payoffs[..paths.Count]);
            tally.Record(i);
        }
    }
}
