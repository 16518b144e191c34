namespace Pricing;

/// <summary>
/// The layer between spots and present values and the kernel's undiscounted formulas on forwards. Rates compound continuously.
/// </summary>
public static class Carry
{
    /// <summary>The forward of a spot that earns a yield.</summary>
    /// <exception cref="ArgumentException">An argument, or the result, is not finite.</exception>
    public static double Forward(double spot, double rate, double yield, double expiry) =>
        Require.Finite(
            Require.Finite(spot) * Math.Exp((Require.Finite(rate) - Require.Finite(yield)) * Require.Finite(expiry)), "the forward");

    /// <summary>The present value of 1 paid at <paramref name="payment"/>, in years from now.</summary>
    /// <exception cref="ArgumentException">An argument, or the result, is not finite.</exception>
    public static double DiscountFactor(double rate, double payment) =>
        Require.Finite(Math.Exp(-Require.Finite(rate) * Require.Finite(payment)), "the discount factor");
}
