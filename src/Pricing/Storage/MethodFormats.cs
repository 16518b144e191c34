using Pricing.Methods;
using Pricing.Methods.Conventions;
using Pricing.Methods.Joint;
using Pricing.Options;

namespace Pricing.Storage;

/// <summary>Methods, their valuations and their fits.</summary>
internal static class MethodFormats
{
    private static readonly Method[] WithoutParameters =
        [Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.TwoWeight, Method.SharedVol, Method.Copula, Method.Joint];

    public static void AddTo(Formats formats)
    {
        formats.Plain<PriceBounds>(check: stored => stored.Within("upper", stored.NonNegative("lower"), double.MaxValue));
        formats.Plain<FitResidual>(check: stored =>
        {
            stored.NonNegative("strike");
            stored.Finite("volError");
        });
        formats.ByHand<Method>(FormOf, ReadMethod);
        formats.ByHand<Convention>(FormOf, stored =>
            ReadMethod(stored) as Convention ?? throw stored.Field("name").Mistyped("a convention"));
        formats.Plain(read: ReadValuation, only: ["price", "a", "lookupStrikes", "legVols", "spreadVol", "warnings"]);
        formats.Plain(
            read: stored => SharedVolFit.FromSmiles(stored.List<Smile>("smiles"), stored.Get<Correlation>("correlation")),
            only: ["smiles", "correlation"],
            forPeople: ["volOfVol", "legVols", "volCorrelations", "rmsResidual"]);
        formats.Plain<SpreadSmile>();
        formats.ByHand<JointFit>(FormOf, ReadJointFit);
    }

    private static Fields FormOf(Method method) => method switch
    {
        CustomConvention or FunctionMethod => throw Fields.Unstorable($"The method {method.Name}", "Store its name, and make it again."),
        LinearConvention { Name: "linear" } linear => new() { { "name", method.Name }, { "a", linear.A } },
        BoundedConvention bounded => new() { { "name", method.Name }, { "lower", bounded.Lower }, { "upper", bounded.Upper } },
        _ => new() { { "name", method.Name } },
    };

    private static Method ReadMethod(Stored stored) => stored.Get<string>("name") switch
    {
        "linear" => Method.Linear(stored.Get<double>("a")),
        "bounded" => Method.BoundedBetween(
            stored.Get("lower", Method.Bounded.LeastWeight!.Value), stored.Get("upper", Method.Bounded.MostWeight!.Value)),
        var name => Array.Find(WithoutParameters, method => method.Name == name)
            ?? throw stored.Field("name").Mistyped("atm, lookup, linear, optimal, bounded, two-weight, shared-vol, copula or joint"),
    };

    private static Valuation ReadValuation(Stored stored)
    {
        var lookupStrikes = stored.Values<double>("lookupStrikes");
        var legVols = stored.Values<double>("legVols");
        Require.Length(legVols.Count, lookupStrikes.Count, nameof(legVols));
        var working = Working.Of(stored.Get<double?>("a", null), stored.Get<double?>("spreadVol", null), lookupStrikes, legVols);
        return new(stored.NonNegative("price"), stored.Values<Warning>("warnings"), working);
    }

    private static Fields FormOf(JointFit fit) => new()
    {
        { "smiles", fit.Smiles },
        { "correlation", fit.Correlation[0, 1] },
        { "marks", fit.Marks },
        { "roughness", fit.Market.Dependence?.Roughness },
        { "guess1", fit.Market.Dependence?.X.Share ?? 0, 0 },
        { "guess2", fit.Market.Dependence?.Y.Share ?? 0, 0 },
        { "volScale1", fit.Market.Dependence?.X.Scale ?? 1, 1 },
        { "volScale2", fit.Market.Dependence?.Y.Scale ?? 1, 1 },
        { "targets", fit.Targets.Select(FormOf) },
        { "rmsResidual", fit.RmsResidual },
    };

    private static JointFit ReadJointFit(Stored stored)
    {
        var smiles = stored.Skipping("rmsResidual").List<Smile>("smiles");
        Require.Length(smiles.Length, 2, nameof(smiles));
        var market = LawFit.MarketOf(smiles, Correlation.FromPair(stored.Get<double>("correlation")));
        var targets = stored.List("targets", ReadTarget);
        if (targets.Length > 0)
        {
            var roughness = stored.Within("roughness", 0, 1);
            JointLeg[] legs = [.. market.Smiles.Select((smile, leg) => new JointLeg(smile.Curve, smile.Expiry, GuessOf(leg + 1)))];
            market = market with { Dependence = new MarkMeeting(legs, market.Correlation[0, 1], roughness, targets).Dependence };
        }

        return new(market, new JointPricer().Fit(market), stored.List<MarkFit>("marks"), targets);

        LegGuess GuessOf(int leg) => new(
            Require.Within(stored.Get($"guess{leg}", 0.0), 0, 1, $"guess{leg}"),
            Require.Positive(stored.Get($"volScale{leg}", 1.0), $"volScale{leg}"));
    }

    private static Fields FormOf(MarkTarget target) => new()
    {
        { "amounts", target.Call.Amounts },
        { "strike", target.Call.Strike },
        { "price", target.Price },
        { "tolerance", target.Tolerance },
        { "unit", target.Unit },
    };

    private static MarkTarget ReadTarget(Stored stored)
    {
        var amounts = Array.ConvertAll(stored.List<double>("amounts"), amount => Require.Finite(amount));
        Require.Length(amounts.Length, 2, nameof(amounts));
        return new(new(amounts, stored.Finite("strike")), stored.Finite("price"), stored.NonNegative("tolerance"), stored.Positive("unit"));
    }
}
