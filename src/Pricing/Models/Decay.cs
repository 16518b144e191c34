namespace Pricing.Models;

/// <summary>Integrals of e^(−rate·t) that keep their digits as the rate, of either sign, goes to zero.</summary>
internal static class Decay
{
    /// <summary>(1 − e^(−rate·time)) / rate.</summary>
    public static double Integral(double rate, double time) =>
        Math.Abs(rate * time) < 0.1 ? time - (rate * DoubleIntegral(rate, time)) : (1 - Math.Exp(-rate * time)) / rate;

    /// <summary>The integral of <see cref="Integral"/> over time.</summary>
    public static double DoubleIntegral(double rate, double time)
    {
        if (Math.Abs(rate * time) >= 0.1)
        {
            return (time - Integral(rate, time)) / rate;
        }

        var series = 1.0;
        for (var order = 12; order > 2; order--)
        {
            series = 1 - (series * rate * time / order);
        }

        return series * time * time / 2;
    }
}
