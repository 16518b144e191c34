namespace Pricing;

/// <summary>A European option on a weighted sum of assets. A call pays (Σ wᵢ·Sᵢ − K)⁺, and a put is its mirror.</summary>
public sealed partial record SpreadOption
{
    private static readonly ValueList<double> OneLeg = new([1]);
    private static readonly ValueList<double> LongAndShort = new([1, -1]);

    private readonly ValueList<double> weights;

    private SpreadOption(OptionType type, double expiry, double strike, ValueList<double> weights)
    {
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
    public SpreadOption WithType(OptionType type) => new(type, Expiry, Strike, weights);

    /// <summary>The same option at another expiry.</summary>
    public SpreadOption WithExpiry(double expiry) => new(Type, expiry, Strike, weights);

    /// <summary>The same option at another strike.</summary>
    public SpreadOption WithStrike(double strike) => new(Type, Expiry, strike, weights);

    /// <summary>A leg's weight in the option written as a call.</summary>
    [MethodImpl(AggressiveInlining)]
    internal double CallWeight(int leg) => Sign * weights[leg];

    /// <summary>For one finite weight or more. The array is kept.</summary>
    internal static SpreadOption OfWeights(OptionType type, double expiry, double strike, double[] weights) =>
        new(type, expiry, strike, new(weights));
}
