using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// A convention's Greeks by the chain rule: the flat-vol Greeks, plus the vegas times the exact movement of the vols that it reads.
/// </summary>
internal sealed class ConventionGreeks(Convention convention, Trade trade, FlatSpread spread)
{
    /// <summary>The relative step for vanna and volga, which are forward differences of the analytic deltas and vegas.</summary>
    private const double VolStep = 1e-6;

    private readonly GreeksTable flat = spread.RelativeGreeks();
    private readonly MovingLookups lookups = new(convention, trade, convention.UsesSkews ? Widenings(trade) : null);
    private readonly GreeksTable?[] changePerVol = new GreeksTable?[spread.Legs];

    public static Greeks Of(Convention convention, Trade trade, Valuation valuation, Sticky sticky)
    {
        var spread = FlatSpread.Of(trade, [.. valuation.LegVols]);
        var table = new ConventionGreeks(convention, trade, spread).Total(sticky);
        table.Price = valuation.Price;
        var warnings = (ValueList<Warning>)valuation.Warnings;
        var atKink = table.Price == 0 && spread.Amounts.Sum() == spread.Strike;
        return new(table, atKink ? new([.. warnings, table.MarkKink(spread.Amounts, spread.NormalVol() > 0)]) : warnings);
    }

    private static AtmFit[] Widenings(Trade trade)
    {
        var fits = new AtmFit[trade.Legs];
        for (var leg = 0; leg < fits.Length; leg++)
        {
            fits[leg] = AtmFit.Widening(trade.SmileOf(leg).Curve, trade.Option.Expiry);
        }

        return fits;
    }

    private GreeksTable Total(Sticky sticky)
    {
        var table = new GreeksTable(spread.Legs);
        var moves = new Jet[spread.Legs][];
        table.Theta = flat.Theta - ThroughVols(Vols(InputDirection.OfExpiry)).Slope;
        for (var i = 0; i < spread.Legs; i++)
        {
            var forward = trade.Smiles[i].Forward;
            moves[i] = Vols(InputDirection.OfForwards(i, i, sticky));
            var own = ThroughVols(moves[i]);
            table.Delta(i) = (flat.Delta(i) + own.Slope) / forward;
            table.Gamma(i, i) = (flat.Gamma(i, i) + own.Curvature + SecondOrder(i, i, moves)) / forward / forward;
            table.Vega(i) = ThroughVols(Vols(InputDirection.OfVol(i))).Slope;
            table.Skew(i) = convention.UsesSkews && trade.IsLognormal
                ? SkewOnFlatSmiles(i)
                : ThroughVols(Vols(InputDirection.OfSkew(i))).Slope;
            for (var j = 0; j < i; j++)
            {
                var mixed =
                    (ThroughVols(Vols(InputDirection.OfForwards(i, j, sticky))).Curvature - own.Curvature - ThroughVols(moves[j]).Curvature)
                        / 2;
                table.Gamma(i, j) = (flat.Gamma(i, j) + mixed + SecondOrder(i, j, moves)) / forward / trade.Smiles[j].Forward;
                table.Correlation(i, j) = flat.Correlation(i, j) + ThroughVols(Vols(InputDirection.OfCorrelation(i, j))).Slope;
            }
        }

        return table;
    }

    /// <summary>Flat smiles are read with a = 1 only because any weight would do. Once one is tilted, it has an a* of its own.</summary>
    private double SkewOnFlatSmiles(int leg)
    {
        // a* is the same for a tilt of any size. This one is clear of what counts as noise, and keeps vols positive near the money.
        var smile = trade.Smiles[leg];
        var tilt = 100 * OptimalityCondition.SmileNoise * trade.Smiles.Max(other => other.AtmVol);
        var line = smile.WithCurve(new RaisedCurve(smile.Curve, Shift: 0, tilt));
        var reading = Result.Of(() => Reading.Of(convention, trade.WithSmile(leg, line)));
        if (!reading.IsOk || smile.AtmVol == 0 || smile.Curve.Min == smile.Curve.Max)
        {
            return ThroughVols(Vols(InputDirection.OfSkew(leg))).Slope;
        }

        return flat.Vega(leg)
            * smile.Curve.TiltResponse(Elementary.OddLogRatio(Math.Max(reading.Value.Strikes[leg], 1 / InputRules.Largest), smile.Forward));
    }

    private Jet[] Vols(in InputDirection direction)
    {
        var vols = new Jet[spread.Legs];
        lookups.Vols(direction, vols);
        return vols;
    }

    private Jet ThroughVols(Jet[] vols)
    {
        Jet sum = 0;
        for (var k = 0; k < vols.Length; k++)
        {
            sum += vols[k] * flat.Vega(k);
        }

        return sum;
    }

    /// <summary>The vanna and volga terms of the gamma in forwards i and j.</summary>
    private double SecondOrder(int i, int j, Jet[][] moves)
    {
        var sum = 0.0;
        for (var k = 0; k < spread.Legs; k++)
        {
            if (moves[i][k].Slope != 0 || moves[j][k].Slope != 0)
            {
                var change = changePerVol[k] ??= ChangePerVol(k);
                sum += change.Delta(i) * moves[j][k].Slope + change.Delta(j) * moves[i][k].Slope;
                for (var l = 0; l < spread.Legs; l++)
                {
                    sum += change.Vega(l) * moves[i][k].Slope * moves[j][l].Slope;
                }
            }
        }

        return sum;
    }

    private GreeksTable ChangePerVol(int leg)
    {
        // Legs that nearly cancel make the price turn on a scale well below the leg's own vol.
        var vol = spread.Vols[leg];
        double[] vols = [.. spread.Vols];
        vols[leg] += VolStep * Math.Max(Math.Clamp(spread.NormalVol() / Math.Abs(spread.Amounts[leg]), 1e-3 * vol, vol), 1e-6);
        var change = (spread with { Vols = vols }).RelativeGreeks();
        TensorPrimitives.Subtract(change.Values, flat.Values, change.Values);
        TensorPrimitives.Divide(change.Values, vols[leg] - vol, change.Values);
        return change;
    }
}
