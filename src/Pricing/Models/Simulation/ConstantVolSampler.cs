using System.Numerics.Tensors;

namespace Pricing.Models;

/// <summary>
/// The estimator of Alòs and Coulon: the payoff on full paths, with the payoff at constant vols on the same draws as its control.
/// </summary>
internal sealed class ConstantVolSampler(PathPlan plan, ModelTrade[] trades) : Sampler(trades.Length, controls: 1)
{
    private readonly double[] constantVolPrices = Array.ConvertAll(trades, trade => trade.ConstantVolPrice(plan.Model));
    private readonly double[] variances = Array.ConvertAll(plan.AllLegs, leg => plan.Model.MeanVariance(leg, plan.Expiry));

    protected override int Room => (2 * LegRoom) + AssetWalk<OneLane>.Room(plan);

    private int LegRoom => plan.Legs * Lanes.Tile;

    protected override void Sample<T>(Scheme scheme, Draws draws, Span<double> room, Tally tally)
    {
        Span<double> growths = room[..LegRoom];
        Span<double> constantVolGrowths = room.Slice(LegRoom, LegRoom);
        var walk = new AssetWalk<T>(plan, scheme, draws, room[(2 * LegRoom)..]);
        foreach (var leg in plan.AllLegs)
        {
            constantVolGrowths.Tile(leg).Fill(-variances[leg] / 2);
        }

        for (var step = 0; step < plan.Steps; step++)
        {
            walk.Advance(step);
            foreach (var leg in plan.AllLegs)
            {
                walk.AddShocks(leg, Math.Sqrt(variances[leg] / plan.Steps), constantVolGrowths.Tile(leg));
            }
        }

        foreach (var leg in plan.AllLegs)
        {
            walk.LevelsInto(leg, 1, growths.Tile(leg));
            Elementary.ExpInto<T>(constantVolGrowths.Tile(leg), constantVolGrowths.Tile(leg));
        }

        for (var i = 0; i < trades.Length; i++)
        {
            var control = tally.Control(0);
            PayoffsInto(trades[i], growths, tally.Payoffs);
            PayoffsInto(trades[i], constantVolGrowths, control);
            TensorPrimitives.Subtract(control, constantVolPrices[i], control);
            TensorPrimitives.Divide(control, trades[i].Amounts is [var largest, ..] ? largest : 1, control);
            tally.Record(i);
        }
    }

    private static void PayoffsInto(ModelTrade trade, Span<double> growths, Span<double> payoffs)
    {
        payoffs.Fill(-trade.Strike);
        for (var i = 0; i < trade.Legs.Length; i++)
        {
            payoffs.AddMultiple(trade.Amounts[i], growths.Tile(trade.Legs[i]));
        }

        TensorPrimitives.Max(payoffs, 0, payoffs);
    }
}
