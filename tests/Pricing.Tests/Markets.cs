namespace Pricing.Tests;

internal static class Markets
{
    /// <summary>Eleven quotes on a curve that rises or falls throughout, so that no slope is cut back.</summary>
    public static Smile Skewed(double forward, double vol, double skew, double expiry = 0.5)
    {
        double[] points = [.. Enumerable.Range(-5, 11).Select(i => 0.13 * i + 0.02)];
        return Smile.FromQuotes(
            forward,
            expiry,
            points.Select(k => forward * Math.Exp(k)),
            points.Select(k => vol + skew * k + Math.Abs(skew) * 0.5 * k * k - 0.1 * skew * k * k * k));
    }

    /// <summary>A straight smile whose level and skew are exactly those given.</summary>
    public static Smile Line(double forward, double vol, double skew) =>
        Smile.FromQuotes(forward, 0.5, [forward / Math.E, forward * Math.E], [vol - skew, vol + skew]);
}
