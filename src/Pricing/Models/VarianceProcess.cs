using Pricing.Models;

namespace Pricing;

/// <summary>How the variance v that all the legs of a <see cref="Model"/> share moves with its Brownian driver Z.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public abstract record VarianceProcess
{
    /// <summary>Far above any market's.</summary>
    internal const double MaxNu = 100;

    private protected VarianceProcess(double v0, double nu)
    {
        V0 = Require.Within(v0, 0, 100);
        Nu = Require.Within(nu, 0, MaxNu);
    }

    /// <summary>Today's variance, the square of today's vol.</summary>
    public double V0 { get; }

    /// <summary>The vol of vol. It is 1 for a process of your own, whose step sets that itself.</summary>
    public double Nu { get; }

    /// <summary>heston, lognormal or rough-bergomi, as files spell them; or custom.</summary>
    public abstract string Name { get; }

    /// <summary>Heston's speed of mean reversion, or null for another process.</summary>
    public double? Kappa => (this as HestonVariance)?.Reversion;

    /// <summary>Heston's long-run variance, or null for another process.</summary>
    public double? Theta => (this as HestonVariance)?.LongRun;

    /// <summary>Rough Bergomi's Hurst exponent, or null for another process.</summary>
    public double? Hurst => (this as RoughVariance)?.Exponent;

    /// <summary>dv = κ(θ − v)dt + ν√v dZ. The Feller condition need not hold.</summary>
    public static VarianceProcess Heston(double v0, double kappa, double theta, double nu) => new HestonVariance(v0, kappa, theta, nu);

    /// <summary>d√v = ν√v dZ.</summary>
    public static VarianceProcess Lognormal(double v0, double nu) => new LognormalVariance(v0, nu);

    /// <summary>v = v0·exp(ν√(2H)·∫(t − u)^(H − ½) dZ − ½ν²t^(2H)), for a Hurst exponent H in (0, 1).</summary>
    public static VarianceProcess RoughBergomi(double v0, double nu, double hurst) => new RoughVariance(v0, nu, hurst);

    /// <summary>
    /// A process of your own, for a <see cref="Simulation"/>. The legs follow it by Euler's scheme, whose bias falls with the step.
    /// </summary>
    /// <exception cref="ArgumentException">v0 is not positive.</exception>
    public static VarianceProcess FromStep(double v0, VarianceStep step) => new SteppedVariance(v0, step);

    /// <inheritdoc/>
    public sealed override string ToString() =>
        Wording.Record("VarianceProcess", ("Name", Name), ("V0", V0), ("Kappa", Kappa), ("Theta", Theta), ("Nu", Nu), ("Hurst", Hurst));

    /// <summary>If not, a leg cannot have a ν of its own, and <see cref="MeanIntegral"/> is only a scale.</summary>
    internal virtual bool HasKnownLaw => true;

    /// <summary>The most time steps that a simulation takes unless it is told otherwise.</summary>
    internal virtual int MostDefaultSteps => 5000;

    internal abstract Scheme SchemeFor(double expiry, int steps);

    /// <summary>Whether the bias is too slow to fall for more steps alone to cure it.</summary>
    internal virtual bool NeedsExtrapolation => false;

    /// <summary>Null unless it <see cref="NeedsExtrapolation"/>.</summary>
    internal virtual Extrapolation? ExtrapolationFor(double expiry, int steps) => null;

    /// <summary>
    /// The time steps that keep the scheme's bias below the standard error, which falls as 1/√paths. Each rule is an envelope of
    /// measured biases, and <c>SimulationAccuracyTests</c> holds it to exact prices and to much finer steps.
    /// </summary>
    /// <param name="nu">A leg's vol of vol.</param>
    /// <param name="leverage">That times the expiry and the size of the leg's loading on the driver.</param>
    /// <param name="expiry">Years.</param>
    /// <param name="paths">The number of paths.</param>
    internal abstract double StepsNeeded(double nu, double leverage, double expiry, long paths);

    /// <summary>The mean of ∫v dt up to the expiry, at the vol of vol <paramref name="nu"/>.</summary>
    internal abstract double MeanIntegral(double nu, double expiry);

    /// <summary>Whether ∫v dt serves as a control: its mean is known, and does not rest on paths too rare for a sample to hold.</summary>
    internal bool IsControllable(double nu, double expiry) => HasKnownLaw && LogSpread(nu, expiry) <= 4;

    /// <summary>The standard deviation of ln v at the expiry, where v is lognormal, and otherwise 0.</summary>
    internal virtual double LogSpread(double nu, double expiry) => 0;

    /// <summary>The leading term, at short expiries, of the at-the-money skew per unit of ν and of correlation with Z.</summary>
    internal abstract double UnitSkew(double expiry);
}
