namespace Pricing;

/// <summary>
/// The law behind <see cref="Method.Joint"/>: one distribution of two assets at one expiry. It shows how closely it meets the smiles and
/// the marks, and prices any payoff with no further fit. It is safe to share between threads.
/// </summary>
public sealed partial record JointFit
{
    private readonly Trade market;
    private readonly JointLaw law;
    private readonly Pricer pricer;
    private readonly Func<double, double, double, double> pairCall;

    /// <summary>The marks as the fit saw them, from which it can be made again.</summary>
    private readonly MarkTarget[] targets;

    internal JointFit(Trade market, JointLaw law, MarkFit[] marks, MarkTarget[] targets)
    {
        this.targets = targets;
        this.market = market;
        this.law = law;
        pricer = new PayoffPricers(new FadingPricer(new JointPricer((market, law))));
        pairCall = (x, y, strike) =>
            PairPrices.NeedsTrade(market, x, y) ? PairPrices.ByTrade(pricer, market, x, y, strike) : law.Call(x, y, strike);
        Marks = new ValueList<MarkFit>(marks);
        Warnings = new ValueList<Warning>([.. law.Warnings, .. marks.Select(mark => mark.Warning).OfType<Warning>()]);
        Residuals = new ValueList<FitResidual>(Array.ConvertAll(
            law.Residuals, each => new FitResidual(each.Leg, each.Strike * market.Smiles[each.Leg].Forward, each.VolError)));
    }

    /// <summary>The two smiles, at the law's expiry.</summary>
    public IReadOnlyList<Smile> Smiles => market.Smiles;

    /// <summary>The correlation of the scenarios that the law starts from: the one given, or that of the marks nearest the money.</summary>
    public double Correlation => market.Correlation[0, 1];

    /// <summary>The points of the smiles that were fitted, leg by leg. Their vol errors are to first order.</summary>
    public IReadOnlyList<FitResidual> Residuals { get; }

    /// <inheritdoc cref="SharedVolFit.RmsResidual"/>
    public double RmsResidual => law.RmsError;

    /// <summary>How closely each mark is met.</summary>
    public IReadOnlyList<MarkFit> Marks { get; }

    /// <summary>What a user of this law should know. Its prices carry them too.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Fits two smiles at a correlation, at the first one's expiry.</summary>
    /// <exception cref="ArgumentException">The expiry or a smile's vol is zero, or the correlation is outside [−1, 1].</exception>
    public static JointFit FromPair(Smile x, Smile y, double correlation)
    {
        var market = MarketOf(x, y, correlation);
        return new(market, new JointPricer().Fit(market), marks: [], targets: []);
    }

    /// <summary>Fits two smiles and some marks, at the first smile's expiry.</summary>
    /// <param name="x">The smile of each mark's first leg.</param>
    /// <param name="y">That of its second.</param>
    /// <param name="marks">Marks of that expiry. Their prices are undiscounted, unless they have rates of their own.</param>
    /// <exception cref="ArgumentException">The expiry or a vol is zero, a mark has another expiry, or no mark can be used.</exception>
    public static JointFit FromMarks(Smile x, Smile y, IEnumerable<Mark> marks)
    {
        var smiles = MarketOf(x, y, correlation: 0).Smiles;
        Mark[] given = [.. marks.Select(mark => Require.Given(mark))];
        var market = new Market().WithSmile("1", smiles[0]).WithSmile("2", smiles[1])
            .WithMarks(given.Select(mark => Named(mark, x.Expiry)));
        var fits = market.FitMarks();
        var byMark = fits.SelectMany(pair => pair.Marks).DistinctBy(fit => fit.Mark).ToDictionary(fit => fit.Mark);
        MarkFit[] met = [.. given.Zip(market.Marks, (own, named) => byMark[named] with { Mark = own })];
        return fits is [{ Joint: { } joint }, ..]
            ? new(joint.market, joint.law, met, joint.targets)
            : throw Require.Refused(nameof(marks), met is [{ Warning: { } why }, ..] ? $"has none that can be used: {why}" : "is empty");
    }

    /// <summary>The undiscounted valuation of an option on these two assets.</summary>
    /// <exception cref="ArgumentException">The option's expiry or number of legs is not the fit's.</exception>
    public Valuation Price(SpreadOption option, Payoff payoff = Payoff.Spread)
    {
        var valuation = Method.Price(pricer, TradeOf(option, payoff));
        return Warnings.Count == 0 ? valuation : valuation.WithWarnings(new([.. valuation.Warnings.Union(Warnings)]));
    }

    /// <summary>
    /// Writes the prices of many options on X − Y − strike, and a status for each. The smiles move with the forwards, into which any
    /// weights are folded. Prices are those of <see cref="Price"/>, which also gives the warnings. It allocates nothing, unless both smiles
    /// are flat and there are no marks, or one leg has under 2% of the other's risk.
    /// </summary>
    /// <returns>The number of elements whose status is not <see cref="Status.Ok"/>.</returns>
    /// <exception cref="ArgumentException">The spans differ in length or overlap.</exception>
    public int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        Span<double> destination,
        Span<Status> statuses) => PairPrices.Into(types, forwardsX, forwardsY, strikes, pairCall, destination, statuses);

    /// <summary>Its Greeks, with the dependence held. The first call fits the moved smiles, and later ones share those fits.</summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public Greeks Greeks(SpreadOption option, Payoff payoff = Payoff.Spread, Sticky sticky = Sticky.Moneyness)
    {
        var greeks = Method.Greeks(pricer, TradeOf(option, payoff), Require.Defined(sticky));
        return greeks.WithWarnings(new([.. greeks.Warnings.Union(Warnings)]));
    }

    /// <summary>The probability density of the two assets' prices at the expiry. It is zero unless both are positive.</summary>
    /// <exception cref="ArgumentException">A price is not finite, or the correlation is ±1 and so there is no density.</exception>
    public double Density(double x, double y) => Math.Min(Require.Finite(x), Require.Finite(y)) > 0 ? Mean(legs => legs.Density(x, y)) : 0;

    /// <summary>The mean of a function of the two assets' prices at the expiry, undiscounted. It is called about 50,000 times.</summary>
    /// <exception cref="ArgumentException">The function throws, or its mean is not finite.</exception>
    public double Expectation(Func<double, double, double> payoff)
    {
        Require.Given(payoff);
        try
        {
            return Require.Finite(Mean(legs => legs.Mean(payoff)), "the payoff's mean");
        }
        catch (Exception thrown) when (UsersCode.Failed(thrown))
        {
            throw UsersCode.Blame("the payoff", thrown);
        }
    }

    private static Trade MarketOf(Smile x, Smile y, double correlation)
    {
        Require.Positive(Math.Min(Require.Given(x).AtmVol, Require.Given(y).AtmVol), "a smile's at-the-money vol");
        return new(SpreadOption.Exchange(Require.Positive(x.Expiry, "the expiry")), x, y, correlation);
    }

    private static Mark Named(Mark mark, double expiry)
    {
        var contract = mark.Contract.WithLegs(mark.Contract.CountedLegs.Select((leg, i) => new Leg(leg.Weight, i == 0 ? "1" : "2")));
        var years = mark.Contract.HasWindows ? null : contract.Schedule.Expiry?.Years;
        return Math.Abs(years - expiry ?? 1) <= Surface.SameExpiry
            ? mark with { Contract = contract }
            : throw Require.Refused(mark.Name, FormattableString.Invariant($"must expire with the smiles, in {expiry} years"));
    }

    private double Mean(Func<LognormalLegs, double> value) => law.Mean(market.Smiles[0].Forward, market.Smiles[1].Forward, value);

    private Trade TradeOf(SpreadOption option, Payoff payoff) => market.WithOptionOfItsExpiry(option).WithPayoff(payoff);
}
