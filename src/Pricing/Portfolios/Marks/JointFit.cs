using Pricing.Methods.Joint;

namespace Pricing;

/// <summary>The law behind <see cref="Method.Joint"/>, which meets two smiles and any marks. Its residuals are to first order.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record JointFit : LawFit
{
    private readonly JointLaw law;

    internal JointFit(Trade market, JointLaw law, MarkFit[] marks, MarkTarget[] targets)
        : base(market, new JointPricer((market, law)))
    {
        Targets = targets;
        this.law = law;
        RmsResidual = law.RmsError;
        HasConverged = law.HasConverged;
        Marks = new ValueList<MarkFit>(marks);
        Warnings = new ValueList<Warning>([.. law.Warnings, .. marks.Select(mark => mark.Warning).OfType<Warning>()]);
        Residuals = new ValueList<FitResidual>(Array.ConvertAll(
            law.Residuals, each => new FitResidual(each.Leg, each.Strike * market.Smiles[each.Leg].Forward, each.VolError)));
    }

    /// <summary>How closely each mark is met.</summary>
    public IReadOnlyList<MarkFit> Marks { get; }

    /// <summary>The marks as the fit saw them, from which it can be made again.</summary>
    internal MarkTarget[] Targets { get; }

    /// <summary>Fits two smiles at a correlation, at the first one's expiry.</summary>
    /// <exception cref="ArgumentException">The expiry or a smile's vol is zero, or the correlation is outside [−1, 1].</exception>
    public static JointFit FromPair(Smile x, Smile y, double correlation)
    {
        var market = MarketOf([x, y], Correlation.FromPair(correlation));
        return new(market, new JointPricer().Fit(market), marks: [], targets: []);
    }

    /// <summary>Fits two smiles and some marks, at the first smile's expiry.</summary>
    /// <param name="x">The smile of each mark's first leg.</param>
    /// <param name="y">That of its second.</param>
    /// <param name="marks">Marks of that expiry. Their prices are undiscounted, unless they have rates of their own.</param>
    /// <exception cref="ArgumentException">The expiry or a vol is zero, a mark has another expiry, or no mark can be used.</exception>
    public static JointFit FromMarks(Smile x, Smile y, IEnumerable<Mark> marks)
    {
        var smiles = MarketOf([x, y], Correlation.FromPair(0)).Smiles;
        Mark[] given = [.. marks.Select(mark => Require.Given(mark))];
        var market = new Market().WithSmile("1", smiles[0]).WithSmile("2", smiles[1])
            .WithMarks(given.Select(mark => Named(mark, x.Expiry)));
        var fits = market.FitMarks();
        var byMark = fits.SelectMany(pair => pair.Marks).DistinctBy(fit => fit.Mark).ToDictionary(fit => fit.Mark);
        MarkFit[] met = [.. given.Zip(market.Marks, (own, named) => byMark[named] with { Mark = own })];
        return fits is [{ Joint: { } joint }, ..]
            ? new(joint.Market, joint.law, met, joint.Targets)
            : throw Require.Refused(nameof(marks), met is [{ Warning: { } why }, ..] ? $"has none that can be used: {why}" : "is empty");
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

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"JointFit {{ Smiles = {Smiles}, Correlation = {Correlation[0, 1]}, Marks = {Marks.Count}, RmsResidual = {RmsResidual:G3} }}");

    /// <inheritdoc/>
    public bool Equals(JointFit? other) => ReferenceEquals(this, other) || Identity.Equals(other?.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>What was fitted, and how nearly.</summary>
    private object Identity => (Smiles, Correlation, Marks, RmsResidual);

    private protected override double Call(double first, double second, double strike) => law.Call(first, second, strike);

    private static Mark Named(Mark mark, double expiry)
    {
        var years = mark.Contract.HasWindows ? null : mark.Contract.Schedule.Expiry?.Years;
        return Math.Abs(years - expiry ?? 1) <= Surface.SameExpiry
            ? mark.WithLegs(mark.Contract.CountedLegs.Select((leg, i) => new Leg(leg.Weight, i == 0 ? "1" : "2")))
            : throw Require.Refused(mark.Name, FormattableString.Invariant($"must expire with the smiles, in {expiry} years"));
    }

    private double Mean(Func<LognormalLegs, double> value) => law.Mean(Smiles[0].Forward, Smiles[1].Forward, value);
}
