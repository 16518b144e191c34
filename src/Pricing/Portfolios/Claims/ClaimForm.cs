namespace Pricing;

/// <summary>What a claim is, once its market is known: a trade on smiles, one on normal vols or on averages, or a known amount.</summary>
internal abstract record ClaimForm
{
    public abstract Correlation Correlation { get; }

    public abstract T Match<T>(
        Func<Trade, T> onSmiles, Func<NormalTrade, T> onNormalVols, Func<AverageTrade, T> onAverages, Func<double, T> known);

    public abstract double ForwardOf(int leg);

    /// <summary>At the money.</summary>
    public abstract double VolOf(int leg);

    public abstract ClaimForm WithCorrelation(Correlation correlation);

    /// <summary>This form at these forwards, and at another's at-the-money vols and correlations. Its smiles keep their shapes.</summary>
    public abstract ClaimForm AtLevelsOf(ClaimForm other, double[] forwards);
}

internal sealed record SmileForm(Trade Trade) : ClaimForm
{
    public override Correlation Correlation => Trade.Correlation;

    public override T Match<T>(
        Func<Trade, T> onSmiles,
        Func<NormalTrade, T> onNormalVols,
        Func<AverageTrade, T> onAverages,
        Func<double, T> known) => onSmiles(Trade);

    public override double ForwardOf(int leg) => Trade.Smiles[leg].Forward;

    public override double VolOf(int leg) => Trade.Smiles[leg].Vol(0);

    public override ClaimForm WithCorrelation(Correlation correlation) => new SmileForm(Trade.WithCorrelation(correlation));

    public override ClaimForm AtLevelsOf(ClaimForm other, double[] forwards)
    {
        var smiles = Trade.Smiles.Select((smile, leg) => smile.Shifted(other.VolOf(leg) - VolOf(leg)).WithForward(forwards[leg]));
        return new SmileForm(Trade.WithSmiles(smiles).WithCorrelation(other.Correlation));
    }
}

internal sealed record NormalForm(NormalTrade Trade) : ClaimForm
{
    public override Correlation Correlation => Trade.Correlation;

    public override T Match<T>(
        Func<Trade, T> onSmiles,
        Func<NormalTrade, T> onNormalVols,
        Func<AverageTrade, T> onAverages,
        Func<double, T> known) => onNormalVols(Trade);

    public override double ForwardOf(int leg) => Trade.Forwards[leg];

    public override double VolOf(int leg) => Trade.Vols[leg];

    public override ClaimForm WithCorrelation(Correlation correlation) => new NormalForm(Trade with { Correlation = correlation });

    public override ClaimForm AtLevelsOf(ClaimForm other, double[] forwards) => new NormalForm(
        Trade with { Forwards = forwards, Vols = [.. forwards.Select((_, leg) => other.VolOf(leg))], Correlation = other.Correlation });
}

internal sealed record AverageForm(AverageTrade Trade) : ClaimForm
{
    public override Correlation Correlation => Trade.Correlation;

    public override T Match<T>(
        Func<Trade, T> onSmiles,
        Func<NormalTrade, T> onNormalVols,
        Func<AverageTrade, T> onAverages,
        Func<double, T> known) => onAverages(Trade);

    public override double ForwardOf(int leg) => Trade.Exposures[leg].Price;

    public override double VolOf(int leg) => Trade.Exposures[leg].Vol;

    public override ClaimForm WithCorrelation(Correlation correlation) => new AverageForm(Trade with { Correlation = correlation });

    public override ClaimForm AtLevelsOf(ClaimForm other, double[] forwards)
    {
        var exposures = Trade.Exposures.Select(
            (exposure, leg) => exposure with { Price = forwards[leg], Vols = exposure.Vols.Shifted(other.VolOf(leg) - VolOf(leg)) });
        return new AverageForm(Trade with { Exposures = new([.. exposures]), Correlation = other.Correlation });
    }
}

/// <summary>The payoff of an option that has expired. It has no legs left to move.</summary>
internal sealed record KnownForm(double Amount) : ClaimForm
{
    public override Correlation Correlation => Correlation.OneLeg;

    public override T Match<T>(
        Func<Trade, T> onSmiles,
        Func<NormalTrade, T> onNormalVols,
        Func<AverageTrade, T> onAverages,
        Func<double, T> known) => known(Amount);

    public override double ForwardOf(int leg) => throw new InvalidOperationException("A known amount has no legs.");

    public override double VolOf(int leg) => throw new InvalidOperationException("A known amount has no legs.");

    public override ClaimForm WithCorrelation(Correlation correlation) => this;

    public override ClaimForm AtLevelsOf(ClaimForm other, double[] forwards) => this;
}
