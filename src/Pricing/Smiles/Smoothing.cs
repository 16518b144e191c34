namespace Pricing.Smiles;

/// <summary>
/// A penalised spline through dense, noisy quotes. Cross-validation finds how closely they can be followed, and the curve is then
/// made as stiff as that allows, and stiffer if its density is negative. Every choice is a weighted mean, never a pick, so the
/// curve is continuous in the quotes.
/// </summary>
internal static class Smoothing
{
    public const int FewestQuotes = 6;

    /// <summary>A spline whose cross-validation score is 1/ScorePower above the best counts 1/e as much.</summary>
    private const double ScorePower = 40;

    /// <summary>How far the mean squared residual may grow for the sake of a steadier gamma, and of a positive density.</summary>
    private const double FreeMisfit = 1.4, MostMisfit = 4;

    /// <summary>The stiffnesses tried between those two. Each costs a factor of e^StiffnessCost in weight.</summary>
    private const int Stiffnesses = 6;

    private const double StiffnessCost = 2;

    /// <summary>A mean negative density of this share of the lognormal one costs a factor of e in weight.</summary>
    private const double FlawScale = 5e-4;

    private const int ProbesPerPiece = 8;

    public static CubicCurve Fit(double[] logMoneyness, double[] vols, double expiry)
    {
        var splines = new PenalisedSplines(logMoneyness, vols, expiry);
        var range = (Floor: vols.Min() / 2, Ceiling: vols.Max() * 1.5);
        var misfit = ValidatedMisfit(splines.Candidates);
        var choices = new double[Stiffnesses][];
        var costs = new double[Stiffnesses];
        for (var i = 0; i < Stiffnesses; i++)
        {
            choices[i] = AtMisfit(splines.Candidates, misfit * FreeMisfit * Math.Pow(MostMisfit / FreeMisfit, i / (Stiffnesses - 1.0)));
            var curve = Within(range, splines.Knots, choices[i], expiry);
            costs[i] = i * StiffnessCost + Flaw(curve, splines.Knots, expiry) / FlawScale;
        }

        var weights = Weights(costs);
        var blend = new double[splines.Knots.Length];
        for (var i = 0; i < Stiffnesses; i++)
        {
            blend.AsSpan().AddMultiple(weights[i], choices[i]);
        }

        return Within(range, splines.Knots, blend, expiry);
    }

    /// <summary>
    /// The smile's density over the lognormal one at that vol (Durrleman's condition): negative is a butterfly arbitrage.
    /// </summary>
    public static double DensityFactor(double logMoneyness, Jet vol, double expiry)
    {
        var lean = 1 - logMoneyness * vol.Slope / vol.Value;
        var drift = vol.Value * vol.Slope * expiry / 2;
        return lean * lean - drift * drift + vol.Value * vol.Curvature * expiry;
    }

    /// <summary>Weights that sum to 1, and fall by a factor of e with each unit of cost.</summary>
    private static double[] Weights(double[] costs)
    {
        var least = costs.Min();
        var weights = Array.ConvertAll(costs, cost => Math.Exp(least - cost));
        var total = Sums.Of(weights);
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The misfit of the splines that best predict quotes that they have not seen.</summary>
    private static double ValidatedMisfit(SplineFit[] candidates)
    {
        var weights = Weights(Array.ConvertAll(candidates, fit => ScorePower * Math.Log(fit.Score)));
        return Math.Exp(Sums.Dot(weights, Array.ConvertAll(candidates, fit => Math.Log(fit.Misfit))));
    }

    /// <summary>The vols at the knots, between the two splines whose misfits lie on either side of this one.</summary>
    private static double[] AtMisfit(SplineFit[] candidates, double misfit)
    {
        var stiffer = Array.FindIndex(candidates, fit => fit.Misfit > misfit);
        if (stiffer <= 0)
        {
            return candidates[stiffer == 0 ? 0 : ^1].Vols;
        }

        var loose = candidates[stiffer - 1];
        var stiff = candidates[stiffer];
        var share = Math.Log(misfit / loose.Misfit) / Math.Log(stiff.Misfit / loose.Misfit);
        return [.. loose.Vols.Zip(stiff.Vols, (from, to) => double.Lerp(from, to, share))];
    }

    /// <summary>The spline through the knots. Where wild quotes swing it out of range, it is cut back at its Bézier points.</summary>
    private static CubicCurve Within((double Floor, double Ceiling) range, double[] knots, double[] knotVols, double expiry)
    {
        var vols = Array.ConvertAll(knotVols, vol => Math.Clamp(vol, range.Floor, range.Ceiling));
        var slopes = Interpolation.SplineSlopes(knots, vols);
        for (var i = 0; i < knots.Length; i++)
        {
            var width = Math.Max(knots[i] - knots[Math.Max(i - 1, 0)], knots[Math.Min(i + 1, knots.Length - 1)] - knots[i]);
            var steepest = 3 * Math.Min(vols[i] - range.Floor, range.Ceiling - vols[i]) / width;
            slopes[i] = Math.Clamp(slopes[i], -steepest, steepest);
        }

        return new(knots, vols, slopes, expiry);
    }

    /// <summary>The mean of the density's negative part, counting each probe as at most 1.</summary>
    private static double Flaw(CubicCurve curve, double[] knots, double expiry)
    {
        var probes = ProbesPerPiece * (knots.Length - 1) + 1;
        var sum = 0.0;
        for (var i = 0; i < probes; i++)
        {
            var piece = Math.Min(i / ProbesPerPiece, knots.Length - 2);
            var point = double.Lerp(knots[piece], knots[piece + 1], (double)i / ProbesPerPiece - piece);
            var density = DensityFactor(point, curve.Shape(Math.Min(point, curve.Max)), expiry);
            sum += double.IsNaN(density) ? 1 : Math.Clamp(-density, 0, 1);
        }

        return sum / probes;
    }
}
