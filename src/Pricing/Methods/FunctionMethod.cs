namespace Pricing.Methods;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record FunctionMethod(string Name, Func<Trade, double> Function) : Method
{
    public override string Name { get; } = Name;

    internal override Pricer NewSpreadPricer() => new FunctionPricer(this);

    private sealed class FunctionPricer(FunctionMethod method) : FittedPricer
    {
        public override bool FitsSmiles => false;

        public override bool IsExactOnFlatVols => false;

        public override double Lesser(Trade trade) => throw CannotPickALeg(method.Name);

        protected override double FittedValue(Trade trade)
        {
            try
            {
                // A digital asks for the spreads beside it.
                return Require.NonNegative(method.Function(trade.WithPayoff(Payoff.Spread)), $"the price by {method.Name}");
            }
            catch (Exception thrown) when (UsersCode.Failed(thrown))
            {
                throw UsersCode.Blame($"the method {method.Name}", thrown);
            }
        }

        protected override IEnumerable<Warning> WarningsOf(Trade trade, double price) =>
            VanillaBounds.Check(trade, price, advice: SharedVol) is { } breach ? [breach] : [];

        protected override double[] SkewsOnFlatVols(Trade trade) => SkewsByTilting(trade);
    }
}
