namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public abstract partial record Method : IStored<Method>
{
    object IStored.Form => this switch
    {
        CustomConvention or FunctionMethod => throw Fields.Unstorable($"The method {Name}", "Store its name, and make it again."),
        LinearConvention { Name: "linear" } linear => new Fields { { "name", Name }, { "a", linear.A } },
        BoundedConvention bounded => new Fields { { "name", Name }, { "lower", bounded.Lower }, { "upper", bounded.Upper } },
        _ => new Fields { { "name", Name } },
    };

    static Method IStored<Method>.Read(Stored stored) => stored.Get<string>("name") switch
    {
        "linear" => Linear(stored.Get<double>("a")),
        "bounded" => BoundedBetween(stored.Get("lower", Bounded.LeastWeight!.Value), stored.Get("upper", Bounded.MostWeight!.Value)),
        var name => Array.Find([AtTheMoney, Lookup, Optimal, TwoWeight, SharedVol, Copula, Joint], method => method.Name == name)
            ?? throw stored.Field("name").Mistyped("atm, lookup, linear, optimal, bounded, two-weight, shared-vol, copula or joint"),
    };

    /// <summary>Its name, with any parameters.</summary>
    public override string ToString() => this switch
    {
        LinearConvention { Name: "linear" } linear => FormattableString.Invariant($"{Name}({linear.A})"),
        BoundedConvention bounded when bounded != Bounded => FormattableString.Invariant($"{Name}({bounded.Lower}, {bounded.Upper})"),
        _ => Name,
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public abstract partial record Convention : IStored<Convention>
{
    static Convention IStored<Convention>.Read(Stored stored) =>
        Formats.Of(typeof(Method))!.Read(stored) as Convention ?? throw stored.Field("name").Mistyped("a convention");

    /// <inheritdoc/>
    public override string ToString() => base.ToString();
}

// Neither the attribute nor ToString passes from a record to those that derive from it.
[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record LinearConvention
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record OptimalConvention
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record BoundedConvention
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record TwoWeightConvention
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record CustomConvention
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record SharedVolMethod
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record CopulaMethod
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record JointMethod
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record FunctionMethod
{
    public override string ToString() => base.ToString();
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Valuation : IStored<Valuation>
{
    object IStored.Form => new Fields
    {
        { "price", Price },
        { "a", A },
        { "lookupStrikes", LookupStrikes },
        { "legVols", LegVols },
        { "spreadVol", SpreadVol },
        { "warnings", Warnings },
    };

    static Valuation IStored<Valuation>.Read(Stored stored) =>
        new(stored.NonNegative("price"), stored.Values<Warning>("warnings"), WorkingOf(stored));

    private static Working WorkingOf(Stored stored)
    {
        var lookupStrikes = stored.Values<double>("lookupStrikes");
        var legVols = stored.Values<double>("legVols");
        Require.Length(legVols.Count, lookupStrikes.Count, nameof(legVols));
        return Working.Of(stored.Get<double?>("a", null), stored.Get<double?>("spreadVol", null), lookupStrikes, legVols);
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct PriceBounds : IStored<PriceBounds>
{
    object IStored.Form => new Fields { { "lower", Lower }, { "upper", Upper } };

    static PriceBounds IStored<PriceBounds>.Read(Stored stored)
    {
        var lower = stored.NonNegative("lower");
        return new(lower, Require.Within(stored.Get<double>("upper"), lower, double.MaxValue, "upper"));
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct FitResidual : IStored<FitResidual>
{
    object IStored.Form => new Fields { { "leg", Leg }, { "strike", Strike }, { "volError", VolError } };

    static FitResidual IStored<FitResidual>.Read(Stored stored) =>
        new(stored.Get<int>("leg"), stored.NonNegative("strike"), stored.Finite("volError"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record SharedVolFit : IStored<SharedVolFit>
{
    object IStored.Form => new Fields
    {
        { "smiles", Smiles },
        { "correlation", Correlation },
        { "volOfVol", VolOfVol },
        { "legVols", LegVols },
        { "volCorrelations", VolCorrelations },
        { "rmsResidual", RmsResidual },
    };

    static SharedVolFit IStored<SharedVolFit>.Read(Stored stored) =>
        FromSmiles(
            stored.Skipping("volOfVol", "legVols", "volCorrelations", "rmsResidual").List<Smile>("smiles"),
            stored.Get<Correlation>("correlation"));

    /// <inheritdoc/>
    public bool Equals(SharedVolFit? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Smiles.GetHashCode();
}
