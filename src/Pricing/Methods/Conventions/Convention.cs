namespace Pricing;

/// <summary>A strike convention: a method that reads one vol from each leg's smile, and prices exactly at those flat vols.</summary>
public abstract record Convention : Method
{
    private protected Convention()
    {
    }

    /// <summary>
    /// Whether the weights depend on the smiles' skews, and so on the correlations, in which the price then need not be monotone.
    /// </summary>
    internal virtual bool UsesSkews => false;

    /// <summary>
    /// Whether each leg is read at its weight times the way to its level, so that a batch can be read on the vector path.
    /// </summary>
    internal virtual bool IsLinear => true;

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
        var market = new ExchangeMarket(this, x.Curve, y.Curve, Require.Within(correlation, -1, 1), Require.NonNegative(expiry));
        Lanes.Run(new ExchangeWork(market, types, forwardsX, forwardsY, destination, statuses), destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <summary>
    /// How far the convention is from first-order optimal for an exchange option on two smiles: the slope of its spread vol
    /// in ln(F_Y) at the money, less the true slope under one shared vol. It is 0 for a*.
    /// </summary>
    /// <exception cref="ArgumentException">The spread has no vol, or the convention has no weight for these smiles.</exception>
    public double OptimalityGap(Smile x, Smile y, double correlation)
    {
        var trade = new Trade(SpreadOption.Exchange(x.Expiry), x, y.WithForward(x.Forward), correlation);
        (x, y) = (trade.Smiles[0], trade.Smiles[1]);
        Span<Jet> logMoneyness = stackalloc Jet[2];
        Span<Jet> leverages = stackalloc Jet[2];
        Lookups.Find(this, trade, trade.CallAmounts(), InputDirection.OfForwards(1, 1, Sticky.Moneyness), logMoneyness, stackalloc Jet[2]);
        var condition = OptimalityCondition.Of(
            [1, -1], [new(x.AtmVol, x.AtmSkew), new(y.AtmVol, y.AtmSkew)], [1, correlation, correlation, 1], leverages);
        var slope = leverages[0].Value * logMoneyness[0].Slope - leverages[1].Value * logMoneyness[1].Slope;
        return (slope - condition.Numerator.Value) / OptimalWeight.SpreadVol(x.AtmVol, y.AtmVol, correlation);
    }

    internal override Pricer NewSpreadPricer() => new ConventionPricer(this);

    /// <summary>The log-moneyness at which a leg is read, or null if no forward of that leg puts the option at the money.</summary>
    /// <param name="leg">The leg.</param>
    /// <param name="weight">Its weight, from <see cref="Weigh"/>.</param>
    /// <param name="own">Its weighted forward.</param>
    /// <param name="level">The one that would put the option at the money.</param>
    internal virtual Jet? PointOf(int leg, in Jet weight, in Jet own, in Jet level) =>
        level.Value > 0 ? weight * Jet.LogRatio(level, own) : null;

    /// <summary>Writes each leg's weight: the share of the way from its forward to its at-the-money level at which it is read.</summary>
    internal abstract WeightChoice Weigh(in OptimalityCondition condition, ReadOnlySpan<Jet> leverages, Span<Jet> weights);
}

/// <summary>The one weight that a convention chose, if it has one, and the a* that it would have been unless held.</summary>
internal readonly record struct WeightChoice(double? A, WarningKind? Trouble = null, double Unbounded = 0)
{
    public Warning? Warning => Trouble switch
    {
        WarningKind.WeightBounded => new(WarningKind.WeightBounded, FormattableString.Invariant(
            $"a* is {Unbounded:G4}, held at the bound {A}; across a*'s pole it jumps to the other bound, and the price with it: ")
                + "use shared-vol"),
        WarningKind.WeightUndefined => new(WarningKind.WeightUndefined, FormattableString.Invariant(
            $"a* is undefined at its pole, so a = {A} is used: use shared-vol")),
        _ => null,
    };
}
