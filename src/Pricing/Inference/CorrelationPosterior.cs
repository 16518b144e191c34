using MathNet.Numerics.Statistics;
using Pricing.Inference;
using static System.FormattableString;

namespace Pricing;

/// <summary>What two series of returns say about their correlation.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record CorrelationPosterior
{
    internal const int FewestReturns = 4;

    /// <summary>Returns whose standard deviation is below this differ only by rounding.</summary>
    private const double Motionless = 1e-13;

    private readonly CorrelationLaw law;

    private CorrelationPosterior(double sampleCorrelation, int observations, double effectiveObservations, double nextDayCorrelation = 0)
    {
        SampleCorrelation = sampleCorrelation;
        Observations = observations;
        EffectiveObservations = effectiveObservations;
        law = new CorrelationLaw(sampleCorrelation, effectiveObservations);
        NextDayCorrelation = nextDayCorrelation;
        Lower = Quantile(0.025);
        Median = Quantile(0.5);
        Upper = Quantile(0.975);
    }

    /// <summary>The posterior median, which is the estimate to price with.</summary>
    public double Median { get; }

    /// <summary>The lower end of the central 95% interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the central 95% interval.</summary>
    public double Upper { get; }

    /// <summary>Pearson's correlation of the returns, with no correction for closing hours.</summary>
    public double SampleCorrelation { get; }

    /// <summary>The number of returns that do not overlap.</summary>
    public int Observations { get; }

    /// <summary>
    /// How many separate normal returns would be as informative. Overlapping returns add to it; fat tails lessen it, and so widen the
    /// interval.
    /// </summary>
    public double EffectiveObservations { get; }

    /// <summary>If it came from histories: those of the <see cref="PairedReturns"/>, and any about closing hours.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; } = ValueList<Warning>.Empty;

    /// <summary>What is added to the sample correlation for closing hours: a <see cref="ClosingLag.Part"/>, or 0.</summary>
    internal double NextDayCorrelation { get; }

    /// <summary>
    /// The posterior from the log returns of two histories; see <see cref="PairedReturns.FromHistories"/>. With no step they are daily,
    /// and it is corrected if they show that the markets close at different hours. With a step it only warns of that.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer than four separate returns, or one asset's are all the same.</exception>
    public static CorrelationPosterior FromHistories(PriceHistory x, PriceHistory y, int? step = null)
    {
        var days = step ?? 1;
        var returns = PairedReturns.FromHistories(x, y, days);
        var plain = FromReturns(returns.X, returns.Y, days).With(returns.Warnings);
        if (LagIn(days == 1 ? returns : PairedReturns.FromHistories(x, y)) is not { } lag)
        {
            return plain;
        }

        if (step is null)
        {
            var told = lag.Told(Invariant($"so that is added to the same day's correlation ({plain.SampleCorrelation:0.00})"));
            return new CorrelationPosterior(plain.SampleCorrelation, plain.Observations, plain.EffectiveObservations, lag.Part)
                .With([.. returns.Warnings, told]);
        }

        // A return of several days misses the same hours as a daily one, so they matter that much less.
        return plain.Covers(plain.Median + lag.Part / days)
            ? plain
            : plain.With([.. returns.Warnings, lag.Told("so this step understates the correlation. Give no step to correct for that")]);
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

        var (scoresX, scoresY, sample) = Scores(returnsX, returnsY);

        // Overlap multiplies the variance by the sum of the returns' squared autocorrelations, and an outlier recurs whole in each return
        // that spans it.
        double redundancy = (2.0 * step + 1.0 / step) / 3 + step * (TailInflation(scoresX, scoresY, sample) - 1);
        return new(sample, separate, Math.Max(FewestReturns, returnsX.Length / redundancy));
    }

    /// <summary>The correlation that the true one lies below with the given probability.</summary>
    public double Quantile(double probability) => NextDayCorrelation == 0
        ? law.Quantile(Require.Within(probability, 0, 1))
        : ClosingLag.Quantile(SampleCorrelation, NextDayCorrelation, EffectiveObservations, Require.Within(probability, 0, 1));

    /// <summary>Carries this posterior through a method to a 95% interval for the undiscounted price of a two-leg option.</summary>
    /// <exception cref="ArgumentException">The method has no price at some likely correlation.</exception>
    public PriceInterval Price(Method method, SpreadOption option, Smile x, Smile y)
    {
        double[] cuts =
        [
            .. Enumerable.Range(0, PriceInterval.Parts + 1)
            .Select(i => Quantile(Math.Clamp((double)i / PriceInterval.Parts, 0.001, 0.999)))
        ];
        Trade[] trades = [.. cuts.Select(correlation => new Trade(option, x, y, correlation))];
        return PriceInterval.FromEquallyLikely(method.PriceAll(trades).Select((result, i) => result.IsOk
            ? result.Value.Price
            : throw result.Fault.Where(Invariant($"at a correlation of {cuts[i]:G6}"))));
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Median:F4} in [{Lower:F4}, {Upper:F4}] from {Observations} returns");

    /// <inheritdoc/>
    public bool Equals(CorrelationPosterior? other) => ReferenceEquals(this, other) || Identity.Equals(other?.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>What the law is tabulated from, and the warnings.</summary>
    private object Identity => (SampleCorrelation, Observations, EffectiveObservations, NextDayCorrelation, Warnings);

    private static ClosingLag? LagIn(PairedReturns daily)
    {
        var (x, y, sameDay) = Scores([.. daily.X], [.. daily.Y]);
        return x.Length < SharedDay.FewestToScreen || IsPerfect(sameDay) ? null : ClosingLag.Find(x, y, sameDay);
    }

    /// <summary>Both series standardised, and their correlation.</summary>
    private static (double[] X, double[] Y, double Correlation) Scores(double[] x, double[] y)
    {
        double[] scoresX = Standardised(x, "first");
        double[] scoresY = Standardised(y, "second");
        return (scoresX, scoresY, Math.Clamp(scoresX.Zip(scoresY, (u, v) => u * v).Average(), -1, 1));
    }

    /// <summary>Whether all that the correlation leaves unexplained is rounding error.</summary>
    private static bool IsPerfect(double correlation) => 1 - correlation * correlation < 1e-12;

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
        return IsPerfect(correlation) ? 1 : Math.Max(1, measured / (normal * normal));
    }

    private bool Covers(double correlation) => Lower <= correlation && correlation <= Upper;

    private CorrelationPosterior With(IReadOnlyList<Warning> warnings) => this with { Warnings = new ValueList<Warning>([.. warnings]) };
}
