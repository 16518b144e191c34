using Pricing.Methods;
using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>An option on smiles, which is a trade that any method prices as it stands.</summary>
internal record SmileForm(Trade Trade) : ClaimForm
{
    /// <summary>Even on flat vols, more legs than this take tens of microseconds.</summary>
    private const int MostQuickLegs = 3;

    public override Correlation Correlation => Trade.Correlation;

    public override SpreadOption Option => Trade.Option;

    public override Trade PlainTrade => Trade;

    public override FormLeg[] Legs() =>
    [
        .. Trade.Smiles.Select((smile, i) =>
            new FormLeg(smile.Forward, smile.Vol(0), Option.Weights[i], smile.AtmSkew, smile.QuotedExpiry) { IsNormal = smile.IsNormal }),
    ];

    public override SmileForm WithCorrelation(Correlation correlation) => new(Trade.WithCorrelation(correlation));

    public override SmileForm MovedTo(FormLeg[] legs) =>
        new(Trade.WithSmiles([.. Trade.Smiles.Zip(legs, (smile, to) => smile.Shifted(to.Vol - smile.Vol(0)).WithForward(to.Forward))]));

    public override string MethodName(ClaimPricer pricer) => pricer.MethodFor(Trade.Legs).Name;

    public override bool IsSlow(ClaimPricer pricer) =>
        Trade.Legs > MostQuickLegs || (Trade is { Legs: > 1, IsLognormal: false } && pricer.For(Trade.Legs).FitsSmiles);

    public override ClaimValue Price(ClaimPricer pricer) => new(Method.Price(pricer.For(Trade.Legs), Trade));

    public override double Value(ClaimPricer pricer) => pricer.For(Trade.Legs).Value(ActiveLegs.Weighted(Trade).Trade);

    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky) => Method.Greeks(pricer.For(Trade.Legs), Trade, sticky);

    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(ClaimPricer pricer, (int, int)[] pairs) =>
        pairs is [var (first, second)] ? pricer.For(Trade.Legs).CorrelationScan(Trade, first, second) : (1, []);

    public override (Trade Trade, double Excess) ForMarks() =>
        (Trade.HasNormalSmile ? new NormalShift(Trade, NormalShift.FittedTotalVol).Shifted : Trade, 0);

    public override SmileForm WithDependence(Dependence held, double age) =>
        new(Trade with { Dependence = held with { Expiry = Option.Expiry + age } });
}
