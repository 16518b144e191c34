namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Window : IStored<Window>
{
    object IStored.Form => new Fields { { "first", First }, { "last", Last }, { "days", Days } };

    static Window IStored<Window>.Read(Stored stored) =>
        Checked(stored.Get<DateOnly>("first"), stored.Get<DateOnly>("last"), stored.Get("days", Days.Weekdays));

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Leg : IStored<Leg>
{
    object IStored.Form => new Fields
    {
        { "weight", Weight },
        { "underlying", Underlying },
        { "forward", Forward },
        { "spot", Spot },
        { "yield", Yield, 0 },
        { "vol", Vol },
        { "normalVol", NormalVol },
        { "smileExpiry", SmileExpiry },
        { "window", Window },
    };

    static Leg IStored<Leg>.Read(Stored stored)
    {
        var weight = stored.Get<double>("weight");
        var leg = stored.Get<Underlying?>("underlying", null) is { } underlying ? new Leg(weight, underlying) : new(weight);

        // Of a forward and a spot, or of the two vols, the second is left unread and so refused.
        leg = stored.Find("forward") is { } forward ? leg.WithForward(forward.As<double>())
            : stored.Find("spot") is { } spot ? leg.WithSpot(spot.As<double>(), stored.Get("yield", 0.0))
            : leg;
        leg = stored.Find("vol") is { } vol ? leg.WithVol(vol.As<double>())
            : stored.Find("normalVol") is { } normalVol ? leg.WithNormalVol(normalVol.As<double>())
            : leg;
        return leg with { SmileExpiry = stored.Get<Moment?>("smileExpiry", null), Window = stored.Get<Window?>("window", null) };
    }

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public abstract partial record Schedule : IStored<Schedule>
{
    object IStored.Form => new Fields { { "name", Name }, { "expiry", Expiry }, { "window", Window } };

    static Schedule IStored<Schedule>.Read(Stored stored) => stored.Get<string>("name") switch
    {
        "once" => Once(stored.Get<Moment>("expiry")),
        "at-last-fixing" => AtLastFixing,
        "daily" => new DailyStrip(stored.Get<Window>("window")),
        "monthly" => new MonthlyStrip(stored.Get<Window>("window") with { Days = Days.All }),
        "monthly-average" => new AverageStrip(stored.Get<Window>("window")),
        _ => throw stored.Field("name").Mistyped("once, at-last-fixing, daily, monthly or monthly-average"),
    };

    /// <inheritdoc/>
    public sealed override string ToString() => Expiry?.ToString() ?? $"{Name} {Window}".TrimEnd();
}

// The serializer looks for the attribute on a value's own type, and not on its base.
[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record SingleExpiry;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record LastFixing;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record DailyStrip;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record MonthlyStrip;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed partial record AverageStrip;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Contract : IStored<Contract>
{
    object IStored.Form => new Fields
    {
        { "legs", Legs },
        { "strike", Strike },
        { "schedule", Schedule },
        { "type", Type },
        { "isStraddle", IsStraddle, false },
        { "payoff", Payoff, Payoff.Spread },
        { "payment", Payment },
    };

    static Contract IStored<Contract>.Read(Stored stored)
    {
        var contract = new Contract(
            stored.List<Leg>("legs"), stored.Get<double>("strike"), stored.Get<Schedule>("schedule"), stored.Get<OptionType>("type"));
        return contract.WithPayoff(stored.Get("payoff", Payoff.Spread)) with
        {
            IsStraddle = stored.Get("isStraddle", false),
            Payment = stored.Get<Moment?>("payment", null),
        };
    }

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Position : IStored<Position>
{
    object IStored.Form => new Fields
    {
        { "id", Id },
        { "quantity", Quantity },
        { "contract", Contract },
        { "rate", Rate },
        { "correlations", Correlations.Select(FormOf) },
    };

    static Position IStored<Position>.Read(Stored stored)
    {
        var position = new Position(stored.Get<Contract>("contract"), stored.Get<double>("quantity"), stored.Get<string?>("id", null));
        position = stored.Find("rate") is { } rate ? position.WithRate(rate.As<double>()) : position;
        return stored.Apply("correlations", position, (before, pair) =>
            before.WithCorrelation(pair.Get<double>("correlation"), pair.Get<int>("first"), pair.Get<int>("second")));
    }

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);

    private static Fields FormOf(OwnPair pair) =>
        new() { { "first", pair.First }, { "second", pair.Second }, { "correlation", pair.Value } };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Mark : IStored<Mark>
{
    object IStored.Form => new Fields
    {
        { "id", Id },
        { "contract", Contract },
        { "price", Price },
        { "tolerance", Tolerance },
        { "rate", Rate },
    };

    static Mark IStored<Mark>.Read(Stored stored)
    {
        var mark = new Mark(
            stored.Get<Contract>("contract"),
            stored.Get<double>("price"),
            stored.Get<double?>("tolerance", null),
            stored.Get<string?>("id", null));
        return stored.Find("rate") is { } rate ? mark.WithRate(rate.As<double>()) : mark;
    }

    /// <inheritdoc/>
    public override string ToString() => Fields.Print(this);
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Trade : IStored<Trade>
{
    object IStored.Form => new Fields
    {
        { "option", Option.WithPayoff(Payoff.Spread) },
        { "smiles", Smiles },
        { "correlation", Correlation },
        { "payoff", Option.Payoff, Payoff.Spread },
    };

    static Trade IStored<Trade>.Read(Stored stored)
    {
        var option = stored.Get<SpreadOption>("option");
        option = option.WithPayoff(stored.Get("payoff", option.Payoff));
        return new(option, stored.List<Smile>("smiles"), stored.Get<Correlation>("correlation"));
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record AverageProgress : IStored<AverageProgress>
{
    object IStored.Form => new Fields { { "fixedShare", FixedShare }, { "effectiveStrike", EffectiveStrike } };

    static AverageProgress IStored<AverageProgress>.Read(Stored stored) =>
        new(Require.Within(stored.Get<double>("fixedShare"), 0, 1, "fixedShare"), stored.Finite("effectiveStrike"));
}
