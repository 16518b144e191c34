namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record RiskBucket : IStored<RiskBucket>
{
    object IStored.Form => new Fields
    {
        { "underlying", Underlying },
        { "positions", Positions },
        { "delta", Delta },
        { "gamma", Gamma },
        { "vega", Vega },
        { "skewSensitivity", Skew },
        { "units", Enum.GetValues<Units>().Where(unit => Seen.HasFlag(unit)) },
    };

    static RiskBucket IStored<RiskBucket>.Read(Stored stored) => new(stored.Get<Underlying>("underlying"))
    {
        Positions = stored.Get<long>("positions"),
        Delta = stored.Get<double>("delta"),
        Gamma = stored.Get<double>("gamma"),
        Vega = stored.Get<double>("vega"),
        Skew = stored.Get<double>("skewSensitivity"),
        Seen = stored.List<Units>("units").Aggregate(default(Units), (seen, unit) => seen | unit),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PairBucket : IStored<PairBucket>
{
    object IStored.Form => new Fields
    {
        { "first", First },
        { "second", Second },
        { "positions", Positions },
        { "crossGamma", Cross },
        { "correlationSensitivity", CorrelationSensitivity },
    };

    static PairBucket IStored<PairBucket>.Read(Stored stored) => new(stored.Get<Underlying>("first"), stored.Get<Underlying>("second"))
    {
        Positions = stored.Get<long>("positions"),
        Cross = stored.Get<double>("crossGamma"),
        CorrelationSensitivity = stored.Get<double>("correlationSensitivity"),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Totals : IStored<Totals>
{
    object IStored.Form => new Fields
    {
        { "by", By },
        { "positions", Positions },
        { "errors", Errors },
        { "value", Value },
        { "theta", Theta },
        { "buckets", Buckets },
        { "pairs", Pairs },
    };

    static Totals IStored<Totals>.Read(Stored stored)
    {
        var sums = new BucketSums();
        Array.ForEach(stored.List<RiskBucket>("buckets"), sums.Add);
        Array.ForEach(stored.List<PairBucket>("pairs"), sums.Add);
        return new(stored.Get<RiskBy>("by"), sums)
        {
            Positions = stored.Get<long>("positions"),
            Errors = stored.Get<long>("errors"),
            Value = stored.Get<double>("value"),
            Theta = stored.Get<double?>("theta", null),
        };
    }

    /// <inheritdoc/>
    public bool Equals(Totals? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record QuoteVega : IStored<QuoteVega>
{
    object IStored.Form => new Fields
    {
        { "underlying", Underlying },
        { "expiry", Expiry },
        { "expiryDate", ExpiryDate },
        { "strike", Strike },
        { "vol", Vol },
        { "vega", Vega },
    };

    static QuoteVega IStored<QuoteVega>.Read(Stored stored) => new(
        stored.Get<Underlying>("underlying"), stored.Get<Result<double>>("vega"))
    {
        Expiry = stored.Get<double?>("expiry", null),
        ExpiryDate = stored.Get<DateOnly?>("expiryDate", null),
        Strike = stored.Get<double?>("strike", null),
        Vol = stored.Get<double?>("vol", null),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record ScenarioValue : IStored<ScenarioValue>
{
    object IStored.Form => new Fields
    {
        { "scenario", Scenario },
        { "value", Value },
        { "pnl", Pnl },
        { "failures", Failures },
        { "warnings", Warnings },
    };

    static ScenarioValue IStored<ScenarioValue>.Read(Stored stored) => new(
        stored.Get<Scenario>("scenario"),
        stored.Get<double>("value"),
        stored.Get<double>("pnl"),
        stored.Values<PositionValue>("failures"),
        stored.Values<Warning>("warnings"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PnlParts : IStored<PnlParts>
{
    object IStored.Form => new Fields
    {
        { "pnl", Pnl },
        { "theta", Theta },
        { "delta", Delta },
        { "gamma", Gamma },
        { "vega", Vega },
        { "correlation", Correlation },
        { "other", Other },
        { "unexplained", Unexplained },
        { "warnings", Warnings },
    };

    static PnlParts IStored<PnlParts>.Read(Stored stored) => new()
    {
        Pnl = stored.Get<double>("pnl"),
        Theta = stored.Get<double>("theta"),
        Delta = stored.Get<double>("delta"),
        Gamma = stored.Get<double>("gamma"),
        Vega = stored.Get<double>("vega"),
        Correlation = stored.Get<double>("correlation"),
        Other = stored.Get<double>("other"),
        Warnings = stored.Skipping("unexplained").Values<Warning>("warnings"),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Explanation : IStored<Explanation>
{
    object IStored.Form => new Fields { { "total", Total }, { "positions", Positions } };

    static Explanation IStored<Explanation>.Read(Stored stored) => new(stored.Skipping("total").List<Result<PnlParts>>("positions"));
}
