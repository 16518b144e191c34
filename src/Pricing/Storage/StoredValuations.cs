namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Portfolio : IStored<Portfolio>
{
    object IStored.Form => new Fields { { "positions", Positions } };

    static Portfolio IStored<Portfolio>.Read(Stored stored) => new(stored.List<Position>("positions"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PositionValue : IStored<PositionValue>
{
    object IStored.Form => new Fields
    {
        { "position", Position },
        { "fault", Fault },
        { "price", Price },
        { "greeks", Greeks },
        { "methodName", MethodName },
        { "working", Working },
        { "average", Average },
        { "warnings", Warnings },
        { "isMarked", IsMarked, false },
        { "options", Risks.Select(FormOf) },
    };

    static PositionValue IStored<PositionValue>.Read(Stored stored)
    {
        var fault = stored.Get<Fault?>("fault", null);
        var position = stored.Get<Position>("position");
        return new(position, fault, fault is null ? stored.Finite("price") : null)
        {
            Greeks = stored.Get<Greeks?>("greeks", null),
            MethodName = stored.Get<string?>("methodName", null),
            Working = stored.Get<Valuation?>("working", null),
            Average = stored.Get<AverageProgress?>("average", null),
            Warnings = stored.Values<Warning>("warnings"),
            IsMarked = stored.Get("isMarked", false),
            Risks = new(stored.List("options", option => RiskIn(option, position.Contract.Legs.Count))),
        };
    }

    private static Fields FormOf(OptionRisk risk) => new()
    {
        { "legs", risk.Legs.Select(leg => new Fields { { "place", leg.Place }, { "underlying", leg.Name } }) },
        { "greeks", risk.Greeks },
    };

    private static OptionRisk RiskIn(Stored stored, int places)
    {
        var legs = stored.List("legs", leg =>
            ((int)Require.Within(leg.Get<int>("place"), 0, places - 1, "place"), leg.Get<Underlying?>("underlying", null)));
        var greeks = stored.Get<Greeks>("greeks");
        Require.Length(legs.Length, greeks.Legs, nameof(legs));
        return new(new(legs), greeks);
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PortfolioValue : IStored<PortfolioValue>
{
    object IStored.Form => new Fields
    {
        { "value", Value },
        { "positions", Positions },
        { "method", method },
        { "market", market },
    };

    static PortfolioValue IStored<PortfolioValue>.Read(Stored stored) => new(
        stored.Skipping("value").Values<PositionValue>("positions"),
        stored.Get<Market>("market"),
        stored.Get<Method?>("method", null));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PositionCorrelation : IStored<PositionCorrelation>
{
    object IStored.Form => new Fields
    {
        { "correlation", Correlation },
        { "minPrice", MinPrice },
        { "maxPrice", MaxPrice },
        { "fault", Fault },
        { "methodName", MethodName },
        { "first", First },
        { "second", Second },
        { "expiry", Expiry },
        { "moneyness", Moneyness },
        { "warnings", Warnings },
    };

    static PositionCorrelation IStored<PositionCorrelation>.Read(Stored stored) => new()
    {
        Correlation = stored.Get<double?>("correlation", null),
        MinPrice = stored.Get<double?>("minPrice", null),
        MaxPrice = stored.Get<double?>("maxPrice", null),
        Fault = stored.Get<Fault?>("fault", null),
        MethodName = stored.Get<string?>("methodName", null),
        First = stored.Get<Underlying?>("first", null),
        Second = stored.Get<Underlying?>("second", null),
        Expiry = stored.Get<double?>("expiry", null),
        Moneyness = stored.Get<double?>("moneyness", null),
        Warnings = stored.Values<Warning>("warnings"),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Strip : IStored<Strip>
{
    object IStored.Form => new Fields
    {
        { "options", Options },
        { "surfaces", Surfaces },
        { "correlation", Correlation },
        { "rate", Rate, 0 },
        { "quantities", Quantities },
        { "forwards", Forwards.Index().Where(leg => leg.Item is not null).Select(FormOf) },
    };

    static Strip IStored<Strip>.Read(Stored stored)
    {
        var strip = new Strip(
            stored.List<SpreadOption>("options"), stored.List<Surface>("surfaces"), stored.Get<Correlation>("correlation"))
            .WithRate(stored.Get("rate", 0.0));
        strip = stored.List<double>("quantities") is [_, ..] quantities ? strip.WithQuantities(quantities) : strip;
        return stored.Apply("forwards", strip, (before, leg) => before.WithForwards(leg.Get<int>("leg"), leg.List<double>("forwards")));
    }

    private static Fields FormOf((int Index, ValueList<double>? Item) leg) => new() { { "leg", leg.Index }, { "forwards", leg.Item } };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record StripValuation : IStored<StripValuation>
{
    object IStored.Form => new Fields { { "value", Value }, { "prices", Prices }, { "warnings", Warnings } };

    static StripValuation IStored<StripValuation>.Read(Stored stored) =>
        new(stored.List<Result<double>>("prices"), stored.Get<double>("value"), stored.Values<Warning>("warnings"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record StripGreeks : IStored<StripGreeks>
{
    object IStored.Form => new Fields { { "valuation", Valuation }, { "total", Total } };

    static StripGreeks IStored<StripGreeks>.Read(Stored stored) =>
        new(stored.Get<StripValuation>("valuation"), stored.Get<Greeks>("total"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record MarkFit : IStored<MarkFit>
{
    object IStored.Form => new Fields
    {
        { "mark", Mark },
        { "price", Price },
        { "normalVol", NormalVol },
        { "warning", Warning },
    };

    static MarkFit IStored<MarkFit>.Read(Stored stored) => new(
        stored.Get<Mark>("mark"), stored.Get<double?>("price", null), stored.Get<Warning?>("warning", null))
    {
        NormalVol = stored.Get<double?>("normalVol", null),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record PairFit : IStored<PairFit>
{
    object IStored.Form => new Fields
    {
        { "first", First },
        { "second", Second },
        { "expiry", Expiry },
        { "correlation", Correlation },
        { "marks", Marks },
        { "joint", Joint },
    };

    static PairFit IStored<PairFit>.Read(Stored stored) => new(
        stored.Get<Underlying>("first"),
        stored.Get<Underlying>("second"),
        stored.Get<double?>("expiry", null),
        stored.List<MarkFit>("marks"))
    {
        Correlation = stored.Get<double?>("correlation", null),
        Joint = stored.Get<JointFit?>("joint", null),
    };
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record JointFit : IStored<JointFit>
{
    object IStored.Form => new Fields
    {
        { "smiles", Smiles },
        { "correlation", Correlation[0, 1] },
        { "marks", Marks },
        { "roughness", Market.Dependence?.Roughness },
        { "guess1", Market.Dependence?.X.Share ?? 0, 0 },
        { "guess2", Market.Dependence?.Y.Share ?? 0, 0 },
        { "volScale1", Market.Dependence?.X.Scale ?? 1, 1 },
        { "volScale2", Market.Dependence?.Y.Scale ?? 1, 1 },
        { "targets", targets.Select(FormOf) },
        { "rmsResidual", RmsResidual },
    };

    static JointFit IStored<JointFit>.Read(Stored stored)
    {
        var smiles = stored.Skipping("rmsResidual").List<Smile>("smiles");
        Require.Length(smiles.Length, 2, nameof(smiles));
        var market = MarketOf(smiles, Correlation.FromPair(stored.Get<double>("correlation")));
        var targets = stored.List("targets", TargetIn);
        if (targets.Length > 0)
        {
            var roughness = Require.Within(stored.Get<double>("roughness"), 0, 1, "roughness");
            JointLeg[] legs = [.. market.Smiles.Select((smile, leg) => new JointLeg(smile.Curve, smile.Expiry, GuessOf(leg + 1)))];
            market = market with { Dependence = new MarkMeeting(legs, market.Correlation[0, 1], roughness, targets).Dependence };
        }

        return new(market, new JointPricer().Fit(market), stored.List<MarkFit>("marks"), targets);

        LegGuess GuessOf(int leg) => new(
            Require.Within(stored.Get($"guess{leg}", 0.0), 0, 1, $"guess{leg}"),
            Require.Positive(stored.Get($"volScale{leg}", 1.0), $"volScale{leg}"));
    }

    /// <inheritdoc/>
    public bool Equals(JointFit? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Smiles.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"JointFit {{ Smiles = {Smiles}, Correlation = {Correlation[0, 1]}, Marks = {Marks.Count}, RmsResidual = {RmsResidual:G3} }}");

    private static Fields FormOf(MarkTarget target) => new()
    {
        { "amounts", target.Call.Amounts },
        { "strike", target.Call.Strike },
        { "price", target.Price },
        { "tolerance", target.Tolerance },
        { "unit", target.Unit },
    };

    private static MarkTarget TargetIn(Stored stored)
    {
        var amounts = Array.ConvertAll(stored.List<double>("amounts"), amount => Require.Finite(amount));
        Require.Length(amounts.Length, 2, nameof(amounts));
        return new(
            new(amounts, stored.Finite("strike")),
            stored.Finite("price"),
            stored.NonNegative("tolerance"),
            Require.Positive(stored.Get<double>("unit"), "unit"));
    }
}
