namespace Pricing.Coefficients;

/// <summary>Black's formula in 130-digit arithmetic, for tests and benchmarks to measure errors against.</summary>
internal static class BlackOracle
{
    /// <summary>The out-of-the-money option's price, and its relative change per relative change of vol.</summary>
    public static (double Price, double Elasticity) OutOfTheMoney(double forward, double strike, double vol, double expiry)
    {
        Real smaller = Math.Min(forward, strike), totalVol = vol * Real.Sqrt(expiry);
        var a = Real.Log(Math.Max(forward, strike) / smaller) / totalVol - totalVol / 2;
        var bracket = Real.Mills(a) - Real.Mills(a + totalVol);

        // The density may lie below fixed point's reach, so its power of two is kept apart.
        var twos = (int)(a * a / 2 / Real.Ln2).ToDouble();
        var scaled = smaller * bracket * Real.Exp(twos * Real.Ln2 - a * a / 2) / Real.Sqrt(2 * Real.Pi);
        return (Math.ScaleB(scaled.ToDouble(), -twos), (totalVol / bracket).ToDouble());
    }
}
