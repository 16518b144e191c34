namespace Pricing;

/// <summary>
/// The mixture behind <see cref="Method.SharedVol"/>: its parameters, its residuals, and prices that need no further fit.
/// </summary>
public sealed partial record SharedVolFit
{
    private readonly Trade market;
    private readonly FittedMixture fit;
    private readonly FadingPricer pricer;
    private readonly Func<double, double, double, double> pairCall;

    private SharedVolFit(Trade market)
    {
        this.market = market;
        var whole = new SharedVolPricer();
        fit = whole.Fit(market);
        pricer = new(whole);
        pairCall = PairCall;

        VolOfVol = fit.Unknowns.VolOfVol;
        Bend = fit.Unknowns.Bend;
        Scatter = fit.Unknowns.Scatter;
        LegVols = new ValueList<double>(Array.ConvertAll(fit.TotalVols, totalVol => totalVol / Math.Sqrt(market.Option.Expiry)));
        VolCorrelations = new ValueList<double>(fit.VolCorrelations);
        var points = fit.FindPoints();
        Residuals = new ValueList<FitResidual>([.. fit.VolErrors.Select((error, index) =>
        {
            var (leg, point) = Math.DivRem(index, FitPoints.Count);
            return new FitResidual(leg, market.Smiles[leg].Forward * points[leg].Strikes[point], error);
        })]);
    }

    /// <summary>The smiles, at the fit's expiry.</summary>
    public IReadOnlyList<Smile> Smiles => market.Smiles;

    /// <summary>Their correlations.</summary>
    public Correlation Correlation => market.Correlation;

    /// <summary>The vol of vol over the whole life of the option, not per year.</summary>
    public double VolOfVol { get; }

    /// <summary>How far the vol's response to its shock falls short of exponential: 0 is lognormal vol, and 1 is near Heston.</summary>
    public double Bend { get; }

    /// <summary>How much realised variance varies at a given shock: 1 for a diffusion, and more for rough or mean-reverting vol.</summary>
    public double Scatter { get; }

    /// <summary>Each leg's root-mean-square vol.</summary>
    public IReadOnlyList<double> LegVols { get; }

    /// <summary>Each leg's correlation with the shared vol.</summary>
    public IReadOnlyList<double> VolCorrelations { get; }

    /// <summary>The points that were fitted, leg by leg.</summary>
    public IReadOnlyList<FitResidual> Residuals { get; }

    /// <summary>
    /// The root mean square of the residuals' vol errors. Above 0.005, or 2.5% of the largest vol, prices carry a warning.
    /// </summary>
    public double RmsResidual => fit.RmsError;

    /// <summary>Whether the fit came to rest. If not, prices carry a warning.</summary>
    public bool HasConverged => fit.HasConverged;

    /// <summary>Fits two smiles, at the first one's expiry.</summary>
    /// <inheritdoc cref="FromSmiles" path="/exception"/>
    public static SharedVolFit FromPair(Smile x, Smile y, double correlation) => FromSmiles([x, y], Correlation.FromPair(correlation));

    /// <summary>Fits up to 16 smiles, at the first one's expiry.</summary>
    /// <exception cref="ArgumentException">
    /// The expiry or a smile's vol is zero, or the correlations are not for that many smiles.
    /// </exception>
    public static SharedVolFit FromSmiles(IEnumerable<Smile> smiles, Correlation correlation)
    {
        Smile[] legs = [.. smiles];
        Require.Within(legs.Length, 1, LognormalBasket.MostLegs, "the number of smiles");
        var weights = Array.ConvertAll(legs, smile => Require.Positive(smile.AtmVol, "a smile's at-the-money vol"));
        return new(new Trade(SpreadOption.FromWeights(Require.Positive(legs[0].Expiry, "the expiry"), 0, weights), legs, correlation));
    }

    /// <summary>The valuation that <see cref="Method.SharedVol"/> gives an option on these smiles.</summary>
    /// <exception cref="ArgumentException">The option's expiry or number of legs is not the fit's.</exception>
    public Valuation Price(SpreadOption option) => Method.Price(pricer, market.WithOptionOfItsExpiry(option));

    /// <summary>
    /// Writes the prices of many options on X − Y − strike, and a status for each. The smiles move with the forwards, into which any
    /// weights are folded. Prices are those of <see cref="Price"/>, which also gives the warnings. It allocates nothing, unless both smiles
    /// are flat or one leg has under 2% of the other's risk.
    /// </summary>
    /// <returns>The number of elements whose status is not <see cref="Status.Ok"/>.</returns>
    /// <exception cref="ArgumentException">The spans differ in length or overlap, or the fit is not to two smiles.</exception>
    public int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        Span<double> destination,
        Span<Status> statuses) =>
        market.Legs == 2
            ? PairPrices.Into(types, forwardsX, forwardsY, strikes, pairCall, destination, statuses)
            : throw Require.Unsupported("the fit", $"has {market.Legs} legs, but a span of prices needs two");

    private double PairCall(double first, double second, double strike) => PairPrices.NeedsTrade(market, first, second)
        ? PairPrices.ByTrade(pricer, market, first, second, strike)
        : Mixture.PairPrice(fit, first, second, strike);
}
