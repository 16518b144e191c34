namespace Pricing.Storage;

/// <summary>Scenarios, histories of curves, and the value at risk on those.</summary>
internal static class ScenarioFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<Scenario>();
        formats.Plain<PastPrice>();
        formats.Plain<CurveHistory>();
        formats.Plain<ValueAtRisk>(forPeople: ["loss", "expectedShortfall"]);
        formats.ByHand<ScenarioShift>(FormOf, stored => new(stored.Get<string?>("asset", null))
        {
            Contract = stored.Get<ContractMonth?>("contract", null),
            Forward = stored.Get("forward", 0.0),
            ForwardChange = stored.Get("forwardChange", 0.0),
            Sticky = stored.Get("sticky", Sticky.Moneyness),
            Vol = stored.Get("vol", 0.0),
            Correlation = stored.Get("correlation", 0.0),
            Other = stored.Get<Underlying?>("other", null),
            Rate = stored.Get("rate", 0.0),
            Currency = stored.Get<string?>("currency", null),
        });
    }

    private static Fields FormOf(ScenarioShift shift) => new()
    {
        { "asset", shift.Asset?.Asset },
        { "contract", shift.Contract },
        { "forward", shift.Forward, 0 },
        { "forwardChange", shift.ForwardChange, 0 },
        { "sticky", shift.Sticky, Sticky.Moneyness },
        { "vol", shift.Vol, 0 },
        { "correlation", shift.Correlation, 0 },
        { "other", shift.Other },
        { "rate", shift.Rate, 0 },
        { "currency", shift.Currency },
    };
}
