using MathNet.Numerics.Integration;

namespace Pricing.Formulas;

/// <summary>
/// The level below which an American put of strike 1 is exercised, by the time that it has left. It is the fixed point of "system B" in
/// Andersen, Lake and Offengenden (2016): a polynomial in the root of the time, for the square of the log of the level.
/// </summary>
internal sealed class ExerciseBoundary
{
    // With these, prices agree with a fine tree to about 1e-5 of the strike.
    private const int Degree = 8, Rounds = 10;
    private static readonly GaussLegendreRule Coarse = new(0, Math.PI / 2, 12), Fine = new(0, Math.PI / 2, 32);

    /// <summary>Chebyshev's points, as shares of the root of the expiry.</summary>
    private static readonly double[] Nodes = [.. Enumerable.Range(0, Degree + 1).Select(i => (1 - Math.Cos(Math.PI * i / Degree)) / 2)];

    private readonly double rate, yield, vol, expiry;

    /// <summary>The level just before the expiry.</summary>
    private readonly double last;

    private double[] squaredLogs;

    public ExerciseBoundary(double rate, double yield, double vol, double expiry)
    {
        this.rate = rate;
        this.yield = yield;
        this.vol = vol;
        this.expiry = expiry;
        last = yield > rate ? rate / yield : 1;
        squaredLogs = Array.ConvertAll(Nodes, node => node * node * vol * vol * expiry);
        for (var round = 0; round < Rounds; round++)
        {
            squaredLogs = Array.ConvertAll(Nodes, node => node == 0 ? 0 : Math.Pow(Math.Log(Improved(node * node * expiry) / last), 2));
        }
    }

    public double At(double time)
    {
        // The barycentric formula.
        var point = Math.Sqrt(time / expiry);
        var (sum, weights) = (0.0, 0.0);
        for (var i = 0; i <= Degree; i++)
        {
            if (point == Nodes[i])
            {
                return last * Math.Exp(-Math.Sqrt(squaredLogs[i]));
            }

            var weight = (i % 2 == 0 ? 1 : -1) * (i is 0 or Degree ? 0.5 : 1) / (point - Nodes[i]);
            sum += weight * squaredLogs[i];
            weights += weight;
        }

        return last * Math.Exp(-Math.Sqrt(Math.Max(sum / weights, 0)));
    }

    /// <summary>The interest on the strike, less the yield on the asset, for as long as the asset is below the boundary.</summary>
    public double Premium(double spot)
    {
        var (interest, dividends) = Flows(spot, expiry, side: -1, Fine);
        return Math.Max(interest - spot * dividends, 0);
    }

    private double Improved(double time)
    {
        const double Least = 1e-100;
        var level = At(time);
        var (onStrike, onAsset) = Chances(level, time, side: 1);
        var (interest, dividends) = Flows(level, time, side: 1, Coarse);
        var ratio = (onStrike + interest) / (onAsset + dividends);
        return ratio > 0 ? Math.Clamp(ratio, Least * last, last) : level;
    }

    /// <summary>The rate and the yield, each integrated against the chance of being on one side of the boundary.</summary>
    private (double Interest, double Dividends) Flows(double spot, double time, int side, GaussLegendreRule rule)
    {
        var (interest, dividends) = (0.0, 0.0);
        for (var i = 0; i < rule.Order; i++)
        {
            // The integrand goes as a square root at both ends, and is smooth in this angle.
            var (sin, cos) = Math.SinCos(rule.GetAbscissa(i));
            var (onStrike, onAsset) = Chances(spot / At(time * cos * cos), time * sin * sin, side);
            var length = 2 * time * sin * cos * rule.GetWeight(i);
            interest += length * rate * onStrike;
            dividends += length * yield * onAsset;
        }

        return (interest, dividends);
    }

    /// <summary>The discounted N(±d₂) and N(±d₁) of an asset at this ratio to a level.</summary>
    private (double OnStrike, double OnAsset) Chances(double ratio, double wait, int side)
    {
        var totalVol = vol * Math.Sqrt(wait);
        var centre = (Math.Log(ratio) + (rate - yield) * wait) / totalVol;
        return (
            Math.Exp(-rate * wait) * Gaussian.Cdf<OneLane>(side * (centre - totalVol / 2)).First,
            Math.Exp(-yield * wait) * Gaussian.Cdf<OneLane>(side * (centre + totalVol / 2)).First);
    }
}
