namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Smile : IStored<Smile>
{
    object IStored.Form => new Fields
    {
        { "forward", Forward },
        { "expiry", Expiry },
        { "quotedExpiry", QuotedExpiry, Expiry },
        { "curve", StoredCurve.Form(Curve) },
    };

    static Smile IStored<Smile>.Read(Stored stored)
    {
        var expiry = stored.Get<double>("expiry");
        var quotedExpiry = Require.NonNegative(stored.Get("quotedExpiry", expiry), "quotedExpiry");
        return new(stored.Get<double>("forward"), expiry, StoredCurve.Read(stored, "curve"), quotedExpiry);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"Smile {{ Forward = {Forward}, Expiry = {Expiry}, AtmVol = {AtmVol:G6}, AtmSkew = {AtmSkew:G6}, Quotes = {QuotedVols.Count} }}");
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Surface : IStored<Surface>
{
    object IStored.Form => new Fields { { "smiles", Smiles } };

    static Surface IStored<Surface>.Read(Stored stored) => FromSmiles(stored.List<Smile>("smiles"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record VolQuote : IStored<VolQuote>
{
    object IStored.Form => new Fields { { "strike", Strike }, { "vol", Vol }, { "halfSpread", HalfSpread, 0 } };

    static VolQuote IStored<VolQuote>.Read(Stored stored) =>
        new(stored.Get<double>("strike"), stored.Get<double>("vol"), stored.Get("halfSpread", 0.0));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record SmileQuotes : IStored<SmileQuotes>
{
    object IStored.Form => new Fields { { "forward", Forward }, { "expiry", Expiry }, { "quotes", Quotes } };

    static SmileQuotes IStored<SmileQuotes>.Read(Stored stored) =>
        new(stored.Get<double>("forward"), stored.Get<double>("expiry"), stored.List<VolQuote>("quotes"));

    /// <inheritdoc/>
    public bool Equals(SmileQuotes? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Forward, Expiry);

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Svi : IStored<Svi>
{
    object IStored.Form => new Fields
    {
        { "expiry", Expiry },
        { "a", A },
        { "leftSlope", Shape.LeftSlope },
        { "rightSlope", Shape.RightSlope },
        { "m", M },
        { "sigma", Sigma },
        { "rmsError", RmsError },
    };

    static Svi IStored<Svi>.Read(Stored stored)
    {
        var shape = new SviShape(
            stored.Finite("a"),
            stored.NonNegative("leftSlope"),
            stored.NonNegative("rightSlope"),
            stored.Finite("m"),
            stored.NonNegative("sigma"));
        return shape.IsArbitrageFree()
            ? new(shape, Require.Positive(stored.Get<double>("expiry"), "expiry"), stored.NonNegative("rmsError"))
            : throw stored.Broken("has a butterfly arbitrage, or a variance that is not positive");
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Sabr : IStored<Sabr>
{
    object IStored.Form => new Fields
    {
        { "forward", Forward },
        { "expiry", Expiry },
        { "alpha", Alpha },
        { "beta", Beta },
        { "rho", Rho },
        { "nu", Nu },
        { "rmsError", RmsError },
    };

    static Sabr IStored<Sabr>.Read(Stored stored) => new(
        stored.Get<double>("forward"),
        stored.Get<double>("expiry"),
        stored.Get<double>("alpha"),
        stored.Get<double>("beta"),
        stored.Get<double>("rho"),
        stored.Get<double>("nu"))
    {
        RmsError = stored.Get<double?>("rmsError", null),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Arbitrage : IStored<Arbitrage>
{
    object IStored.Form => new Fields
    {
        { "kind", Kind },
        { "expiry", Expiry },
        { "strike", Strike },
        { "gain", Gain },
        { "exceedsSpread", ExceedsSpread },
    };

    static Arbitrage IStored<Arbitrage>.Read(Stored stored) => new(
        stored.Get<ArbitrageKind>("kind"),
        stored.NonNegative("expiry"),
        stored.NonNegative("strike"),
        stored.NonNegative("gain"),
        stored.Get<bool>("exceedsSpread"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record ParityPair : IStored<ParityPair>
{
    object IStored.Form => new Fields
    {
        { "strike", Strike },
        { "call", Call },
        { "put", Put },
        { "spread", Spread },
    };

    static ParityPair IStored<ParityPair>.Read(Stored stored) =>
        new(stored.Get<double>("strike"), stored.Get<double>("call"), stored.Get<double>("put"), stored.Get("spread", 0.0));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PutCallParity : IStored<PutCallParity>
{
    object IStored.Form => new Fields
    {
        { "forward", Forward },
        { "discountFactor", DiscountFactor },
        { "pairs", Pairs },
        { "rmsError", RmsError },
    };

    static PutCallParity IStored<PutCallParity>.Read(Stored stored) => new(
        stored.NonNegative("forward"),
        stored.NonNegative("discountFactor"),
        stored.Get<int>("pairs"),
        stored.NonNegative("rmsError"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record WingQuote : IStored<WingQuote>
{
    object IStored.Form => new Fields { { "delta", Delta }, { "riskReversal", RiskReversal }, { "butterfly", Butterfly } };

    static WingQuote IStored<WingQuote>.Read(Stored stored) =>
        new(stored.Get<double>("delta"), stored.Get<double>("riskReversal"), stored.Get<double>("butterfly"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record DeltaQuoting : IStored<DeltaQuoting>
{
    object IStored.Form => new Fields
    {
        { "forward", Forward },
        { "expiry", Expiry },
        { "convention", Convention },
        { "foreignDiscountFactor", ForeignDiscountFactor },
    };

    static DeltaQuoting IStored<DeltaQuoting>.Read(Stored stored) => new(
        stored.Get<double>("forward"),
        stored.Get<double>("expiry"),
        stored.Get<DeltaConvention>("convention"),
        stored.Get<double?>("foreignDiscountFactor", null));
}
