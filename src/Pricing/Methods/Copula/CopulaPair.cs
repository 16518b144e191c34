using MathNet.Numerics.Integration;

namespace Pricing;

/// <summary>Two legs of these sizes, joined by a Gaussian copula.</summary>
internal sealed class CopulaPair(double[] sizes, Marginal[] marginals, double correlation)
{
    /// <summary>A marginal's 15 standard deviations then have about three panels each.</summary>
    private const int Panels = 48;

    private static readonly GaussLegendreRule Rule = new(0, 1, 4);

    /// <summary>The integral, over the levels beyond the strike, of the probability that both legs end beyond that level.</summary>
    public double Lesser(LesserPayoff payoff)
    {
        // Each end of a leg's range starts a stretch, so that a narrow distribution beside a wide one still gets its nodes.
        double[] ends = [.. marginals.SelectMany((marginal, leg) => new[] { marginal.Range.Lowest, marginal.Range.Highest }.Select(end => end * sizes[leg]))];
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
                var both = BivariateGaussian.Cdf(-sign * ScoreOf(0, level), -sign * ScoreOf(1, level), correlation);
                sum += Rule.GetWeight(node) * level * both;
            }
        }

        return sum * width;
    }

    private double ScoreOf(int leg, double level)
    {
        var (lowest, highest) = marginals[leg].Range;
        var value = level / sizes[leg];
        return value <= lowest ? -BivariateGaussian.Certain : value >= highest ? BivariateGaussian.Certain : marginals[leg].ScoreOf(value);
    }
}
