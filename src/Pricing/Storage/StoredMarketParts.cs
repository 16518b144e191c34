namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct Moment : IStored<Moment>
{
    object IStored.Form => Years ?? (object)ToString();

    static Moment IStored<Moment>.Read(Stored stored) => stored.IsText ? new(stored.As<DateOnly>()) : new(stored.As<double>());
}

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct ContractMonth : IStored<ContractMonth>
{
    object IStored.Form => ToString();

    static ContractMonth IStored<ContractMonth>.Read(Stored stored) => Parse(stored.As<string>());
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Underlying : IStored<Underlying>
{
    object IStored.Form => new Fields { { "asset", Asset }, { "contract", Contract } };

    static Underlying IStored<Underlying>.Read(Stored stored) =>
        new Underlying(stored.Get<string>("asset")).At(stored.Get<ContractMonth?>("contract", null));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Future : IStored<Future>
{
    object IStored.Form => new Fields
    {
        { "contract", Contract },
        { "forward", Forward },
        { "lastTrade", LastTrade },
        { "volDecay", HasVolDecay ? VolDecay : null },
    };

    static Future IStored<Future>.Read(Stored stored) => new(
        stored.Get<ContractMonth>("contract"),
        stored.Get<double>("forward"),
        stored.Get<DateOnly>("lastTrade"),
        stored.Get<double?>("volDecay", null));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record RateCurve : IStored<RateCurve>
{
    object IStored.Form => new Fields { { "expiries", Expiries }, { "rates", Rates } };

    static RateCurve IStored<RateCurve>.Read(Stored stored) => new(stored.List<double>("expiries"), stored.List<double>("rates"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Scenario : IStored<Scenario>
{
    object IStored.Form => new Fields { { "shifts", Shifts } };

    static Scenario IStored<Scenario>.Read(Stored stored) => new(stored.List<ScenarioShift>("shifts"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record ScenarioShift : IStored<ScenarioShift>
{
    object IStored.Form => new Fields
    {
        { "asset", Asset?.Asset },
        { "forward", Forward, 0 },
        { "sticky", Sticky, Sticky.Moneyness },
        { "vol", Vol, 0 },
        { "correlation", Correlation, 0 },
    };

    static ScenarioShift IStored<ScenarioShift>.Read(Stored stored) => new(
        stored.Get<string?>("asset", null),
        stored.Get("forward", 0.0),
        stored.Get("sticky", Sticky.Moneyness),
        stored.Get("vol", 0.0),
        stored.Get("correlation", 0.0));

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}
