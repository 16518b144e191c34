using Pricing.Methods.Averages;
using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>An option on averages with days still to fix. It has a leg for each price that they fix on.</summary>
internal sealed record AverageForm(AverageTrade Trade) : ClaimForm
{
    public override Correlation Correlation => Trade.Correlation;

    public override SpreadOption Option => Trade.Option;

    /// <exception cref="ArgumentException">The claims are anything but one of this form, on lognormal prices.</exception>
    public static AverageTrade ToSimulate(Claim[] claims) =>
        claims is [{ Form: AverageForm only }] && !only.Trade.Exposures.Any(exposure => exposure.IsNormal)
            ? only.Trade
            : throw Require.Unsupported("the position", "must be one call or put on lognormal averages that are still to fix");

    public override FormLeg[] Legs() =>
    [
        .. Trade.Exposures.Select(each =>
            new FormLeg(each.Price, each.Vol, each.Units, Skew: 0, each.SmileExpiry, each.Fixings.Count) { IsNormal = each.IsNormal }),
    ];

    public override AverageForm WithCorrelation(Correlation correlation) => new(Trade with { Correlation = correlation });

    public override AverageForm MovedTo(FormLeg[] legs)
    {
        var moved = Trade.Exposures.Zip(legs, (each, to) => each with { Price = to.Forward, Vols = each.Vols.Shifted(to.Vol - each.Vol) });
        return new(Trade with { Exposures = new([.. moved]) });
    }

    public override string MethodName(ClaimPricer pricer) => Trade.HasNormalVols ? NormalForm.Name : pricer.MethodFor(Trade.Legs).Name;

    public override bool IsSlow(ClaimPricer pricer) => true;

    public override ClaimValue Price(ClaimPricer pricer)
    {
        var (price, warnings) = new AveragePricer(new ShiftedAverage(Trade).Trade, pricer.For(Trade.Legs), pricer.Cancellation).Price();
        return new(price, warnings);
    }

    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky)
    {
        var shifted = new ShiftedAverage(Trade);
        return shifted.Undone(new AveragePricer(shifted.Trade, pricer.For(Trade.Legs), pricer.Cancellation).Greeks(sticky));
    }

    public override (Trade Trade, double Excess) ForMarks() =>
        new AveragePricer(new ShiftedAverage(Trade).Trade, Method.Lookup.NewPricer()).Ordinary();

    public override AverageForm WithDependence(Dependence held, double age) =>
        new(Trade with { Dependence = held with { Expiry = Trade.End + age } });
}
