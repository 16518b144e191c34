using Pricing.Formulas;
using Pricing.Methods;
using Pricing.Methods.Conventions;

namespace Pricing;

/// <summary>A strike convention: a method that reads one vol from each leg's smile, and prices exactly at those flat vols.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public abstract record Convention : Method
{
    private protected Convention(bool usesSkews) => UsesSkews = usesSkews;

    /// <summary>
    /// The least weight a that it reads with, or null if it has no such limit. A linear convention's two limits are its a.
    /// </summary>
    public virtual double? LeastWeight => null;

    /// <summary>The greatest.</summary>
    public virtual double? MostWeight => null;

    /// <summary>
    /// Whether the weights depend on the smiles' skews, and so on the correlations, in which the price then need not be monotone.
    /// </summary>
    internal bool UsesSkews { get; }

    /// <summary>
    /// Writes the prices of many exchange options on two smiles, and a status for each, without allocating. The smiles move
    /// with the forwards, into which any weights are folded. Prices are those of <see cref="Method.Price(Trade)"/>, which also gives the
    /// warnings.
    /// </summary>
    /// <returns>The number of elements whose status is not <see cref="Status.Ok"/>.</returns>
    /// <exception cref="ArgumentException">
    /// The spans differ in length or overlap, or the convention has no weight for these smiles.
    /// </exception>
    public int ExchangeInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        Smile x,
        Smile y,
        double correlation,
        double expiry,
        Span<double> destination,
        Span<Status> statuses)
    {
        Require.Length(types.Length, destination.Length, nameof(types));
        Require.Length(statuses.Length, destination.Length, nameof(statuses));
        Require.Column(forwardsX, destination);
        Require.Column(forwardsY, destination);
        var work = new ExchangeWork(this, x.Curve, y.Curve, Require.Within(correlation, -1, 1), Require.NonNegative(expiry))
        {
            Types = types,
            ForwardsX = forwardsX,
            ForwardsY = forwardsY,
            Prices = destination,
            Statuses = statuses,
        };
        Lanes.Run(work, destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <summary>
    /// How far the convention is from first-order optimal for an exchange option on two smiles: the slope of its spread vol
    /// in ln(F_Y) at the money, less the true slope under one shared vol. It is 0 for a*.
    /// </summary>
    /// <exception cref="ArgumentException">The spread has no vol, or the convention has no weight for these smiles.</exception>
    public double OptimalityGap(Smile x, Smile y, double correlation) =>
        SpreadVolOf(x, y, correlation).Slope - OptimalWeight.SpreadSkew(x, y.WithExpiry(x.Expiry), correlation);

    /// <summary>
    /// The same at second order: the curvature of its spread vol in ln(F_Y), less <see cref="OptimalWeight.SpreadCurvature"/>. It is null
    /// where that is.
    /// </summary>
    /// <exception cref="ArgumentException">The correlation is outside [−1, 1], or the convention has no weight there.</exception>
    public double? SecondOrderGap(Smile x, Smile y, double correlation) =>
        SpreadVolOf(x, y, correlation).Curvature - OptimalWeight.SpreadCurvature(x, y.WithExpiry(x.Expiry), correlation);

    internal override Pricer NewSpreadPricer() => new ConventionPricer(this);

    /// <summary>Writes the weights of two or more legs. They are NaN at a*'s pole, unless the convention has a way round it.</summary>
    internal abstract WeightChoice<T> Weigh<T>(in SpreadTerms<T> terms, Span<T> weights)
        where T : unmanaged, IReal<T>;

    /// <summary>Margrabe's vol at the money, with its derivatives in ln(F_Y), on the smiles' at-the-money quadratics.</summary>
    private Jet SpreadVolOf(Smile x, Smile y, double correlation)
    {
        var trade = new Trade(SpreadOption.Exchange(Require.Given(x).Expiry), x, Require.Given(y).WithForward(x.Forward), correlation);
        var points = new MovingReading<OneLane>(this, new([trade])).Points(new(Input.Forwards, 1), stackalloc Jets<OneLane>[2]);
        var volX = VolAt(trade.Smiles[0], points[0].Lane(0));
        var volY = VolAt(trade.Smiles[1], points[1].Lane(0));
        return Jet.Sqrt(volX * volX + volY * volY - volX * volY * (2 * correlation));

        // The point's derivatives are in F_Y's share of itself, which is e^y − 1.
        static Jet VolAt(Smile smile, Jet point) =>
            new Jet(0, 1, 1).Through(point).Through(new(smile.AtmVol, smile.AtmSkew, smile.AtmCurvature));
    }
}
