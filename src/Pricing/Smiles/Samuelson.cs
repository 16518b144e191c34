namespace Pricing.Smiles;

/// <summary>
/// A future's vol grows as e^(κt) toward its options' expiry τ. So its variance up to t is σ²·τ·(e^(2κt) − 1)/(e^(2κτ) − 1), where σ
/// is the vol quoted for τ.
/// </summary>
internal static class Samuelson
{
    /// <summary>Below this exponent, a series is more accurate than the closed form.</summary>
    private const double Small = 1e-4;

    /// <summary>The vol up to an expiry, over the quoted vol.</summary>
    public static double Scale(double decay, double expiry, double quotedExpiry) =>
        decay == 0 ? 1 : Math.Exp((LogMeanGrowth(2 * decay * expiry) - LogMeanGrowth(2 * decay * quotedExpiry)) / 2);

    /// <summary>The growth of the log of that scale per year, as both expiries draw nearer.</summary>
    public static double Drift(double decay, double expiry, double quotedExpiry) =>
        decay * (LogMeanSlope(2 * decay * quotedExpiry) - LogMeanSlope(2 * decay * expiry));

    /// <summary>ln((e^x − 1)/x), without overflow.</summary>
    private static double LogMeanGrowth(double x) => x < Small ? x / 2 + x * x / 24 : x + Math.Log((1 - Math.Exp(-x)) / x);

    private static double LogMeanSlope(double x) => x < Small ? 0.5 + x / 12 : 1 / (1 - Math.Exp(-x)) - 1 / x;
}
