namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// A method of your own. It gains batches, Greeks by differences, digitals, implied correlation, marks and portfolios.
    /// </summary>
    /// <param name="name">What results call it.</param>
    /// <param name="price">
    /// The undiscounted price of a call or put on a spread. It gets only trades with time left, an uncertain exercise, and two or more
    /// legs, each with a weight and a vol. It must be pure and safe to call from any thread. For Greeks it must be smooth to about nine
    /// digits. A trade on which it throws, or returns a negative price or no number, gets an error.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static Method FromFunction(string name, Func<Trade, double> price) => string.IsNullOrWhiteSpace(Require.Given(name))
        ? throw Require.Refused(nameof(name), "is blank, but must name the method")
        : new FunctionMethod(name, Require.Given(price));
}

internal sealed partial record FunctionMethod(string Name, Func<Trade, double> Function) : Method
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
