namespace Pricing;

/// <summary>Greeks by central differences of a price. Bumps depend on the smiles alone, so options on the same smiles share the refits.</summary>
internal static class DifferenceGreeks
{
    public static GreeksTable Of(Func<Trade, double> price, Trade trade, double centre, Sticky sticky, double step)
    {
        var table = new GreeksTable(trade.Legs);
        var expiry = trade.Option.Expiry;
        var largestVol = trade.Smiles.Max(smile => smile.AtmVol);
        var relativeSteps = trade.Smiles.Select(smile => Rounded(step * Math.Min(Math.Max(smile.AtmVol, largestVol / 10) * Math.Sqrt(expiry), 1))).ToArray();
        var bends = new double[trade.Legs];
        table.Price = centre;
        table.Theta = -Slope(change => new(trade.Option.WithExpiry(expiry + change), trade.Smiles, trade.Correlation), step * expiry / 4);
        for (var i = 0; i < trade.Legs; i++)
        {
            var (leg, smile) = (i, trade.Smiles[i]);
            double up = price(Forward(trade, i, 1)), down = price(Forward(trade, i, -1)), size = relativeSteps[i] * smile.Forward;
            bends[i] = up + down - 2 * centre;
            table.Delta(i) = (up - down) / (2 * size);
            table.Gamma(i, i) = bends[i] / (size * size);
            if (smile.AtmVol > 0)
            {
                table.Vega(i) = Slope(shift => Moved(leg, new(shift, 0, 0)), Rounded(step * smile.AtmVol / 4));
                table.Skew(i) = Slope(tilt => Moved(leg, new(0, tilt, 0)), Rounded(step / Math.Sqrt(expiry) / 16));
            }

            for (var j = 0; j < i; j++)
            {
                var together = price(Forward(Forward(trade, i, 1), j, 1)) + price(Forward(Forward(trade, i, -1), j, -1)) - 2 * centre;
                table.Gamma(i, j) = (together - bends[i] - bends[j]) / (2 * size * relativeSteps[j] * trade.Smiles[j].Forward);
                table.Correlation(i, j) = CorrelationSlope(price, trade, centre, i, j, step);
            }
        }

        return table;

        double Slope(Func<double, Trade> bumped, double size) => (price(bumped(size)) - price(bumped(-size))) / (2 * size);

        Trade Moved(int leg, SmileMove move) => trade.WithSmile(leg, new(trade.Smiles[leg].Forward, expiry, new MovedCurve(trade.Smiles[leg].Curve, move)));

        Trade Forward(Trade from, int leg, int sign)
        {
            var (smile, growth) = (from.Smiles[leg], 1 + sign * relativeSteps[leg]);
            return from.WithSmile(leg, sticky == Sticky.Moneyness || smile.Curve.IsFlat
                ? smile.WithForward(smile.Forward * growth)
                : new(smile.Forward * growth, expiry, new MovedCurve(smile.Curve, new(0, 0, Math.Log(growth)))));
        }
    }

    /// <summary>The price steepens toward the ends of the range, so the bump shrinks there, and at an end it is one-sided.</summary>
    private static double CorrelationSlope(Func<Trade, double> price, Trade trade, double centre, int first, int second, double step)
    {
        var (range, at) = (trade.Correlation.Range(first, second), trade.Correlation[first, second]);
        var size = step * Math.Max(Math.Min(range.Upper - at, at - range.Lower), 1e-3);
        double lower = Math.Min(Math.Max(at - size, range.Lower), at), upper = Math.Max(Math.Min(at + size, range.Upper), at);
        return upper > lower ? (At(upper) - At(lower)) / (upper - lower) : Method.Lookup.Greeks(trade).CorrelationSensitivity(first, second);

        double At(double correlation) => correlation == at ? centre : price(trade.WithCorrelation(trade.Correlation.WithUnchecked(first, second, correlation)));
    }

    /// <summary>A power of two, so that nearby expiries share their bumps.</summary>
    private static double Rounded(double size) => Math.ScaleB(1, Math.ILogB(size));
}
