namespace Pricing;

/// <summary>What a convention read from a trade's smiles.</summary>
internal readonly record struct Reading(FlatSpread Spread, double[] Strikes, double? A, ValueList<Warning> Warnings)
{
    private const string AtLimit =
        "smile is read at the end of its quotes, since no forward of that leg alone puts the option at the money";

    /// <summary>
    /// The most that a vol that was read moves through a*, per unit of an at-the-money vol; or per unit of a correlation, over the largest
    /// such vol. It is infinite or NaN where no such bound is known.
    /// </summary>
    public double WeightPull { get; private init; }

    public static Reading Of(Convention convention, Trade trade)
    {
        Span<Jet> logMoneyness = stackalloc Jet[trade.Legs];
        Span<Jet> readVols = stackalloc Jet[trade.Legs];
        double[] amounts = trade.CallAmounts();
        double[] strikes = new double[trade.Legs];
        double[] vols = new double[trade.Legs];
        var choice = Lookups.Find(convention, trade, new(amounts, trade.CallStrike), default, logMoneyness, readVols);
        var certain = CallForm.IsCertain(amounts, trade.CallStrike);
        Warning[] warnings = !certain && choice.Warning is { } held ? [held] : [];
        for (var i = 0; i < trade.Legs; i++)
        {
            var smile = trade.SmileOf(i);
            strikes[i] = trade.Legs == 1 && !certain
                ? trade.Option.Strike / trade.Option.Weights[0]
                : Math.Min(smile.Forward * Math.Exp(logMoneyness[i].Value), double.MaxValue);
            vols[i] = readVols[i].Value;
            if (!certain && !smile.Covers(logMoneyness[i].Value))
            {
                warnings =
                [
                    .. warnings,
                    Warning.OnLeg(
                        WarningKind.BeyondQuotes,
                        i,
                        Lookups.IsLimit(smile, logMoneyness[i].Value) ? AtLimit : BeyondQuotes(smile, strikes[i])),
                ];
            }
        }

        return new(
            new(amounts, trade.CallStrike, vols, trade.Correlation, trade.Option.Expiry),
            strikes,
            choice.A,
            warnings.Length == 0 ? ValueList<Warning>.Empty : new(warnings))
        {
            WeightPull = convention.UsesSkews && choice.A is { } a ? PullOf(trade, a, choice.Denominator, logMoneyness) : double.NaN,
        };
    }

    public Valuation ToValuation(double price) => new(price, Warnings, A, new(Strikes), new(Spread.Vols), Spread.SpreadVol);

    /// <summary>No leg's share exceeds 1, so neither term of a* moves by more than the sum of the skews' sizes.</summary>
    private static double PullOf(Trade trade, double a, double denominator, ReadOnlySpan<Jet> logMoneyness)
    {
        var (skews, volPerWeight) = (0.0, 0.0);
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            var smile = trade.SmileOf(leg);
            var point = logMoneyness[leg].Value;
            skews += Math.Abs(smile.AtmSkew);
            volPerWeight = Math.Max(volPerWeight, smile.Curve.CanFail ? double.NaN : Math.Abs(smile.Curve.Shape(point).Slope * point / a));
        }

        return volPerWeight * skews * (1 + Math.Abs(a)) / Math.Abs(denominator);
    }

    private static string BeyondQuotes(Smile smile, double strike) => FormattableString.Invariant(
        $"smile is read at strike {strike:G6}, beyond its quotes ({smile.Forward * Math.Exp(smile.Curve.Min):G6} to ")
            + FormattableString.Invariant($"{smile.Forward * Math.Exp(smile.Curve.Max):G6})");
}
