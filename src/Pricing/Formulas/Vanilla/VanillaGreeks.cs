namespace Pricing;

/// <summary>
/// The derivatives of a vanilla option's undiscounted price. Exactly at the strike with no variance left, they are their
/// limits: delta is ±½, and gamma is infinite, as is theta at expiry.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly record struct VanillaGreeks
{
    internal VanillaGreeks(double delta, double gamma, double vega, double theta)
    {
        Delta = delta;
        Gamma = gamma;
        Vega = vega;
        Theta = theta;
    }

    /// <summary>The derivative in the forward.</summary>
    public double Delta { get; }

    /// <summary>The second derivative in the forward.</summary>
    public double Gamma { get; }

    /// <summary>The derivative in the vol, per 1.00 of vol.</summary>
    public double Vega { get; }

    /// <summary>Minus the derivative in the expiry, per year, holding the forward.</summary>
    public double Theta { get; }

    internal static VanillaGreeks None => new(double.NaN, double.NaN, double.NaN, double.NaN);
}
