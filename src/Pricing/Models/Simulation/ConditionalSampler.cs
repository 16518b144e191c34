using System.Numerics.Tensors;

namespace Pricing.Models;

/// <summary>
/// Simulates the variance alone. Given its path the legs are lognormal, so each path's payoff is an exact flat-vol
/// price. The controls are the legs' conditional forwards and, unless its tail is wild, the integrated variance.
/// </summary>
internal sealed class ConditionalSampler : Sampler
{
    private readonly PathPlan plan;
    private readonly ModelTrade[] trades;

    /// <summary>The legs that have any variance, and the first of them for each vol of vol.</summary>
    private readonly int[] moving, leaders;

    public ConditionalSampler(PathPlan plan, ModelTrade[] trades)
        : this(plan, trades, [.. plan.AllLegs.Where(leg => plan.Model.MeanVariance(leg, plan.Expiry) > 0)])
    {
    }

    private ConditionalSampler(PathPlan plan, ModelTrade[] trades, int[] moving)
        : base(trades.Length, moving.Length + moving.DistinctBy(plan.Model.NuOf).Count())
    {
        this.plan = plan;
        this.trades = trades;
        this.moving = moving;
        leaders = [.. moving.DistinctBy(plan.Model.NuOf)];
    }

    protected override int Room => (2 * LawRoom) + VarianceWalk<OneLane>.Room(plan);

    private int LawRoom => ConditionalLaw.Room(plan.Legs);

    protected override void Sample<T>(Scheme scheme, Draws draws, Span<double> room, Tally tally)
    {
        var walk = new VarianceWalk<T>(plan, scheme, draws, room[(2 * LawRoom)..]);
        var integrals = new ConditionalLaw(room[..LawRoom], plan.Legs);
        room[..LawRoom].Clear();
        for (var step = 0; step < plan.Steps; step++)
        {
            walk.Advance(step, moving);
            for (var i = 0; i < leaders.Length; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    AddGeometricMean<T>(walk[leaders[i]].Integral, walk[leaders[j]].Integral, integrals.Covariance(leaders[i], leaders[j]));
                }
            }
        }

        for (var i = 0; i < moving.Length; i++)
        {
            Elementary.ExpInto<T>(walk[moving[i]].LogGain, integrals.Amount(moving[i]));
            TensorPrimitives.Subtract(integrals.Amount(moving[i]), 1, tally.Control(i));
        }

        for (var i = 0; i < leaders.Length; i++)
        {
            var control = tally.Control(moving.Length + i);
            var nu = plan.Model.NuOf(leaders[i]);
            var weight = plan.Model.Variance.IsControllable(nu, plan.Expiry) ? 1 : 0;
            control.Fill(-weight);
            control.AddMultiple(weight / plan.Model.Variance.MeanIntegral(nu, plan.Expiry), integrals.Covariance(leaders[i], leaders[i]));
        }

        for (var i = 0; i < trades.Length; i++)
        {
            LawOf(trades[i], integrals, room.Slice(LawRoom, LawRoom)).CallsInto<T>(trades[i], draws, tally.Payoffs);
            tally.Record(i);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddGeometricMean<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sum)
        where T : unmanaged, ILanes<T>
    {
        var same = a == b;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            sum.Set(i, sum.At<T>(i) + (same ? a.At<T>(i) : T.Sqrt(a.At<T>(i) * b.At<T>(i))));
        }
    }

    /// <summary>The law of a trade's legs, in its own order, from the legs' growths and the integrals ∫√(vᵢ·vⱼ) dt.</summary>
    private ConditionalLaw LawOf(ModelTrade trade, ConditionalLaw integrals, Span<double> room)
    {
        var law = new ConditionalLaw(room, Math.Max(trade.Legs.Length, 1));
        for (var i = 0; i < trade.Legs.Length; i++)
        {
            var first = trade.Legs[i];
            TensorPrimitives.Multiply(integrals.Amount(first), trade.Amounts[i], law.Amount(i));
            for (var j = 0; j <= i; j++)
            {
                var second = trade.Legs[j];
                var factor = plan.Model.Legs[first].Scale * plan.Model.Legs[second].Scale * plan.OwnCorrelation(first, second);
                TensorPrimitives.Multiply(integrals.Covariance(LeaderOf(first), LeaderOf(second)), factor, law.Covariance(i, j));
            }
        }

        return law;
    }

    private int LeaderOf(int leg)
    {
        var index = 0;
        while (plan.Model.NuOf(leaders[index]) != plan.Model.NuOf(leg))
        {
            index++;
        }

        return leaders[index];
    }
}
