using System.Numerics.Tensors;
using MathNet.Numerics;
using Pricing.Options;

namespace Pricing.Methods.Joint;

/// <summary>
/// The weights of the <see cref="ScenarioGrid"/>, changed as little as possible to meet some targets (Avellaneda and others, 2001). A
/// scenario's tilt t is a sum of multipliers times misses. Its weight falls as eᵗ, as under relative entropy, but rises only as
/// 1 + t + t²/2, so that no remote scenario can take the law over. The multipliers minimise a convex function, by Newton's method.
/// </summary>
internal sealed class Reweighting
{
    private const int MostSteps = 200, MostTrials = 60;

    /// <summary>About the square of the misses that are left. One more step follows, which squares it again.</summary>
    private const double AtRest = 1e-14;

    /// <summary>A step may end once the slope along it has fallen to this share.</summary>
    private const double LevelEnough = 0.25;

    /// <summary>Its mean is the sum of the weights, which must be 1.</summary>
    private static readonly Target Mass = new(Generate.Repeat(ScenarioGrid.Count, 1.0), Tolerance: 0, double.PositiveInfinity);

    private readonly Target[] targets;
    private readonly double[] tilts;
    private readonly double[] multipliers;

    /// <summary>The derivative of each weight in its tilt.</summary>
    private readonly double[] responses = new double[ScenarioGrid.Count];

    /// <summary>Fits the weights.</summary>
    /// <param name="wanted">The targets.</param>
    /// <param name="held">Tilts to add to those of the targets, and multipliers to start from.</param>
    public Reweighting(IEnumerable<Target> wanted, Dependence? held)
        : this(wanted, held?.Tilts, held?.Start)
    {
        for (var step = 0; step < MostSteps && !Solution.HasConverged; step++)
        {
            var factor = FactorOfHessian();
            var (direction, descent) = NewtonStep(factor);
            Advance(direction, descent);
            Solution = new(multipliers, factor, HasConverged: descent < AtRest);
        }
    }

    /// <summary>
    /// The weights for targets that are a very small step from those of a fit. By the implicit-function theorem, one step with that
    /// fit's last Hessian finds them to first order.
    /// </summary>
    public Reweighting(IEnumerable<Target> wanted, Dependence? held, Solution near)
        : this(wanted, held?.Tilts, near.Multipliers)
    {
        var (direction, _) = NewtonStep(near.Factor);
        AddTilts(direction, tilts);
        Weigh(tilts);
        multipliers.AsSpan().AddMultiple(1, direction);
        Solution = near with { Multipliers = multipliers };
    }

    private Reweighting(IEnumerable<Target> wanted, double[]? heldTilts, double[]? start)
    {
        targets = [Mass, .. wanted];
        tilts = heldTilts is null ? new double[ScenarioGrid.Count] : [.. heldTilts];
        multipliers = start is null ? new double[targets.Length] : [.. start];
        AddTilts(multipliers, tilts);
        Weigh(tilts);
    }

    public Solution Solution { get; }

    public double[] Weights { get; } = new double[ScenarioGrid.Count];

    /// <summary>Adds the tilts that some multipliers give.</summary>
    public void AddTilts(ReadOnlySpan<double> pulls, Span<double> sum)
    {
        for (var j = 0; j < targets.Length; j++)
        {
            sum.AddMultiple(pulls[j], targets[j].Misses);
        }
    }

    private double[] FactorOfHessian()
    {
        var count = targets.Length;
        var hessian = new double[count * count];
        Span<double> weighted = stackalloc double[ScenarioGrid.Count];
        for (var i = 0; i < count; i++)
        {
            TensorPrimitives.Multiply(targets[i].Misses, responses, weighted);
            for (var j = 0; j <= i; j++)
            {
                hessian[i * count + j] = Sums.Dot(weighted, targets[j].Misses);
            }

            hessian[i * count + i] += targets[i].Slack(multipliers[i]).Slope;
        }

        SemidefiniteCholesky.FactorInPlace(count, hessian);
        return hessian;
    }

    /// <summary>The step, and how fast the function falls at its start.</summary>
    private (double[] Direction, double Descent) NewtonStep(double[] factor)
    {
        double[] gradient = [.. targets.Select((target, i) => Sums.Dot(Weights, target.Misses) + target.Slack(multipliers[i]).Shortfall)];
        gradient[0] -= 1;
        var direction = Array.ConvertAll(gradient, slope => -slope);
        SemidefiniteCholesky.Solve(factor, direction);
        return (direction, -Sums.Dot(gradient, direction));
    }

    /// <summary>Goes along the direction to near the minimum, which the slope alone locates, since the function is convex.</summary>
    private void Advance(double[] direction, double descent)
    {
        Span<double> moves = stackalloc double[ScenarioGrid.Count];
        Span<double> trial = stackalloc double[ScenarioGrid.Count];
        moves.Clear();
        AddTilts(direction, moves);
        var (near, far, length) = (0.0, double.PositiveInfinity, 1.0);
        for (var attempt = 1; ; attempt++)
        {
            TensorPrimitives.FusedMultiplyAdd(moves, length, tilts, trial);
            Weigh(trial);
            var slope = Sums.Dot(Weights, moves) - direction[0];
            for (var j = 0; j < direction.Length; j++)
            {
                slope += direction[j] * targets[j].Slack(multipliers[j] + length * direction[j]).Shortfall;
            }

            if (Math.Abs(slope) <= LevelEnough * descent || descent < AtRest || attempt == MostTrials)
            {
                break;
            }

            (near, far) = slope < 0 ? (length, far) : (near, length);
            length = double.IsFinite(far) ? (near + far) / 2 : 2 * length;
        }

        trial.CopyTo(tilts);
        multipliers.AsSpan().AddMultiple(length, direction);
    }

    private void Weigh(ReadOnlySpan<double> at) => Lanes.Run(new Weighing(at, Weights, responses), at.Length);

    private readonly ref struct Weighing(ReadOnlySpan<double> tilts, double[] weights, double[] responses) : ITileWork
    {
        private readonly ReadOnlySpan<double> tilts = tilts;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            // Far lower tilts would leave subnormal weights, which are slow.
            const double LeastTilt = -300;
            for (var i = start; i < start + count; i += T.Count)
            {
                T tilt = tilts.At<T>(i), prior = ScenarioGrid.Weights.At<T>(i);
                T fall = Elementary.Exp(T.Max(T.Min(tilt, 0), LeastTilt));
                T rise = T.Max(tilt, 0);
                weights.Set(i, prior * T.Fma(rise, T.Fma(rise, 0.5, 1.0), fall));
                responses.Set(i, prior * (fall + rise));
            }
        }
    }
}

/// <summary>Where a <see cref="Reweighting"/> came to rest.</summary>
/// <param name="Multipliers">That of the weights' sum, and then one for each target.</param>
/// <param name="Factor">The Cholesky factor of the last Hessian.</param>
/// <param name="HasConverged">Whether the targets are met, to within their slack.</param>
internal readonly record struct Solution(double[] Multipliers, double[] Factor, bool HasConverged);
