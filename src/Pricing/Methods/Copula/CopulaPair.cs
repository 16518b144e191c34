using MathNet.Numerics.Integration;
using Pricing.Formulas;

namespace Pricing.Methods.Copula;

/// <summary>Two legs of these sizes, joined by a Gaussian copula.</summary>
internal sealed class CopulaPair(double[] sizes, Marginal[] marginals, double correlation)
{
    /// <summary>A panel is then at most an eighth of a standard deviation wide, except in the far tails.</summary>
    private const int Panels = 16;

    /// <summary>Each leg's levels at these scores part the integral, so that a narrow leg beside a wide one still gets its nodes.</summary>
    private static readonly double[] CutScores = [-BivariateGaussian.Certain, -4, -2, 0, 2, 4, BivariateGaussian.Certain];

    private static readonly GaussLegendreRule Rule = new(0, 1, 4);

    /// <summary>The integral, over the levels beyond the strike, of the probability that both legs end beyond that level.</summary>
    public double Lesser(LesserPayoff payoff)
    {
        double[] ends = [.. marginals.SelectMany((marginal, leg) => CutScores.Select(score => sizes[leg] * marginal.At(score)))];
        Array.Sort(ends);
        var total = Math.Max(payoff.Sign > 0 ? ends[0] - payoff.Strike : payoff.Strike - ends[^1], 0);
        for (var i = 1; i < ends.Length; i++)
        {
            var from = payoff.Sign > 0 ? Math.Max(ends[i - 1], payoff.Strike) : ends[i - 1];
            var to = payoff.Sign > 0 ? ends[i] : Math.Min(ends[i], payoff.Strike);
            total += to > from ? Integral(from, to, payoff.Sign) : 0;
        }

        return total;
    }

    private double Integral(double from, double to, double sign)
    {
        var width = Math.Log(to / from) / Panels;
        var sum = 0.0;
        for (var panel = 0; panel < Panels; panel++)
        {
            for (var node = 0; node < Rule.Order; node++)
            {
                var level = from * Math.Exp((panel + Rule.GetAbscissa(node)) * width);
                var scoreX = marginals[0].ScoreOf(level / sizes[0]);
                var scoreY = marginals[1].ScoreOf(level / sizes[1]);
                var both = BivariateGaussian.Cdf(-sign * scoreX, -sign * scoreY, correlation);
                sum += Rule.GetWeight(node) * level * both;
            }
        }

        return sum * width;
    }
}
