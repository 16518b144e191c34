using Pricing.Portfolios;

namespace Pricing.Storage;

/// <summary>Portfolios and strips, and what is found of them.</summary>
internal static class RiskFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<Portfolio>();
        formats.Plain<PositionCorrelation>();
        formats.ByHand<PortfolioValue>(FormOf, stored => new(
            stored.Skipping("value").Values<PositionValue>("positions"),
            stored.Get<Market>("market"),
            stored.Get<Method?>("method", null)));
        formats.Plain<Totals>();
        formats.Plain<QuoteVega>();
        formats.Plain<ScenarioValue>();
        formats.Plain<PnlParts>(unlessZero: ["marks"], forPeople: ["unexplained"]);
        formats.ByHand<Explanation>(FormOf, stored => new(stored.Skipping("total").List<Result<PnlParts>>("positions")));
        formats.Plain<MarkFit>();
        formats.Plain<PairFit>();
        formats.Plain<StripValuation>();
        formats.Plain<StripGreeks>();
        formats.ByHand<Strip>(FormOf, ReadStrip);
        formats.ByHand<PositionValue>(FormOf, ReadPositionValue);
        formats.ByHand<RiskBucket>(FormOf, stored => new(stored.Get<Underlying>("underlying"))
        {
            Positions = stored.Get<long>("positions"),
            Delta = stored.Get<double>("delta"),
            DeltaLots = stored.Get<double?>("deltaLots", null),
            Gamma = stored.Get<double>("gamma"),
            Vega = stored.Get<double>("vega"),
            Skew = stored.Get<double>("skewSensitivity"),
            Seen = stored.List<RiskBucket.Units>("units").Aggregate(default(RiskBucket.Units), (seen, unit) => seen | unit),
        });
        formats.ByHand<PairBucket>(FormOf, stored => new(stored.Get<Underlying>("first"), stored.Get<Underlying>("second"))
        {
            Positions = stored.Get<long>("positions"),
            Cross = stored.Get<double>("crossGamma"),
            CorrelationSensitivity = stored.Get<double>("correlationSensitivity"),
        });
    }

    private static Fields FormOf(PortfolioValue value) =>
        new() { { "value", value.ValueIfAny }, { "positions", value.Positions }, { "market", value.Market }, { "method", value.Method } };

    private static Fields FormOf(Explanation explanation) =>
        new() { { "total", explanation.Totals.Count > 1 ? null : explanation.Total }, { "positions", explanation.Positions } };

    private static Fields FormOf(RiskBucket bucket) => new()
    {
        { "underlying", bucket.Underlying },
        { "positions", bucket.Positions },
        { "delta", bucket.Delta },
        { "deltaLots", bucket.DeltaLots },
        { "gamma", bucket.Gamma },
        { "vega", bucket.Vega },
        { "skewSensitivity", bucket.Skew },
        { "units", Enum.GetValues<RiskBucket.Units>().Where(unit => bucket.Seen.HasFlag(unit)) },
    };

    private static Fields FormOf(PairBucket pair) => new()
    {
        { "first", pair.First },
        { "second", pair.Second },
        { "positions", pair.Positions },
        { "crossGamma", pair.Cross },
        { "correlationSensitivity", pair.CorrelationSensitivity },
    };

    private static Fields FormOf(PositionValue value) => new()
    {
        { "position", value.Position },
        { "fault", value.Fault },
        { "price", value.Price },
        { "currency", value.Currency },
        { "greeks", value.Greeks },
        { "methodName", value.MethodName },
        { "working", value.Working },
        { "average", value.Average },
        { "warnings", value.Warnings },
        { "isMarked", value.IsMarked, false },
        { "markIds", value.MarkIds },
        { "options", value.Risks.Select(FormOf) },
    };

    private static PositionValue ReadPositionValue(Stored stored)
    {
        var fault = stored.Get<Fault?>("fault", null);
        var position = stored.Get<Position>("position");
        return new(position, fault, fault is null ? stored.Finite("price") : null)
        {
            Currency = stored.Get<string?>("currency", null),
            Greeks = stored.Get<Greeks?>("greeks", null),
            MethodName = stored.Get<string?>("methodName", null),
            Working = stored.Get<Valuation?>("working", null),
            Average = stored.Get<AverageProgress?>("average", null),
            Warnings = stored.Values<Warning>("warnings"),
            IsMarked = stored.Get("isMarked", false),
            MarkIds = stored.Values<string>("markIds"),
            Risks = new(stored.List("options", option => ReadRisk(option, position.Contract.Legs.Count))),
        };
    }

    private static Fields FormOf(OptionRisk risk) => new()
    {
        { "legs", risk.Legs.Select(leg => new Fields { { "place", leg.Place }, { "underlying", leg.Name }, { "lotSize", leg.LotSize } }) },
        { "greeks", risk.Greeks },
    };

    private static OptionRisk ReadRisk(Stored stored, int places)
    {
        var legs = stored.List("legs", leg => new RiskLeg(
            (int)Require.Within(leg.Get<int>("place"), 0, places - 1, "place"),
            leg.Get<Underlying?>("underlying", null),
            leg.Find("lotSize") is null ? null : leg.Positive("lotSize")));
        var greeks = stored.Get<Greeks>("greeks");
        Require.Length(legs.Length, greeks.Legs, nameof(legs));
        return new(new(legs), greeks);
    }

    private static Fields FormOf(Strip strip)
    {
        var withForwards = Enumerable.Range(0, strip.Surfaces.Count).Where(leg => strip.ForwardsOf(leg) is not null);
        return new()
        {
            { "options", strip.Options },
            { "surfaces", strip.Surfaces },
            { "correlation", strip.Correlation },
            { "rate", strip.Rate, 0 },
            { "quantities", strip.Quantities },
            { "forwards", withForwards.Select(leg => new Fields { { "leg", leg }, { "forwards", strip.ForwardsOf(leg) } }) },
        };
    }

    private static Strip ReadStrip(Stored stored)
    {
        var strip = new Strip(
            stored.List<SpreadOption>("options"), stored.List<Surface>("surfaces"), stored.Get<Correlation>("correlation"))
            .WithRate(stored.Get("rate", 0.0));
        strip = stored.List<double>("quantities") is [_, ..] quantities ? strip.WithQuantities(quantities) : strip;
        return stored.Apply("forwards", strip, (before, leg) => before.WithForwards(leg.Get<int>("leg"), leg.List<double>("forwards")));
    }
}
