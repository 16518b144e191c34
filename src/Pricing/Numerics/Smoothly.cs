namespace Pricing.Numerics;

/// <summary>Stand-ins for a clamp and a switch, where either would put a kink or a jump into a price.</summary>
internal static class Smoothly
{
    /// <summary>Nearly the value itself up to half the limit, and never beyond the limit in size.</summary>
    public static double Limit(double value, double limit)
    {
        var share = value / limit;
        var fourth = share * share * share * share;
        return value / Math.Sqrt(Math.Sqrt(Math.Sqrt(1 + fourth * fourth)));
    }

    /// <summary>0 at <paramref name="from"/> and 1 at <paramref name="to"/>, level beyond both, with two continuous derivatives.</summary>
    public static double Step(double value, double from, double to)
    {
        var t = Math.Clamp((value - from) / (to - from), 0, 1);
        return t * t * t * (10 + t * (6 * t - 15));
    }
}
