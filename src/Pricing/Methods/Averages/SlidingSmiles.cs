using Pricing.Formulas;

namespace Pricing.Methods.Averages;

/// <summary>
/// Turns an average's deltas and gammas into those with its smiles held by strike. Each leg's are found by revaluation. What they add is
/// shared among its exposures, first by each one's vega times the slope of its smile, and the rest by their shares of its variance.
/// </summary>
/// <param name="matched">The matched option.</param>
/// <param name="table">The average's Greeks with the smiles held by moneyness, which are changed in place.</param>
internal sealed class SlidingSmiles(MatchedOption matched, GreeksTable table)
{
    /// <summary>As a share of the payoff's standard deviation. A smaller step would show the noise of the flat-vol price.</summary>
    private const double Step = 0.05;

    /// <summary>However nearly the legs cancel, the price is taken to bend over at least this share of a leg's own deviation.</summary>
    private const double LeastScale = 1.0 / 32;

    private readonly MatchedLeg[] legs = matched.Legs;
    private readonly ValueList<Exposure> exposures = matched.Average.Exposures;

    /// <param name="deviation">Of the payoff.</param>
    /// <param name="price">The price of any average.</param>
    public void Apply(double deviation, Func<AverageTrade, double> price)
    {
        // These are per relative move of all a leg's prices.
        var held = new GreeksTable(legs.Length);
        var steps = Array.ConvertAll(legs, leg =>
        {
            var own = Math.Min(Math.Sqrt(leg.Variance), 1);
            return Step * Math.Clamp(deviation / Math.Abs(leg.Amount), LeastScale * own, own);
        });
        held.FillFromPrices(table.Price, steps, moves => price(Moved(moves)));
        for (var i = 0; i < legs.Length; i++)
        {
            MatchDelta(legs[i], held.Delta(i));
            for (var j = 0; j <= i; j++)
            {
                MatchGamma(legs[i], legs[j], held.Gamma(i, j));
            }
        }
    }

    private AverageTrade Moved(double[] moves)
    {
        return matched.Average with { Exposures = new([.. exposures.Select(Grown)]) };

        Exposure Grown(Exposure exposure)
        {
            var leg = Array.FindIndex(legs, each => each.Place == exposure.Place);
            var growth = leg < 0 ? 1 : 1 + moves[leg];
            return exposure with { Price = growth * exposure.Price, Vols = exposure.Vols.HeldByStrike(growth) };
        }
    }

    private int[] ExposuresOf(MatchedLeg leg) => [.. Enumerable.Range(0, exposures.Count).Where(x => exposures[x].Place == leg.Place)];

    private static double MixOf(MatchedLeg leg, int exposure) => leg.Parts.Where(part => part.Run.Exposure == exposure).Sum(leg.MixOf);

    private void MatchDelta(MatchedLeg leg, double delta)
    {
        var own = ExposuresOf(leg);
        foreach (var x in own)
        {
            var exposure = exposures[x];
            table.Delta(x) += table.Vega(x) * exposure.Vols.Surface.CurveAt(exposure.End).Shape(0).Slope / exposure.Price;
        }

        var rest = delta - own.Sum(x => table.Delta(x) * exposures[x].Price);
        foreach (var x in own)
        {
            table.Delta(x) += rest * MixOf(leg, x) / exposures[x].Price;
        }
    }

    private void MatchGamma(MatchedLeg first, MatchedLeg second, double gamma)
    {
        var xs = Array.ConvertAll(ExposuresOf(first), x => (Index: x, exposures[x].Price, Mix: MixOf(first, x)));
        var ys = Array.ConvertAll(ExposuresOf(second), y => (Index: y, exposures[y].Price, Mix: MixOf(second, y)));
        var rest = gamma - xs.Sum(x => ys.Sum(y => table.Gamma(x.Index, y.Index) * x.Price * y.Price));
        foreach (var x in xs)
        {
            foreach (var y in ys.Where(y => y.Index <= x.Index))
            {
                table.Gamma(x.Index, y.Index) += rest * x.Mix / x.Price * y.Mix / y.Price;
            }
        }
    }
}
