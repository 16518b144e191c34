using Pricing.Smiles;

namespace Pricing;

/// <summary>
/// Gatheral's raw SVI smile, free of butterfly arbitrage. Its total variance at log-moneyness k is
/// A + B·(Rho·(k − M) + √((k − M)² + Sigma²)).
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Svi
{
    internal Svi(SviShape shape, double expiry, double rmsError)
    {
        Shape = shape;
        Expiry = expiry;
        RmsError = rmsError;
    }

    /// <summary>The expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>The level of total variance.</summary>
    public double A => Shape.Level;

    /// <summary>The mean slope of the two wings.</summary>
    public double B => (Shape.LeftSlope + Shape.RightSlope) / 2;

    /// <summary>The tilt, from −1 (all on the left wing) to 1.</summary>
    public double Rho => B == 0 ? 0 : (Shape.RightSlope - Shape.LeftSlope) / (2 * B);

    /// <summary>The log-moneyness at which the wings meet.</summary>
    public double M => Shape.Centre;

    /// <summary>The width of the bend between the wings.</summary>
    public double Sigma => Shape.Width;

    /// <summary>The root mean square of fitted less quoted vol, over all the quotes.</summary>
    public double RmsError { get; }

    internal SviShape Shape { get; }

    /// <summary>
    /// Fits the quotes, those near the money most closely. Whatever they are, the result has a positive variance,
    /// a density that is not negative, and wings within Lee's moment bound.
    /// </summary>
    public static Svi Fit(SmileQuotes quotes) =>
        Fit(
            [.. quotes.Quotes.Select(quote => Math.Log(quote.Strike / quotes.Forward))],
            [.. quotes.Quotes.Select(quote => quote.Vol)],
            quotes.Expiry);

    /// <summary>The vol at ln(strike / forward).</summary>
    public double Vol(double logMoneyness) => Math.Sqrt(Shape.Variance(Require.Finite(logMoneyness)) / Expiry);

    internal static Svi Fit(double[] logMoneyness, double[] vols, double expiry)
    {
        double root = Math.Sqrt(Require.Positive(expiry));
        var shape = new SviFitter(logMoneyness, [.. vols.Select(vol => vol * root)]).Fit();
        double meanSquare = logMoneyness.Zip(vols, (k, vol) => Math.Sqrt(shape.Variance(k)) / root - vol).Average(error => error * error);
        return new(shape, expiry, Math.Sqrt(meanSquare));
    }
}
