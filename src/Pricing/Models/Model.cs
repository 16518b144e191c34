using Pricing.Models;

namespace Pricing;

/// <summary>
/// Any number of assets whose vols one Brownian motion drives (Alòs and Coulon). It is a known truth to test methods
/// against: price it exactly here, or with a <see cref="Simulation"/>. Legs count from 0.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Model
{
    private readonly ValueList<ModelLeg> legs;

    /// <summary>Makes a model of one asset.</summary>
    public Model(VarianceProcess variance, ModelLeg leg)
        : this(variance, [leg], Correlation.OneLeg)
    {
    }

    /// <summary>Makes a model of two assets.</summary>
    /// <exception cref="ArgumentException">The three correlations cannot hold together. The message gives the allowed range.</exception>
    public Model(VarianceProcess variance, ModelLeg x, ModelLeg y, double correlation)
        : this(variance, [x, y], Correlation.FromPair(correlation))
    {
    }

    /// <summary>Makes a model of any number of assets.</summary>
    /// <exception cref="ArgumentException">The correlations cannot hold together. The message gives the allowed range.</exception>
    public Model(VarianceProcess variance, IEnumerable<ModelLeg> legs, Correlation correlation)
    {
        Require.Given(variance);
        Variance = variance;
        this.legs = new([.. legs]);
        Correlation = correlation;
        Require.Length(Legs.Count, correlation.Size, nameof(legs));
        DriverCorrelations.Check(Legs, correlation);
        if (!variance.HasKnownLaw && Legs.Any(leg => leg.Nu is not null))
        {
            throw Require.Refused("a leg", "cannot have a ν of its own under a process of your own");
        }
    }

    /// <summary>The process that the legs' variances follow.</summary>
    public VarianceProcess Variance { get; }

    /// <summary>The assets.</summary>
    public IReadOnlyList<ModelLeg> Legs => legs;

    /// <summary>The correlations of the assets with each other.</summary>
    public Correlation Correlation { get; }

    /// <summary>
    /// Whether <see cref="ExactPrice"/> has a formula: for Heston vanillas and exchange options, and for any option
    /// when the vol of vol is zero or the option is always or never exercised.
    /// </summary>
    public bool HasExactPrice(SpreadOption option, IReadOnlyList<double> forwards) =>
        ExactPrices.Formula(this, new(this, option, forwards)) is not null;

    /// <summary>The undiscounted price, to about 1e-12 of the forward.</summary>
    /// <exception cref="ArgumentException">A forward is not positive, or no formula exists (see <see cref="HasExactPrice"/>).</exception>
    public double ExactPrice(SpreadOption option, IReadOnlyList<double> forwards) =>
        ExactPrices.Formula(this, new(this, option, forwards)) is { } price
            ? price()
            : throw Require.Unsupported(
                "no formula", "gives this price, so it must be simulated. Heston has one for a vanilla, and for two legs with no strike");

    /// <summary>The exact undiscounted price of a vanilla option on one leg of a Heston model.</summary>
    /// <exception cref="ArgumentException">An input is out of range, or the model is not Heston.</exception>
    public double VanillaPrice(int leg, OptionType type, double forward, double strike, double expiry) =>
        HestonPricer.Price(LawOf(leg, expiry), Require.Defined(type), Require.Positive(forward), Require.Finite(strike));

    /// <summary>
    /// <see cref="VanillaPrice"/> at many strikes, which share their characteristic-function values. It allocates nothing.
    /// </summary>
    /// <returns>The number of strikes that are not finite. Their prices are NaN.</returns>
    public int VanillaPriceInto(
        int leg, OptionType type, double forward, ReadOnlySpan<double> strikes, double expiry, Span<double> prices, Span<Status> statuses)
    {
        Require.Column(strikes, prices);
        Require.Length(statuses.Length, prices.Length, nameof(statuses));
        HestonPricer.PricesInto(
            LawOf(leg, expiry),
            type is OptionType.Call or OptionType.Put ? type : Require.Defined(type),
            Require.Positive(forward),
            strikes,
            prices);
        var bad = 0;
        for (var i = 0; i < strikes.Length; i++)
        {
            statuses[i] = double.IsFinite(strikes[i]) ? Status.Ok : Status.InvalidStrike;
            bad += statuses[i] == Status.Ok ? 0 : 1;
        }

        return bad;
    }

    /// <summary><see cref="VanillaPriceInto"/> on arrays.</summary>
    public Result<double>[] VanillaPriceAll(int leg, OptionType type, double forward, double[] strikes, double expiry) =>
        Result.Collect(
            strikes.Length,
            (prices, statuses) => VanillaPriceInto(leg, type, forward, strikes, expiry, prices, statuses),
            i => VanillaPrice(leg, type, forward, strikes[i], expiry));

    /// <summary>One leg's smile under Heston, through its exact vols. For the other models see <see cref="Simulation.SmileOf"/>.</summary>
    /// <param name="leg">The leg's number.</param>
    /// <param name="forward">The leg's forward.</param>
    /// <param name="expiry">The time to expiry, in years.</param>
    /// <param name="strikes">
    /// The strikes to price, beyond which the smile has its wings. The default is 81 within five standard deviations.
    /// </param>
    /// <exception cref="ArgumentException">An input is out of range, or the model is not Heston.</exception>
    public Smile SmileOf(int leg, double forward, double expiry, IEnumerable<double>? strikes = null) =>
        new ModelSmile(Deviations: 5, EachSide: 40).Of(this, leg, forward, expiry, strikes, chosen =>
        {
            var values = new double[chosen.Length];
            HestonPricer.TimeValuesInto(LawOf(leg, expiry), forward, chosen, values);
            return values;
        });

    /// <summary>a* for the option to exchange one leg for another, or null at its pole. See <see cref="Pricing.OptimalWeight"/>.</summary>
    public double? OptimalWeight(int first = 0, int second = 1)
    {
        var x = Leg(first);
        var y = Leg(second);
        var correlation = Correlation[first, second];

        // In all three processes a vol's loading on the driver is its scale times its ν, up to a factor that cancels.
        return NuOf(first) == NuOf(second) || x.Scale == 0 || y.Scale == 0
            ? Pricing.OptimalWeight.FromModel(x.Scale, y.Scale, x.VolCorrelation, y.VolCorrelation, correlation)
            : Pricing.OptimalWeight.FromOneFactor(
                x.Scale, y.Scale, x.VolCorrelation, y.VolCorrelation, x.Scale * NuOf(first), y.Scale * NuOf(second), correlation);
    }

    /// <summary>
    /// The leading term, as the expiry shrinks, of a leg's at-the-money skew ∂vol/∂ln K. Only under rough vol does it depend on the expiry.
    /// </summary>
    public double ShortTimeSkew(int leg, double expiry) =>
        Leg(leg).Scale == 0 || NuOf(leg) == 0 ? 0 : Legs[leg].VolCorrelation * NuOf(leg) * Variance.UnitSkew(expiry);

    internal double NuOf(int leg) => Legs[leg].Nu ?? Variance.Nu;

    /// <summary>The mean of the leg's total variance up to the expiry.</summary>
    internal double MeanVariance(int leg, double expiry) => Leg(leg).Scale * Legs[leg].Scale * Variance.MeanIntegral(NuOf(leg), expiry);

    internal HestonLaw LawOf(int leg, double expiry) => Variance is HestonVariance heston
        ? heston.Law(Leg(leg).Scale, Legs[leg].VolCorrelation, NuOf(leg), Require.NonNegative(expiry))
        : throw Require.Unsupported("only a Heston model", "has exact vanilla prices and smiles: use a Simulation for this one");

    private ModelLeg Leg(int leg) => Legs[(int)Require.Within(leg, 0, Legs.Count - 1, nameof(leg))];
}
