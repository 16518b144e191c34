using Pricing.Smiles;

namespace Pricing;

/// <summary>
/// The SABR smile of dF = σ·F^Beta dW and dσ = Nu·σ dZ, by the lognormal formula of Hagan, Kumar, Lesniewski and Woodward (2002).
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Sabr
{
    /// <summary>At ±1 the formula divides by zero.</summary>
    private const double MostCorrelation = 0.9999;

    /// <summary>States the parameters.</summary>
    /// <param name="forward">Today's F.</param>
    /// <param name="expiry">In years.</param>
    /// <param name="alpha">Today's σ. The vol at the money is about Alpha·F^(Beta − 1).</param>
    /// <param name="beta">From 0, for a normal asset, to 1, for a lognormal one.</param>
    /// <param name="rho">The correlation of W and Z, within ±0.9999.</param>
    /// <param name="nu">The vol of vol.</param>
    /// <exception cref="ArgumentException">A parameter is out of range, or the formula has no positive vol at the money.</exception>
    public Sabr(double forward, double expiry, double alpha, double beta, double rho, double nu)
    {
        Forward = Require.Positive(forward);
        Expiry = Require.Positive(expiry);
        Alpha = Require.Positive(alpha);
        Beta = Require.Within(beta, 0, 1);
        Rho = Require.Within(rho, -MostCorrelation, MostCorrelation);
        Nu = Require.Within(nu, 0, 1e3);
        Require.Positive(Formula.Vol(0), "SABR's vol at the money");
    }

    /// <summary>The forward.</summary>
    public double Forward { get; }

    /// <summary>The expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>The level of the vol.</summary>
    public double Alpha { get; }

    /// <summary>The power of the forward.</summary>
    public double Beta { get; }

    /// <summary>The correlation of the forward with its vol.</summary>
    public double Rho { get; }

    /// <summary>The vol of vol.</summary>
    public double Nu { get; }

    /// <summary>For a fit, the root mean square of fitted less quoted vol, over all the quotes.</summary>
    public double? RmsError { get; internal init; }

    internal SabrFormula Formula => new(Alpha * Math.Pow(Forward, Beta - 1), Beta, Rho, Nu, Expiry);

    /// <summary>Fits Alpha, Rho and Nu to the quotes, those near the money most closely.</summary>
    /// <exception cref="ArgumentException">Beta is outside [0, 1].</exception>
    public static Sabr Fit(SmileQuotes quotes, double beta = 1)
    {
        double[] points = [.. Require.Given(quotes).Quotes.Select(quote => Math.Log(quote.Strike / quotes.Forward))];
        double[] vols = [.. quotes.Quotes.Select(quote => quote.Vol)];
        var fit = SabrFormula.Fit(points, vols, quotes.Expiry, Require.Within(beta, 0, 1));
        return new(quotes.Forward, quotes.Expiry, fit.Level * Math.Pow(quotes.Forward, 1 - beta), beta, fit.Rho, fit.Nu)
        {
            RmsError = Math.Sqrt(points.Zip(vols, (k, vol) => Math.Pow(fit.Vol(k) - vol, 2)).Average()),
        };
    }

    /// <summary>
    /// The smile. Far from the money the formula gives a negative density. The smile ends before that, or at eight standard deviations,
    /// and has wings beyond. A price that reads it there has a warning.
    /// </summary>
    public Smile ToSmile() => new(Forward, Expiry, SabrCurve.Of(Formula));
}
