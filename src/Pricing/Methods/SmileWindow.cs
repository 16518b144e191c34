using MathNet.Numerics;
using Pricing.Smiles;

namespace Pricing.Methods;

/// <summary>Where a fit reads a smile.</summary>
internal readonly struct SmileWindow(SmileCurve curve, double expiry)
{
    /// <summary>Quotes that span less than this many standard deviations cannot pin a leg's level.</summary>
    private const double Narrow = 0.1;

    /// <summary>Keeps the points apart on a smile that has no vol at the money.</summary>
    private const double LeastTotalVol = 1e-12;

    /// <summary>At the money.</summary>
    public double TotalVol { get; } = Math.Max(AtmFit.Of(curve, expiry, default).Level.Value * Math.Sqrt(expiry), LeastTotalVol);

    /// <summary>
    /// Even log-moneyness points within some standard deviations and within the quotes. As those narrow to nothing, the smile's
    /// wings are used too.
    /// </summary>
    public double[] Points(int count, double deviations)
    {
        var reach = deviations * TotalVol;
        var lower = Math.Max(-reach, curve.Min);
        var upper = Math.Min(reach, curve.Max);
        var trust = Smoothly.Step((upper - lower) / TotalVol, 0, Narrow);
        return Generate.LinearSpaced(count, double.Lerp(-reach, lower, trust), double.Lerp(reach, upper, trust));
    }
}
