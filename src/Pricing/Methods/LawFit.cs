using Pricing.Formulas;
using Pricing.Formulas.Baskets;
using Pricing.Methods;
using Pricing.Methods.Payoffs;

namespace Pricing;

/// <summary>
/// A law of some assets' prices at one expiry, fitted to their smiles. It shows how closely it meets them, and prices any option on
/// those assets with no further fit. It is safe to share between threads.
/// </summary>
public abstract record LawFit
{
    private readonly Pricer pricer;

    /// <param name="market">Any trade on the smiles.</param>
    /// <param name="fitted">A pricer that already has their fit.</param>
    private protected LawFit(Trade market, FittedPricer fitted)
    {
        Market = market;
        pricer = new PayoffPricers(new FadingPricer(fitted));
    }

    /// <summary>The smiles, at the fit's expiry.</summary>
    public IReadOnlyList<Smile> Smiles => Market.Smiles;

    /// <summary>The correlations that the law starts from: those given, or that of the marks nearest the money.</summary>
    public Correlation Correlation => Market.Correlation;

    /// <summary>The points of the smiles that were fitted, leg by leg.</summary>
    public IReadOnlyList<FitResidual> Residuals { get; private protected init; } = [];

    /// <summary>The root mean square of their vol errors. Above 0.005, or 2.5% of the largest vol, there is a warning.</summary>
    public double RmsResidual { get; private protected init; }

    /// <summary>Whether the fit came to rest. If not, there is a warning.</summary>
    public bool HasConverged { get; private protected init; }

    /// <summary>What a user of this law should know. Its prices carry them too.</summary>
    public IReadOnlyList<Warning> Warnings { get; private protected init; } = [];

    internal Trade Market { get; }

    /// <summary>The undiscounted valuation of an option on these assets.</summary>
    /// <exception cref="ArgumentException">The option's expiry or number of legs is not the fit's.</exception>
    public Valuation Price(SpreadOption option)
    {
        var valuation = Method.Price(pricer, Market.WithOption(option));
        return Warnings.Count == 0 ? valuation : valuation.WithWarnings(new([.. valuation.Warnings.Union(Warnings)]));
    }

    /// <summary>Its Greeks, with any marks' dependence held. The first call fits the moved smiles, and later ones share the fits.</summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Greeks Greeks(SpreadOption option, Sticky sticky = Sticky.Moneyness)
    {
        var greeks = Method.Greeks(pricer, Market.WithOption(option), Require.Defined(sticky));
        return greeks.WithWarnings(new([.. greeks.Warnings.Union(Warnings)]));
    }

    /// <summary>
    /// Writes the prices of many options on X − Y − strike, and a status for each. The smiles move with the forwards, into which any
    /// weights are folded. Prices are those of <see cref="Price"/>, which also gives the warnings. It allocates nothing, unless both smiles
    /// are flat and there are no marks, or one leg has under 2% of the other's risk.
    /// </summary>
    /// <returns>The number of elements whose status is not <see cref="Status.Ok"/>.</returns>
    /// <exception cref="ArgumentException">The spans differ in length or overlap, or the fit is not to two smiles.</exception>
    public int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        Span<double> destination,
        Span<Status> statuses)
    {
        if (Market.Legs != 2)
        {
            throw Require.Unsupported("the fit", $"has {Market.Legs} legs, but a span of prices needs two");
        }

        Require.Length(types.Length, destination.Length, nameof(types));
        Require.Length(statuses.Length, destination.Length, nameof(statuses));
        Require.Column(forwardsX, destination);
        Require.Column(forwardsY, destination);
        Require.Column(strikes, destination);
        for (var i = 0; i < destination.Length; i++)
        {
            var sign = types[i] == OptionType.Call ? 1 : -1;
            var status = StatusOf((int)types[i], forwardsX[i], forwardsY[i], strikes[i]);
            var price = status == Status.Ok ? PairCall(sign * forwardsX[i], -sign * forwardsY[i], sign * strikes[i]) : double.NaN;
            statuses[i] = status != Status.Ok || double.IsFinite(price) ? status : Status.InvalidPrice;
            destination[i] = statuses[i] == Status.Ok ? price : double.NaN;
        }

        return InputRules.CountFaults(statuses);
    }

    /// <summary>A trade that stands for some smiles, at the first one's expiry.</summary>
    internal static Trade MarketOf(Smile[] smiles, Correlation correlation)
    {
        Require.Within(smiles.Length, 1, LognormalBasket.MostLegs, "the number of smiles");
        var weights = Array.ConvertAll(smiles, smile => Require.Positive(Require.Given(smile).AtmVol, "a smile's at-the-money vol"));
        return new(SpreadOption.FromWeights(Require.Positive(smiles[0].Expiry, "the expiry"), strike: 0, weights), smiles, correlation);
    }

    /// <summary>The call on two signed amounts, by the law alone.</summary>
    private protected abstract double Call(double first, double second, double strike);

    private static Status StatusOf(OneLane type, OneLane forwardX, OneLane forwardY, OneLane strike)
    {
        var fault = InputRules.Rule(InputRules.IsFinite(strike), Status.InvalidStrike, (OneLane)0);
        fault = InputRules.Rule(InputRules.IsPositive(forwardX) & InputRules.IsPositive(forwardY), Status.InvalidForward, fault);
        return (Status)InputRules.Rule(InputRules.IsType(type), Status.InvalidType, fault).First;
    }

    private double PairCall(double first, double second, double strike) =>
        Market.IsLognormal || FadingPricer.Fades(Math.Abs(first) * Market.SmileOf(0).AtmVol, Math.Abs(second) * Market.SmileOf(1).AtmVol)
            ? CallAsTrade(first, second, strike)
            : Call(first, second, strike);

    /// <summary>The slow way, for a call that the method does not price on its fit alone. It is NaN if there is no price.</summary>
    private double CallAsTrade(double first, double second, double strike)
    {
        double[] weights = [first / Smiles[0].Forward, second / Smiles[1].Forward];
        var valuation = Result.Of(() => Price(SpreadOption.FromWeights(Market.Option.Expiry, strike, weights)));
        return valuation.IsOk ? valuation.Value.Price : double.NaN;
    }
}
