using System.Numerics.Tensors;
using Pricing.Formulas;

namespace Pricing.Methods.Joint;

/// <summary>
/// A call in each scenario, with its derivatives in that scenario's forwards and variances. One pass over the scenarios finds them, and
/// every Greek is then a weighted sum of them.
/// </summary>
internal readonly ref struct CallSlopes
{
    private readonly Span<double> all;

    /// <param name="scenarios">The scenarios.</param>
    /// <param name="call">A call on two legs, whose exercise is uncertain.</param>
    /// <param name="room">As long as <see cref="Room"/>.</param>
    public CallSlopes(Scenarios scenarios, CallForm call, Span<double> room)
    {
        all = room;
        var x = scenarios.TermX(call.Amounts[0]) with { PerGrowth = this[Row.X], PerOthersVariance = this[Row.VarianceY] };
        var y = scenarios.TermY(call.Amounts[1]) with { PerGrowth = this[Row.Y], PerOthersVariance = this[Row.VarianceX] };
        var cash = scenarios.Cash(-call.Strike) with { PerGrowth = this[Row.Cash], PerOthersVariance = this[Row.RatioVariance] };
        NarrowSpread.CallInto(x, y, cash, this[Row.Weight]);
    }

    /// <summary>What a row holds the derivatives in. That in a scenario's weight is the call itself. Cash never moves.</summary>
    private enum Row
    {
        Weight,
        X,
        Y,
        VarianceX,
        VarianceY,
        RatioVariance,
        Cash,
    }

    public static int Room => ((int)Row.Cash + 1) * ScenarioGrid.Count;

    private Span<double> this[Row row] => all.Slice((int)row * ScenarioGrid.Count, ScenarioGrid.Count);

    /// <summary>How a law moves with one of its inputs, in the form that <see cref="Along"/> takes.</summary>
    /// <param name="law">The law.</param>
    /// <param name="moved">The law after a very small step in that input.</param>
    /// <param name="step">The step.</param>
    public static double[] Direction(JointLaw law, JointLaw moved, double step)
    {
        var (from, to) = (law.Scenarios, moved.Scenarios);
        var direction = new double[(int)Row.Cash * ScenarioGrid.Count];
        Change(Row.Weight, law.Weights, moved.Weights);
        Change(Row.X, from.X, to.X).MultiplyBy(law.Weights);
        Change(Row.Y, from.Y, to.Y).MultiplyBy(law.Weights);
        Change(Row.VarianceX, from.VariancesX, to.VariancesX).MultiplyBy(law.Weights);
        Change(Row.VarianceY, from.VariancesY, to.VariancesY).MultiplyBy(law.Weights);
        Change(Row.RatioVariance, from.RatioVariances, to.RatioVariances).MultiplyBy(law.Weights);
        direction.AsSpan().Scale(1 / step);
        return direction;

        Span<double> Change(Row row, double[] before, double[] after)
        {
            var change = direction.AsSpan((int)row * ScenarioGrid.Count, ScenarioGrid.Count);
            TensorPrimitives.Subtract(after, before, change);
            return change;
        }
    }

    /// <summary>The derivative of the law's price in the input of a <see cref="Direction"/>.</summary>
    public double Along(double[] direction) => Sums.Dot(direction, all[..direction.Length]);

    /// <summary>
    /// Fills in the price, the deltas and the gammas, with the law held. By the diffusion equation, the derivative in the variance of two
    /// terms' log-ratio is minus half their cross gamma, per log-size.
    /// </summary>
    public void Fill(GreeksTable table, JointLaw law, double forwardX, double forwardY)
    {
        Span<double> weighted = stackalloc double[ScenarioGrid.Count];
        table.Price = Sums.Dot(this[Row.Weight], law.Weights);
        TensorPrimitives.Multiply(law.Scenarios.X, law.Weights, weighted);
        table.Delta(0) = Sums.Dot(this[Row.X], weighted) / forwardX;
        TensorPrimitives.Multiply(law.Scenarios.Y, law.Weights, weighted);
        table.Delta(1) = Sums.Dot(this[Row.Y], weighted) / forwardY;

        var perRatio = Sums.Dot(this[Row.RatioVariance], law.Weights);
        table.Gamma(0, 1) = -2 * perRatio / forwardX / forwardY;
        table.Gamma(0, 0) = 2 * (perRatio + Sums.Dot(this[Row.VarianceX], law.Weights)) / forwardX / forwardX;
        table.Gamma(1, 1) = 2 * (perRatio + Sums.Dot(this[Row.VarianceY], law.Weights)) / forwardY / forwardY;
    }
}
