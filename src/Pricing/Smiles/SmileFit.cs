namespace Pricing;

/// <summary>How a smile is drawn through its quotes.</summary>
public enum SmileFit
{
    /// <summary><see cref="Exact"/> for up to 25 strikes, and <see cref="Smooth"/> for more.</summary>
    Auto,

    /// <summary>Through every quote, never leaving the range of two neighbours.</summary>
    Exact,

    /// <summary>Smoothed to within the quotes' own noise. Fewer than six quotes show no noise, and are passed through.</summary>
    Smooth,

    /// <summary>The SVI formula, fitted free of butterfly arbitrage, with wings of its own beyond the quotes.</summary>
    Svi,

    /// <summary>The <see cref="Pricing.Sabr"/> formula with a β of 1, with wings of its own as far as they are free of arbitrage.</summary>
    Sabr,
}
