using Pricing.Formulas;
using Pricing.Methods;
using Pricing.Methods.Conventions;
using Pricing.Methods.Copula;
using Pricing.Methods.Joint;
using Pricing.Methods.Payoffs;
using Pricing.Methods.SharedVol;
using Pricing.Options;

namespace Pricing;

/// <summary>
/// A way to price a spread option from its legs' smiles. Methods are immutable values, safe to share between threads.
/// On flat smiles each of ours gives the exact lognormal price, and on one leg the smile's own. Prices are undiscounted.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public abstract record Method
{
    private protected Method()
    {
    }

    /// <summary>Reads every smile at the money: a = 0.</summary>
    public static Convention AtTheMoney { get; } = Linear(0);

    /// <summary>Reads each smile where that leg would put the option at the money: a = 1.</summary>
    public static Convention Lookup { get; } = Linear(1);

    /// <summary>Alòs and Coulon's a*, unbounded. At its pole it gives an error.</summary>
    public static Convention Optimal { get; } = new OptimalConvention();

    /// <summary>a* held within [−1, 2].</summary>
    public static Convention Bounded { get; } = BoundedBetween(-1, 2);

    /// <summary>The first-order optimal weights, one for each leg, that lie nearest to 1. They stay finite at a*'s pole.</summary>
    public static Convention TwoWeight { get; } = new TwoWeightConvention();

    /// <summary>
    /// A mixture of lognormals under one shared stochastic vol, fitted to all the smiles at once. Unlike a convention, it
    /// corrects the at-the-money price too. <see cref="SharedVolFit"/> shows the fit, and keeps it for many options.
    /// </summary>
    public static Method SharedVol { get; } = new SharedVolMethod();

    /// <summary>
    /// Joins the smiles' own distributions by a Gaussian copula. It assumes nothing about a shared vol, so it is an independent
    /// second opinion. It warns when it has to repair an arbitrage in a smile.
    /// </summary>
    public static Method Copula { get; } = new CopulaMethod();

    /// <summary>
    /// One distribution of two legs that reprices both smiles, and any marks that the market has on the pair. It is the
    /// default for two legs. <c>JointFit</c> shows the fit, and keeps it for many options.
    /// </summary>
    public static Method Joint { get; } = new JointMethod();

    /// <summary>The method for an option on two legs when none is named.</summary>
    public static Method Usual => UsualFor(legs: 2);

    /// <summary>The method's name, as the command line spells it.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Reads each smile a share <paramref name="a"/> of the way, in log-strike, from its forward to where <see cref="Lookup"/> does.
    /// </summary>
    public static Convention Linear(double a) => new LinearConvention(Require.Finite(a));

    /// <summary>a* held within bounds of your own.</summary>
    public static Convention BoundedBetween(double lower, double upper) =>
        new BoundedConvention(
            Require.Finite(lower),
            Require.Finite(upper) >= lower ? upper : throw Require.Broken(nameof(upper), upper, "must not be below the lower bound"));

    /// <summary>
    /// A two-leg convention of your own. Each function takes the forwards of X and Y and returns its leg's strike, all with
    /// the sizes of the weights folded in. If the option has a strike, the other leg's forward is replaced by the level of
    /// this leg that puts the option at the money. The functions must be pure.
    /// </summary>
    public static Convention FromStrikes(Func<double, double, double> strikeX, Func<double, double, double> strikeY)
    {
        Require.Given(strikeX);
        Require.Given(strikeY);
        return new CustomConvention(strikeX, strikeY);
    }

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

    /// <summary>Prices an option on two assets.</summary>
    /// <inheritdoc cref="Price(Trade)" path="/exception"/>
    public Valuation Price(SpreadOption option, Smile x, Smile y, double correlation) => Price(new Trade(option, x, y, correlation));

    /// <summary>Prices an option on up to 16 assets. The copula takes six.</summary>
    /// <exception cref="ArgumentException">An input breaks its rule, or the method has no price for it.</exception>
    public Valuation Price(Trade trade) => Price(NewPricer(), trade);

    /// <summary>
    /// Prices a book on the vector path, with an error in place of each bad trade. Trades on the same smiles share any fit.
    /// </summary>
    public Result<Valuation>[] PriceAll(IEnumerable<Trade> trades) => PriceAll(NewPricer(), [.. trades]);

    /// <summary>The derivatives of the price as this method computes it, so with any movement of look-up strikes, a* or a fit.</summary>
    /// <inheritdoc cref="Price(Trade)" path="/exception"/>
    public Greeks Greeks(Trade trade, Sticky sticky = Sticky.Moneyness) => Greeks(NewPricer(), trade, Require.Defined(sticky));

    /// <summary>The Greeks of a book, with an error in place of each bad trade. Trades on the same smiles share any fits.</summary>
    public Result<Greeks>[] GreeksAll(IEnumerable<Trade> trades, Sticky sticky = Sticky.Moneyness) =>
        GreeksAll(NewPricer(), [.. trades], Require.Defined(sticky));

    /// <summary>The correlation at which an option on two assets has an undiscounted price.</summary>
    public ImpliedCorrelation ImplyCorrelation(SpreadOption option, Smile x, Smile y, double price) =>
        ImplyCorrelation(new Trade(option, x, y, 0), price, 0, 1);

    /// <summary>
    /// The correlation of two legs at which a trade has an undiscounted price, while its other correlations stay as they are.
    /// </summary>
    public ImpliedCorrelation ImplyCorrelation(Trade trade, double price, int first, int second)
    {
        var pricer = NewPricer();
        var active = ActiveLegs.Weighted(trade);
        var range = trade.Correlation.Range(first, second);
        var i = active.IndexOf(first);
        var j = active.IndexOf(second);
        var (intervals, extraPoints) = i < 0 || j < 0 ? (1, []) : pricer.CorrelationScan(active.Trade, i, j);
        return CorrelationSolver.Solve(ValueAt, price, range, intervals, extraPoints, root => Price(pricer, At(root)).Warnings);

        Trade At(double correlation) => trade.WithCorrelation(trade.Correlation.WithUnchecked(first, second, correlation));

        double ValueAt(double correlation) => pricer.Value(ActiveLegs.Weighted(At(correlation)).Trade);
    }

    /// <summary>Its name, with any parameters.</summary>
    public sealed override string ToString() => this switch
    {
        LinearConvention { Name: "linear" } linear => FormattableString.Invariant($"{Name}({linear.A})"),
        BoundedConvention bounded when bounded != Bounded => FormattableString.Invariant($"{Name}({bounded.Lower}, {bounded.Upper})"),
        _ => Name,
    };

    /// <summary>The method for a trade when none is named.</summary>
    internal static Method UsualFor(int legs) => legs > 2 ? SharedVolMethod.ForManyLegs : Joint;

    internal Pricer NewPricer() => new PayoffPricers(NewSpreadPricer());

    internal abstract Pricer NewSpreadPricer();

    internal static Valuation Price(Pricer pricer, Trade trade)
    {
        var active = ActiveLegs.Weighted(trade);
        return Finish(active, pricer.Price(active.Trade));
    }

    internal static Greeks Greeks(Pricer pricer, Trade trade, Sticky sticky)
    {
        var active = ActiveLegs.Weighted(trade);
        return Finish(active, pricer.Greeks(active.Trade, sticky));
    }

    internal static Result<Valuation>[] PriceAll(Pricer pricer, Trade[] trades) => OnActiveLegs(trades, pricer.PriceAll, Finish);

    internal static Result<Greeks>[] GreeksAll(Pricer pricer, Trade[] trades, Sticky sticky) =>
        OnActiveLegs(trades, active => pricer.GreeksAll(active, sticky), Finish);

    /// <summary>Answers a book without its legs of zero weight, and tells each answer of the whole trade.</summary>
    private static Result<T>[] OnActiveLegs<T>(Trade[] trades, Func<Trade[], Result<T>[]> answerAll, Func<ActiveLegs, T, T> finish)
    {
        if (Array.TrueForAll(trades, ActiveLegs.AreAll))
        {
            var answers = answerAll(trades);
            for (var i = 0; i < answers.Length; i++)
            {
                if (trades[i].HasOddSmile && answers[i].IsOk)
                {
                    answers[i] = new(finish(new(trades[i]), answers[i].Value));
                }
            }

            return answers;
        }

        var actives = Array.ConvertAll(trades, static trade => Result.Of(() => ActiveLegs.Weighted(trade)));
        var found = new Queue<Result<T>>(answerAll([.. actives.Where(active => active.IsOk).Select(active => active.Value.Trade)]));
        return Array.ConvertAll(actives, active => active.Then(NextAnswer));

        Result<T> NextAnswer(ActiveLegs active) => found.Dequeue().Then(answer => new Result<T>(finish(active, answer)));
    }

    private static Greeks Finish(ActiveLegs active, Greeks greeks) =>
        active.Expand(greeks.WithWarnings(InputWarnings.Before((ValueList<Warning>)greeks.Warnings, active.Trade)));

    private static Valuation Finish(ActiveLegs active, Valuation valuation) =>
        active.Expand(valuation.WithWarnings(InputWarnings.Before((ValueList<Warning>)valuation.Warnings, active.Trade)));
}
