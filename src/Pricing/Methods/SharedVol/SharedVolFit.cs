using Pricing.Methods.SharedVol;

namespace Pricing;

/// <summary>The mixture behind <see cref="Method.SharedVol"/>, with its parameters.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record SharedVolFit : LawFit
{
    private readonly FittedMixture fit;

    private SharedVolFit(Trade market, SharedVolPricer pricer)
        : base(market, pricer)
    {
        fit = pricer.Fit(market);
        RmsResidual = fit.RmsError;
        HasConverged = fit.HasConverged;
        Warnings = new ValueList<Warning>(fit.Warnings);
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

    /// <summary>Fits two smiles, at the first one's expiry.</summary>
    /// <inheritdoc cref="FromSmiles" path="/exception"/>
    public static SharedVolFit FromPair(Smile x, Smile y, double correlation) => FromSmiles([x, y], Correlation.FromPair(correlation));

    /// <summary>Fits up to 16 smiles, at the first one's expiry.</summary>
    /// <exception cref="ArgumentException">
    /// The expiry or a smile's vol is zero, or the correlations are not for that many smiles.
    /// </exception>
    public static SharedVolFit FromSmiles(IEnumerable<Smile> smiles, Correlation correlation) =>
        new(MarketOf([.. smiles], correlation), new SharedVolPricer());

    /// <inheritdoc/>
    public bool Equals(SharedVolFit? other) => ReferenceEquals(this, other) || Identity.Equals(other?.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>The fit follows from these.</summary>
    private object Identity => (Smiles, Correlation);

    private protected override double Call(double first, double second, double strike) => Mixture.PairPrice(fit, first, second, strike);
}
