namespace Pricing;

/// <summary>What a convention read from a trade's smiles.</summary>
internal readonly record struct Reading(FlatSpread Spread, double[] Strikes, double? A, ValueList<Warning> Warnings)
{
    private const string AtLimit =
        "smile is read at the end of its quotes, since no forward of that leg alone puts the option at the money";

    public static Reading Of(Convention convention, Trade trade)
    {
        Span<Jet> logMoneyness = stackalloc Jet[trade.Legs];
        Span<Jet> readVols = stackalloc Jet[trade.Legs];
        double[] amounts = trade.CallAmounts();
        double[] strikes = new double[trade.Legs];
        double[] vols = new double[trade.Legs];
        var choice = Lookups.Find(convention, trade, amounts, default, logMoneyness, readVols);
        var certain = CallForm.IsCertain(amounts, trade.CallStrike);
        Warning[] warnings = !certain && choice.Warning is { } held ? [held] : [];
        for (var i = 0; i < trade.Legs; i++)
        {
            var smile = trade.Smiles[i];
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
            warnings.Length == 0 ? ValueList<Warning>.Empty : new(warnings));
    }

    public Valuation ToValuation(double price) => new(price, Warnings, A, new(Strikes), new(Spread.Vols), Spread.SpreadVol);

    private static string BeyondQuotes(Smile smile, double strike) => FormattableString.Invariant(
        $"smile is read at strike {strike:G6}, beyond its quotes ({smile.Forward * Math.Exp(smile.Curve.Min):G6} to ")
            + FormattableString.Invariant($"{smile.Forward * Math.Exp(smile.Curve.Max):G6})");
}
