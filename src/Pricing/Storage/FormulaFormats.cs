using Pricing.Formulas;

namespace Pricing.Storage;

/// <summary>Faults and warnings, and what the flat-vol formulas take and give.</summary>
internal static class FormulaFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<Fault>(forPeople: ["message"]);
        formats.Plain<VanillaGreeks>();
        formats.Plain<CorrelationRange>(check: stored => stored.Within("upper", stored.Within("lower", -1, 1), 1));
        formats.Plain<ImpliedCorrelation>(check: stored =>
        {
            Array.ForEach(stored.List<double>("roots"), root => Require.Within(root, -1, 1));
            stored.Finite("minPrice");
            stored.Finite("maxPrice");
        });
        formats.Plain(read: ReadOption, unlessZero: ["payoff"]);
        formats.ByHand<Warning>(
            warning => new Fields { { "kind", warning.Kind }, { "text", warning.Text }, { "leg", warning.Leg } },
            stored => new(stored.Get<WarningKind>("kind"), stored.Get<string>("text"), stored.Get<int?>("leg", null)));
        formats.ByHand<Correlation>(
            correlation => new Fields { { "upperTriangle", correlation.UpperSpan.ToArray() } },
            stored => Correlation.FromUpperTriangle(stored.List<double>("upperTriangle")));
        formats.ByHand<Greeks>(FormOf, ReadGreeks);
    }

    private static SpreadOption ReadOption(Stored stored) => SpreadOption.FromWeights(
        stored.Get<double>("expiry"), stored.Get<double>("strike"), stored.List<double>("weights"), stored.Get<OptionType>("type"))
        .WithPayoff(stored.Get("payoff", Payoff.Spread));

    private static Fields FormOf(Greeks greeks)
    {
        var legs = Enumerable.Range(0, greeks.Legs);
        var pairs = Correlation.Pairs(greeks.Legs);
        return new()
        {
            { "price", greeks.Price },
            { "theta", greeks.Theta },
            { "delta", legs.Select(greeks.Delta) },
            { "gamma", legs.Select(greeks.Gamma) },
            { "vega", legs.Select(greeks.Vega) },
            { "skewSensitivity", legs.Select(greeks.SkewSensitivity) },
            { "crossGamma", pairs.Select(pair => greeks.CrossGamma(pair.First, pair.Second)) },
            { "correlationSensitivity", pairs.Select(pair => greeks.CorrelationSensitivity(pair.First, pair.Second)) },
            { "warnings", greeks.Warnings },
        };
    }

    private static Greeks ReadGreeks(Stored stored)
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
}
