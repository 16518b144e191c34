namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PriceHistory : IStored<PriceHistory>
{
    object IStored.Form => new Fields { { "dates", Dates }, { "prices", Prices } };

    static PriceHistory IStored<PriceHistory>.Read(Stored stored) =>
        FromPrices(stored.List<DateOnly>("dates"), stored.List<double>("prices"));

    /// <inheritdoc/>
    public bool Equals(PriceHistory? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Dates.Length;

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PairedReturns : IStored<PairedReturns>
{
    object IStored.Form => new Fields
    {
        { "x", X },
        { "y", Y },
        { "sharedDates", SharedDates },
        { "nonPositiveDates", NonPositiveDates },
        { "leftOut", LeftOut },
        { "warnings", Warnings },
    };

    static PairedReturns IStored<PairedReturns>.Read(Stored stored)
    {
        var (x, y) = (stored.List<double>("x"), stored.List<double>("y"));
        Require.Length(y.Length, x.Length, nameof(y));
        return new(
            [.. x],
            [.. y],
            [.. stored.List<DateOnly>("sharedDates")],
            [.. stored.List<DateOnly>("nonPositiveDates")],
            stored.Get<int>("leftOut"))
        {
            Warnings = stored.Values<Warning>("warnings"),
        };
    }

    /// <inheritdoc/>
    public bool Equals(PairedReturns? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => X.Length;

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record CorrelationPosterior : IStored<CorrelationPosterior>
{
    object IStored.Form => new Fields
    {
        { "sampleCorrelation", SampleCorrelation },
        { "observations", Observations },
        { "effectiveObservations", EffectiveObservations },
        { "nextDayCorrelation", nextDay, 0 },
        { "warnings", Warnings },
        { "lower", Lower },
        { "median", Median },
        { "upper", Upper },
    };

    static CorrelationPosterior IStored<CorrelationPosterior>.Read(Stored stored) => new(
        Require.Within(stored.Skipping("lower", "median", "upper").Get<double>("sampleCorrelation"), -1, 1, "sampleCorrelation"),
        (int)Require.Within(stored.Get<int>("observations"), FewestReturns, int.MaxValue, "observations"),
        Require.Within(stored.Get<double>("effectiveObservations"), FewestReturns, int.MaxValue, "effectiveObservations"),
        Require.Finite(stored.Get("nextDayCorrelation", 0.0), "nextDayCorrelation"))
    {
        Warnings = stored.Values<Warning>("warnings"),
    };

    /// <inheritdoc/>
    public bool Equals(CorrelationPosterior? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Median.GetHashCode();
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PriceInterval : IStored<PriceInterval>
{
    object IStored.Form => new Fields { { "lower", Lower }, { "median", Median }, { "upper", Upper } };

    static PriceInterval IStored<PriceInterval>.Read(Stored stored) =>
        new(stored.NonNegative("lower"), stored.NonNegative("median"), stored.NonNegative("upper"));
}
