using MathNet.Numerics.Statistics;

namespace Pricing;

/// <summary>What two series of returns say about their correlation.</summary>
public sealed partial record CorrelationPosterior
{
    private const int FewestReturns = 4;

    /// <summary>Returns whose standard deviation is below this differ only by rounding.</summary>
    private const double Motionless = 1e-13;

    private readonly CorrelationLaw law;

    private CorrelationPosterior(double sampleCorrelation, int observations, double effectiveObservations)
    {
        SampleCorrelation = sampleCorrelation;
        Observations = observations;
        EffectiveObservations = effectiveObservations;
        law = new CorrelationLaw(sampleCorrelation, effectiveObservations);
        Lower = law.Quantile(0.025);
        Median = law.Quantile(0.5);
        Upper = law.Quantile(0.975);
    }

    /// <summary>The posterior median, which is the estimate to price with.</summary>
    public double Median { get; }

    /// <summary>The lower end of the central 95% interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the central 95% interval.</summary>
    public double Upper { get; }

    /// <summary>Pearson's correlation of the returns.</summary>
    public double SampleCorrelation { get; }

    /// <summary>The number of returns that do not overlap.</summary>
    public int Observations { get; }

    /// <summary>
    /// How many separate normal returns would be as informative. Overlapping returns add to it; fat tails lessen it, and so widen the
    /// interval.
    /// </summary>
    public double EffectiveObservations { get; }

    /// <summary>Those of the <see cref="PairedReturns"/>, if it came from histories.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; } = ValueList<Warning>.Empty;

    /// <summary>The posterior from the log returns of two histories; see <see cref="PairedReturns.FromHistories"/>.</summary>
    /// <exception cref="ArgumentException">There are fewer than four separate returns, or one asset's are all the same.</exception>
    public static CorrelationPosterior FromHistories(PriceHistory x, PriceHistory y, int step = 1)
    {
        var returns = PairedReturns.FromHistories(x, y, step);
        return FromReturns(returns.X, returns.Y, step) with { Warnings = returns.Warnings };
    }

    /// <summary>The posterior from returns over the same periods.</summary>
    /// <param name="x">The first asset's returns.</param>
    /// <param name="y">The second asset's returns.</param>
    /// <param name="step">
    /// How many neighbouring returns share each day: 1 when they do not overlap, 5 for weekly returns taken daily.
    /// </param>
    /// <exception cref="ArgumentException">There are fewer than four separate returns, or one asset's are all the same.</exception>
    public static CorrelationPosterior FromReturns(IEnumerable<double> x, IEnumerable<double> y, int step = 1)
    {
        double[] returnsX = [.. x], returnsY = [.. y];
        Require.Length(returnsY.Length, returnsX.Length, nameof(y));
        int separate = (int)Math.Ceiling(returnsX.Length / Require.Positive(step));
        if (separate < FewestReturns)
        {
            throw Require.Broken("the number of separate returns", separate, $"must be at least {FewestReturns}");
        }

        double[] scoresX = Standardised(returnsX, "first");
        double[] scoresY = Standardised(returnsY, "second");
        double sample = Math.Clamp(scoresX.Zip(scoresY, (u, v) => u * v).Average(), -1, 1);

        // Overlap multiplies the variance by the sum of the returns' squared autocorrelations, and an outlier recurs whole in each return
        // that spans it.
        double redundancy = (2.0 * step + 1.0 / step) / 3 + step * (TailInflation(scoresX, scoresY, sample) - 1);
        return new(sample, separate, Math.Max(FewestReturns, returnsX.Length / redundancy));
    }

    /// <summary>The correlation that the true one lies below with the given probability.</summary>
    public double Quantile(double probability) => law.Quantile(Require.Within(probability, 0, 1));

    /// <summary>Carries this posterior through a method to a 95% interval for the undiscounted price of a two-leg option.</summary>
    /// <exception cref="ArgumentException">The method has no price at some likely correlation.</exception>
    public PriceInterval Price(Method method, SpreadOption option, Smile x, Smile y)
    {
        double[] cuts =
        [
            .. Enumerable.Range(0, PriceInterval.Parts + 1)
            .Select(i => law.Quantile(Math.Clamp((double)i / PriceInterval.Parts, 0.001, 0.999)))
        ];
        Trade[] trades = [.. cuts.Select(correlation => new Trade(option, x, y, correlation))];
        return PriceInterval.FromEquallyLikely(method.PriceAll(trades).Select((result, i) => result.IsOk
            ? result.Value.Price
            : throw result.Fault.Where(FormattableString.Invariant($"at a correlation of {cuts[i]:G6}"))));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Median:F4} in [{Lower:F4}, {Upper:F4}] from {Observations} returns");

    private static double[] Standardised(double[] values, string which)
    {
        Array.ForEach(values, value => Require.Finite(value, "a return"));
        double mean = values.Mean();
        double deviation = values.PopulationStandardDeviation();
        return deviation > Motionless && double.IsFinite(deviation)
            ? [.. values.Select(value => (value - mean) / deviation)]
            : throw Require.Broken(
                $"the standard deviation of the {which} asset's returns", deviation, "the returns must vary to have a correlation");
    }

    /// <summary>
    /// The sample correlation's variance, measured from each return's influence on it, over what it would be for normal
    /// returns. Discounting the returns by this keeps the interval honest when a few large moves decide the estimate.
    /// </summary>
    private static double TailInflation(double[] x, double[] y, double correlation)
    {
        double normal = 1 - correlation * correlation;
        double measured = x.Zip(y, (u, v) => u * v - correlation * (u * u + v * v) / 2).Average(influence => influence * influence);
        return normal < 1e-12 ? 1 : Math.Max(1, measured / (normal * normal));
    }
}
