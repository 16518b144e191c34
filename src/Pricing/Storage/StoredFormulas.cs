namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record SpreadOption : IStored<SpreadOption>
{
    object IStored.Form => new Fields
    {
        { "type", Type },
        { "expiry", Expiry },
        { "strike", Strike },
        { "weights", Weights },
        { "payoff", Payoff, Payoff.Spread },
    };

    static SpreadOption IStored<SpreadOption>.Read(Stored stored) => FromWeights(
        stored.Get<double>("expiry"), stored.Get<double>("strike"), stored.List<double>("weights"), stored.Get<OptionType>("type"))
        .WithPayoff(stored.Get("payoff", Payoff.Spread));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Correlation : IStored<Correlation>
{
    object IStored.Form => new Fields { { "upperTriangle", upper } };

    static Correlation IStored<Correlation>.Read(Stored stored) => FromUpperTriangle(stored.List<double>("upperTriangle"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct CorrelationRange : IStored<CorrelationRange>
{
    object IStored.Form => new Fields { { "lower", Lower }, { "upper", Upper } };

    static CorrelationRange IStored<CorrelationRange>.Read(Stored stored)
    {
        var lower = Require.Within(stored.Get<double>("lower"), -1, 1, "lower");
        return new(lower, Require.Within(stored.Get<double>("upper"), lower, 1, "upper"));
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record ImpliedCorrelation : IStored<ImpliedCorrelation>
{
    object IStored.Form => new Fields
    {
        { "roots", Roots },
        { "minPrice", MinPrice },
        { "maxPrice", MaxPrice },
        { "warnings", Warnings },
    };

    static ImpliedCorrelation IStored<ImpliedCorrelation>.Read(Stored stored) => new(
        Array.ConvertAll(stored.List<double>("roots"), root => Require.Within(root, -1, 1)),
        stored.Finite("minPrice"),
        stored.Finite("maxPrice"),
        stored.List<Warning>("warnings"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct VanillaGreeks : IStored<VanillaGreeks>
{
    object IStored.Form => new Fields
    {
        { "delta", Delta },
        { "gamma", Gamma },
        { "vega", Vega },
        { "theta", Theta },
    };

    static VanillaGreeks IStored<VanillaGreeks>.Read(Stored stored) =>
        new(stored.Get<double>("delta"), stored.Get<double>("gamma"), stored.Get<double>("vega"), stored.Get<double>("theta"));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Greeks : IStored<Greeks>
{
    object IStored.Form => new Fields
    {
        { "price", Price },
        { "theta", Theta },
        { "delta", EachLeg(Delta) },
        { "gamma", EachLeg(Gamma) },
        { "vega", EachLeg(Vega) },
        { "skewSensitivity", EachLeg(SkewSensitivity) },
        { "crossGamma", EachPair(CrossGamma) },
        { "correlationSensitivity", EachPair(CorrelationSensitivity) },
        { "warnings", Warnings },
    };

    static Greeks IStored<Greeks>.Read(Stored stored)
    {
        var table = new GreeksTable(stored.List<double>("delta").Length);
        var pairs = Correlation.Pairs(table.Legs).ToArray();
        table.Price = stored.Get<double>("price");
        table.Theta = stored.Get<double>("theta");
        Fill("delta", table.Legs, (leg, value) => table.Delta(leg) = value);
        Fill("gamma", table.Legs, (leg, value) => table.Gamma(leg, leg) = value);
        Fill("vega", table.Legs, (leg, value) => table.Vega(leg) = value);
        Fill("skewSensitivity", table.Legs, (leg, value) => table.Skew(leg) = value);
        Fill("crossGamma", pairs.Length, (i, value) => table.Gamma(pairs[i].First, pairs[i].Second) = value);
        Fill("correlationSensitivity", pairs.Length, (i, value) => table.Correlation(pairs[i].First, pairs[i].Second) = value);
        return new(table, stored.Values<Warning>("warnings"));

        void Fill(string name, int count, Action<int, double> set)
        {
            var numbers = stored.List<double>(name);
            Require.Length(numbers.Length, count, name);
            for (var i = 0; i < count; i++)
            {
                set(i, numbers[i]);
            }
        }
    }

    private IEnumerable<double> EachPair(Func<int, int, double> greek) =>
        Correlation.Pairs(Legs).Select(pair => greek(pair.First, pair.Second));
}
