using Pricing.Formulas;

namespace Pricing.Portfolios;

/// <summary>An option of a long strip. It is priced between its twins at two expiries of a <see cref="FitGrid"/>.</summary>
internal sealed record GridForm(Trade Trade, SmileForm Early, SmileForm Late) : SmileForm(Trade)
{
    /// <summary>How far it is toward the later twin. A price is nearly linear in the root of the expiry.</summary>
    private double Share => (RootOf(this) - RootOf(Early)) / (RootOf(Late) - RootOf(Early));

    /// <summary>Under a term structure, the twins keep their distances from it.</summary>
    public override GridForm WithCorrelation(Correlation correlation)
    {
        return new(Trade.WithCorrelation(correlation), Moved(Early), Moved(Late));

        SmileForm Moved(SmileForm twin) => twin.WithCorrelation(
            twin.Correlation == Correlation ? correlation : twin.Correlation.Toward((i, j) => correlation[i, j] - Correlation[i, j]));
    }

    public override GridForm MovedTo(FormLeg[] legs)
    {
        var from = Legs();
        return new(base.MovedTo(legs).Trade, Moved(Early), Moved(Late));

        SmileForm Moved(SmileForm twin) =>
            twin.MovedTo([.. twin.Legs().Select((own, i) => legs[i] with { Vol = own.Vol + (legs[i].Vol - from[i].Vol) })]);
    }

    public override ClaimValue Price(ClaimPricer pricer)
    {
        var (early, late) = (Early.Price(pricer), Late.Price(pricer));
        return new(double.Lerp(early.Price, late.Price, Share), [.. early.Warnings, .. late.Warnings]);
    }

    public override double Value(ClaimPricer pricer) => double.Lerp(Early.Value(pricer), Late.Value(pricer), Share);

    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky)
    {
        var (early, late) = (Early.Greeks(pricer, sticky), Late.Greeks(pricer, sticky));
        var table = new GreeksTable(Trade.Legs);
        table.Add(early, 1 - Share);
        table.Add(late, Share);
        table.Price = double.Lerp(early.Price, late.Price, Share);
        return new(table, new([.. early.Warnings, .. late.Warnings]));
    }

    private static double RootOf(SmileForm form) => Math.Sqrt(form.Option.Expiry);
}
