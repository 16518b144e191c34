namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public abstract partial record VarianceProcess : IStored<VarianceProcess>
{
    object IStored.Form => HasKnownLaw
        ? Parameters()
        : throw Fields.Unstorable("A variance process", "Store the numbers that its step uses, and make it again.");

    static VarianceProcess IStored<VarianceProcess>.Read(Stored stored) => stored.Get<string>("name") switch
    {
        "heston" => Heston(stored.Get<double>("v0"), stored.Get<double>("kappa"), stored.Get<double>("theta"), stored.Get<double>("nu")),
        "lognormal" => Lognormal(stored.Get<double>("v0"), stored.Get<double>("nu")),
        "rough-bergomi" => RoughBergomi(stored.Get<double>("v0"), stored.Get<double>("nu"), stored.Get<double>("hurst")),
        _ => throw stored.Field("name").Mistyped("heston, lognormal or rough-bergomi"),
    };

    /// <inheritdoc/>
    public override string ToString() => $"{nameof(VarianceProcess)} {Parameters()}";

    private Fields Parameters() =>
        new() { { "name", Name }, { "v0", V0 }, { "kappa", Kappa }, { "theta", Theta }, { "nu", Nu }, { "hurst", Hurst } };
}

// Neither the attribute nor ToString passes from a record to those that derive from it.
[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record HestonVariance
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record LognormalVariance
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record RoughVariance
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record SteppedVariance
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record ModelLeg : IStored<ModelLeg>
{
    object IStored.Form => new Fields { { "scale", Scale }, { "volCorrelation", VolCorrelation }, { "nu", Nu } };

    static ModelLeg IStored<ModelLeg>.Read(Stored stored) => stored.Get<double?>("nu", null) is { } nu
        ? new(stored.Get<double>("scale"), stored.Get<double>("volCorrelation"), nu)
        : new(stored.Get<double>("scale"), stored.Get<double>("volCorrelation"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Model : IStored<Model>
{
    object IStored.Form => new Fields { { "variance", Variance }, { "legs", Legs }, { "correlation", Correlation } };

    static Model IStored<Model>.Read(Stored stored) =>
        new(stored.Get<VarianceProcess>("variance"), stored.List<ModelLeg>("legs"), stored.Get<Correlation>("correlation"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record HestonFit : IStored<HestonFit>
{
    object IStored.Form => new Fields
    {
        { "model", Model },
        { "rmsError", RmsError },
        { "maxError", MaxError },
        { "warnings", Warnings },
    };

    static HestonFit IStored<HestonFit>.Read(Stored stored) =>
        new(stored.Get<Model>("model"), stored.NonNegative("rmsError"), stored.NonNegative("maxError"), stored.List<Warning>("warnings"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record ControlVariate : IStored<ControlVariate>
{
    object IStored.Form => throw Fields.Unstorable("A control variate", "Store its mean, and make it again.");

    static ControlVariate IStored<ControlVariate>.Read(Stored stored) => throw stored.Broken("holds a function, and so is never stored");

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"ControlVariate {{ Mean = {Mean} }}");
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Simulation : IStored<Simulation>
{
    object IStored.Form => new Fields
    {
        { "model", Model },
        { "expiry", Expiry },
        { "steps", Steps },
        { "extrapolated", IsExtrapolated, false },
        { "seed", Seed },
        { "firstPath", range.First, 0 },
        { "pathCount", PathCount },
        { "threads", Threads },
    };

    static Simulation IStored<Simulation>.Read(Stored stored)
    {
        var (first, count) = (stored.Get("firstPath", 0L), stored.Get<long>("pathCount"));
        var whole = new Simulation(
            stored.Get<Model>("model"),
            stored.Get<double>("expiry"),
            first + count,
            stored.Get<long>("seed"),
            stored.Get<int>("steps"),
            stored.Get("extrapolated", false));
        return whole.Slice(first, count).WithThreads(stored.Get("threads", whole.Threads));
    }

    /// <inheritdoc/>
    public bool Equals(Simulation? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Model, Expiry, range);

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Estimate : IStored<Estimate>
{
    object IStored.Form => new Fields
    {
        { "price", Price },
        { "standardError", StandardError },
        { "of", subject is { Payoff: (SpreadOption option, Estimator estimator) } ? FormOf(subject, option, estimator) : null },
        { "paths", ranges.Select(range => new Fields { { "seed", range.Seed }, { "first", range.First }, { "count", range.Count } }) },
        { "means", moments.Means },
        { "products", moments.Products },
        { "floor", floor, double.NegativeInfinity },
    };

    static Estimate IStored<Estimate>.Read(Stored stored)
    {
        var ranges = stored.Skipping("price", "standardError")
            .List("paths", range => new PathRange(range.Get<long>("seed"), range.Get<long>("first"), range.Get<long>("count")));
        var pairs = (long)Require.Within(
            ranges.Sum(range => (double)range.Count) / 2, 2, long.MaxValue / 2, "the number of pairs of paths");
        var moments = Moments.Of(pairs, stored.List<double>("means"), stored.List<double>("products"));
        return new(moments, stored.Find("of")?.Read(SubjectIn), ranges, stored.Get("floor", double.NegativeInfinity));
    }

    /// <inheritdoc/>
    public bool Equals(Estimate? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Price.GetHashCode();

    private static Fields FormOf(Subject subject, SpreadOption option, Estimator estimator) => new()
    {
        { "model", subject.Model },
        { "expiry", subject.Expiry },
        { "steps", subject.Steps },
        { "extrapolated", subject.IsExtrapolated, false },
        { "option", option },
        { "estimator", estimator },
        { "forwards", subject.Forwards },
    };

    private static Subject SubjectIn(Stored stored) => new(
        stored.Get<Model>("model"),
        stored.Get<double>("expiry"),
        stored.Get<int>("steps"),
        stored.Get("extrapolated", false),
        (stored.Get<SpreadOption>("option"), stored.Get<Estimator>("estimator")),
        stored.Values<double>("forwards"));
}
