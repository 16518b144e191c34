using Pricing.Formulas;

namespace Pricing;

/// <summary>A European option on a weighted sum of assets. A call pays (Σ wᵢ·Sᵢ − K)⁺ unless its payoff says otherwise.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record SpreadOption
{
    private static readonly ValueList<double> OneLeg = new([1]);
    private static readonly ValueList<double> LongAndShort = new([1, -1]);

    private readonly ValueList<double> weights;

    /// <summary>For one finite weight or more, and a payoff that suits them.</summary>
    internal SpreadOption(OptionType type, double expiry, double strike, ValueList<double> weights, Payoff payoff = Payoff.Spread)
    {
        Payoff = payoff;
        Type = type is OptionType.Call or OptionType.Put ? type : Require.Defined(type);
        Expiry = Require.NonNegative(expiry);
        Strike = Require.Finite(strike);
        this.weights = weights;
        HasZeroWeight = weights.Span.Contains(0);
    }

    /// <summary>Call or put.</summary>
    public OptionType Type { get; }

    /// <summary>The time to expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>The strike, of any sign.</summary>
    public double Strike { get; }

    /// <summary>The signed quantity of each leg.</summary>
    public IReadOnlyList<double> Weights => weights;

    /// <summary>What it pays.</summary>
    public Payoff Payoff { get; private init; }

    internal ReadOnlySpan<double> WeightSpan => weights.Span;

    internal bool HasZeroWeight { get; }

    /// <summary>1 for a call and −1 for a put: a put is the call with its weights and strike times this.</summary>
    internal double Sign
    {
        [MethodImpl(AggressiveInlining)]
        get => Type == OptionType.Call ? 1.0 : -1.0;
    }

    /// <summary>The option on X − Y with no strike.</summary>
    public static SpreadOption Exchange(double expiry, OptionType type = OptionType.Call) => new(type, expiry, 0, LongAndShort);

    /// <summary>The option on X − Y with a strike.</summary>
    public static SpreadOption Spread(double expiry, double strike, OptionType type = OptionType.Call) =>
        new(type, expiry, strike, LongAndShort);

    /// <summary>The option on one asset.</summary>
    public static SpreadOption Vanilla(double expiry, double strike, OptionType type = OptionType.Call) =>
        new(type, expiry, strike, OneLeg);

    /// <summary>The option on any signed quantities of any number of assets.</summary>
    /// <exception cref="ArgumentException">The expiry is negative, a number is not finite, or there is no weight.</exception>
    public static SpreadOption FromWeights(double expiry, double strike, IEnumerable<double> weights, OptionType type = OptionType.Call)
    {
        var copy = weights.ToArray();
        foreach (var weight in copy)
        {
            Require.Finite(weight);
        }

        return copy.Length > 0
            ? new(type, expiry, strike, new(copy))
            : throw Require.Refused("weights", "is empty, but must have at least one leg");
    }

    /// <summary>The same option as a call or a put.</summary>
    public SpreadOption WithType(OptionType type) => new(type, Expiry, Strike, weights, Payoff);

    /// <summary>The same option at another expiry.</summary>
    public SpreadOption WithExpiry(double expiry) => expiry == Expiry ? this : new(Type, expiry, Strike, weights, Payoff);

    /// <summary>The same option at another strike.</summary>
    public SpreadOption WithStrike(double strike) => new(Type, Expiry, strike, weights, Payoff);

    /// <summary>The same legs and strike with another payoff.</summary>
    /// <exception cref="ArgumentException">The payoff picks one of two legs, and there are more or fewer of non-zero weight.</exception>
    public SpreadOption WithPayoff(Payoff payoff) => payoff == Payoff ? this : this with { Payoff = payoff.CheckedFor(weights) };

    /// <summary>A leg's weight in the option written as a call.</summary>
    [MethodImpl(AggressiveInlining)]
    internal double CallWeight(int leg) => Sign * weights[leg];

    internal SpreadOption WithWeights(IEnumerable<double> others, double strike) => new(Type, Expiry, strike, new([.. others]), Payoff);

    /// <summary>For a formula or a model that knows no other payoff.</summary>
    internal void RequireSpread()
    {
        if (Payoff != Payoff.Spread)
        {
            throw Require.Unsupported("the payoff", $"is {Payoff}, but only a spread is priced here: use a method or a portfolio");
        }
    }

    /// <summary>What is paid when the legs end at these levels.</summary>
    internal double PaidAt(double[] levels)
    {
        if (Payoff.PicksALeg())
        {
            var sizes = levels.Select((level, leg) => Math.Abs(weights[leg]) * level);
            return Math.Max(Sign * ((Payoff == Payoff.BestOf ? sizes.Max() : sizes.Min()) - Strike), 0);
        }

        var call = CallForm.Of(this, levels);
        return Payoff == Payoff.Digital ? (Math.Sign(call.Forward) + 1) / 2.0 : call.Intrinsic;
    }
}
