namespace Pricing;

/// <summary>How a <see cref="Simulation"/> turns paths into the price of a spread. Both use antithetic draws.</summary>
public enum Estimator
{
    /// <summary>
    /// Simulates the variance only and prices exactly given its path. The legs' conditional forwards and the integrated
    /// variance are its control variates.
    /// </summary>
    Conditional,

    /// <summary>
    /// That of Alòs and Coulon: full paths, with the payoff at constant vols as the control variate. It takes up to six legs.
    /// </summary>
    Paper,
}
