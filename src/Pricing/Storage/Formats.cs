namespace Pricing;

/// <summary>Every stored type. They are listed, and not found by reflection, so that a trimmed program keeps them.</summary>
internal static class Formats
{
    private static readonly Dictionary<Type, IFormat> ByType = new (Type, IFormat)[][]
    {
        [ResultOf<double>()],
        With<Arbitrage>(), With<AverageProgress>(), With<Contract>(), With<ContractMonth>(), With<ControlVariate>(),
        With<Convention>(), With<Correlation>(), With<CorrelationPosterior>(), With<CorrelationRange>(), With<DeltaQuoting>(),
        With<Estimate>(), With<Explanation>(), With<Fault>(), With<FitResidual>(), With<Future>(), With<Greeks>(),
        With<HestonFit>(), With<ImpliedCorrelation>(), With<JointFit>(), With<Leg>(), With<Mark>(), With<MarkFit>(),
        With<Market>(), With<Method>(), With<Model>(), With<ModelLeg>(), With<Moment>(), With<PairBucket>(), With<PairFit>(),
        With<PairedReturns>(), With<ParityPair>(), With<PnlParts>(), With<Portfolio>(), With<PortfolioValue>(), With<Position>(),
        With<PositionCorrelation>(), With<PositionValue>(), With<PriceBounds>(), With<PriceHistory>(), With<PriceInterval>(),
        With<PutCallParity>(), With<QuoteVega>(), With<RateCurve>(), With<RiskBucket>(), With<Sabr>(), With<Scenario>(),
        With<ScenarioShift>(), With<ScenarioValue>(), With<Schedule>(), With<SharedVolFit>(), With<Simulation>(), With<Smile>(),
        With<SmileQuotes>(), With<SpreadOption>(), With<Strip>(), With<StripGreeks>(), With<StripValuation>(), With<Surface>(),
        With<Svi>(), With<Totals>(), With<Trade>(), With<Underlying>(), With<Valuation>(), With<VanillaGreeks>(),
        With<VarianceProcess>(), With<VolQuote>(), With<Warning>(), With<Window>(), With<WingQuote>(),
    }.SelectMany(formats => formats).ToDictionary();

    /// <summary>The format of a type, or else of its nearest base that has one.</summary>
    public static IFormat? Of(Type? type) => type is null ? null : ByType.GetValueOrDefault(type) ?? Of(type.BaseType);

    private static (Type, IFormat)[] With<T>()
        where T : IStored<T> => [(typeof(T), new Format<T>(T.Read)), ResultOf<T>()];

    private static (Type, IFormat) ResultOf<T>() => (typeof(Result<T>), new Format<Result<T>>(Result<T>.Read));
}
