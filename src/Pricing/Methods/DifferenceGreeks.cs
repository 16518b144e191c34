using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods;

/// <summary>
/// Greeks by central differences of a price. Bumps are powers of two, so that options on the same smiles share the refits.
/// </summary>
/// <param name="trade">The trade, which has time left.</param>
/// <param name="centre">Its price.</param>
/// <param name="price">The price of any trade.</param>
/// <param name="near">A quicker one, which need be right only to second order in the forwards, and to first in all else.</param>
internal sealed class DifferenceGreeks(Trade trade, double centre, Func<Trade, double> price, Func<Trade, double> near)
{
    /// <summary>As a share of the standard deviation over which the price bends. A gamma then errs by about 1e-5 of itself.</summary>
    private const double ForwardStep = 1e-2;

    /// <summary>However nearly the legs cancel, the price is taken to bend over at least this share of a leg's own deviation.</summary>
    private const double LeastScale = 1.0 / 32;

    /// <summary>Smiles with no vol at the money still need a step.</summary>
    private const double LeastDeviation = 1e-4;

    private readonly double expiry = trade.Option.Expiry;

    public static double Skew(Trade trade, int leg, Func<Trade, double> price) =>
        trade.SmileOf(leg).AtmVol == 0 ? 0 : Slope(trade, leg, trade.SmileOf(leg).Bumps.Skew, price);

    public GreeksTable All(Sticky sticky)
    {
        var table = new GreeksTable(trade.Legs);
        table.Price = centre;
        table.Theta = Theta();
        FillForwardGreeks(table, sticky);
        for (var i = 0; i < trade.Legs; i++)
        {
            table.Vega(i) = Vega(i);
            table.Skew(i) = Skew(trade, i, near);
            for (var j = 0; j < i; j++)
            {
                table.Correlation(i, j) = CorrelationSlope(i, j);
            }
        }

        return table;
    }

    public void FillForwardGreeks(GreeksTable table, Sticky sticky)
    {
        // Held by strike, a smile changes with its forward, and that counts to second order.
        var value = sticky == Sticky.Strike ? price : near;
        var largestVol = trade.Smiles.Max(smile => smile.AtmVol);
        var largestRisk = trade.Risk(trade.RiskiestLeg());
        var steps = new double[trade.Legs];
        for (var i = 0; i < trade.Legs; i++)
        {
            // A leg of low vol may have so large a forward that it carries much of the risk, as a shifted one does.
            var amount = Math.Abs(trade.Option.Weights[i]) * trade.Smiles[i].Forward;
            var least = LeastScale * Math.Min(largestVol, largestRisk / amount);
            var deviation = Math.Max(trade.Smiles[i].AtmVol, least) * Math.Sqrt(expiry);
            var share = BumpedSmiles.Rounded(ForwardStep * ScaleOf(i) * (deviation > 0 ? Math.Min(deviation, 1) : LeastDeviation));
            steps[i] = share * trade.Smiles[i].Forward;
        }

        table.FillFromPrices(centre, steps, moves =>
        {
            var smiles = new Smile[trade.Legs];
            for (var leg = 0; leg < smiles.Length; leg++)
            {
                var smile = trade.SmileOf(leg);
                smiles[leg] = moves[leg] == 0 ? smile : smile.WithForward(smile.Forward + moves[leg], sticky);
            }

            return value(trade.WithSmiles(smiles));
        });
    }

    private static double Slope(Trade trade, int leg, SmileBump bump, Func<Trade, double> price)
    {
        var forward = trade.SmileOf(leg).Forward;
        var up = price(trade.WithSmile(leg, bump.Up.WithForward(forward)));
        var down = price(trade.WithSmile(leg, bump.Down.WithForward(forward)));
        return (up - down) / (2 * bump.Step);
    }

    private double Theta()
    {
        return (Aged(bump => bump.Down) - Aged(bump => bump.Up)) / (2 * trade.SmileOf(0).Bumps.Expiry.Step);

        double Aged(Func<SmileBump, Smile> side)
        {
            var smiles = new Smile[trade.Legs];
            for (var leg = 0; leg < smiles.Length; leg++)
            {
                smiles[leg] = side(trade.SmileOf(leg).Bumps.Expiry).WithForward(trade.SmileOf(leg).Forward);
            }

            return near(trade.WithSmiles(smiles));
        }
    }

    /// <summary>Legs that nearly cancel make the price turn on a scale well below a leg's own.</summary>
    private double ScaleOf(int leg) =>
        trade.Risk(leg) > 0 ? Math.Clamp(trade.SpreadDeviation() / (trade.Risk(leg) * Math.Sqrt(expiry)), LeastScale, 1) : 1;

    private double Vega(int leg) => trade.SmileOf(leg).AtmVol == 0 ? 0 : Slope(trade, leg, trade.SmileOf(leg).Bumps.Vol, near);

    /// <summary>The price steepens toward the ends of the range, so the bump shrinks there, and at an end it is one-sided.</summary>
    private double CorrelationSlope(int first, int second)
    {
        const double LeastRoom = 1e-3;
        var range = trade.Correlation.Range(first, second);
        var at = trade.Correlation[first, second];
        var size = BumpedSmiles.RelativeStep * Math.Max(Math.Min(range.Upper - at, at - range.Lower), LeastRoom);
        var lower = Math.Min(Math.Max(at - size, range.Lower), at);
        var upper = Math.Max(Math.Min(at + size, range.Upper), at);
        return upper > lower
            ? (At(upper) - At(lower)) / (upper - lower)
            : Method.Lookup.Greeks(trade).CorrelationSensitivity(first, second);

        double At(double correlation) =>
            correlation == at ? centre : near(trade.WithCorrelation(trade.Correlation.WithUnchecked(first, second, correlation)));
    }
}
