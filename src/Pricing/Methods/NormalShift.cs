using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods;

/// <summary>
/// A trade with its normal legs made lognormal, so that any method can price it. A payoff is linear in its legs, so a constant may be
/// added to one and to the strike. The constant here is so large that the leg's Black vols are its normal ones over its new forward.
/// </summary>
internal sealed class NormalShift
{
    /// <summary>
    /// A shifted leg's total vol. A vol is then wrong by half this share of itself for each standard deviation from the money. With a
    /// smaller one, rounding would spoil the Greeks of a fit.
    /// </summary>
    public const double FittedTotalVol = 1e-3;

    /// <summary>One leg, or flat vols, need no fit, and their formulas keep their digits down to this.</summary>
    public const double FlatTotalVol = 1e-6;

    private readonly Trade trade;

    /// <param name="trade">The trade.</param>
    /// <param name="totalVol">What each shifted leg's is to be. The default suits the trade.</param>
    /// <exception cref="ArgumentException">The payoff picks one of its legs, and so is not linear in them.</exception>
    public NormalShift(Trade trade, double? totalVol = null)
    {
        if (trade.Option.Payoff.PicksALeg())
        {
            throw Require.Unsupported(
                "a best-of or worst-of option", "cannot be priced on a normal smile: give both legs a normal_vol of their own");
        }

        this.trade = trade;
        var total = totalVol ?? (trade.Legs == 1 || trade.IsLognormal ? FlatTotalVol : FittedTotalVol);
        Smile[] smiles = [.. trade.Smiles.Select(smile => smile.IsNormal ? At(smile, LevelFor(smile.AtmVol, smile.Expiry, total)) : smile)];
        var added = smiles.Select((smile, leg) => trade.Option.Weights[leg] * (smile.Forward - trade.SmileOf(leg).Forward)).Sum();
        var option = trade.Option.WithStrike(trade.Option.Strike + added);
        Shifted = Trade.OfDatedSmiles(option, smiles, trade.Correlation) with { Dependence = trade.Dependence };
    }

    public Trade Shifted { get; }

    /// <summary>The forward to shift a leg to. Any will do for one without variance.</summary>
    public static double LevelFor(double normalVol, double expiry, double totalVol) =>
        normalVol * Math.Sqrt(expiry) is > 0 and var deviation ? deviation / totalVol : 1;

    /// <summary>A normal smile as the Black smile of its asset, shifted to a forward.</summary>
    public static Smile At(Smile smile, double level) =>
        new(level, smile.Expiry, new ConvertedCurve(smile.Curve, 1 / level), smile.QuotedExpiry);

    /// <summary>The shifted trade's valuation, with its working in the trade's own units.</summary>
    public Valuation Undone(Valuation valuation)
    {
        var strikes = valuation.LookupStrikes.Select((strike, leg) => strike + (trade.SmileOf(leg).Forward - Shifted.SmileOf(leg).Forward));
        var vols = valuation.LegVols.Select((vol, leg) => vol * VolUnit(leg));
        return new(valuation.Price, Undone(valuation.Warnings), Working.Of(valuation.A, spreadVol: null, [.. strikes], [.. vols]));
    }

    /// <summary>The shifted trade's Greeks, with vegas per unit of normal vol. The others are the same.</summary>
    public Greeks Undone(Greeks greeks)
    {
        var table = greeks.ToTable();
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            table.Vega(leg) /= VolUnit(leg);
        }

        return new(table, Undone(greeks.Warnings));
    }

    /// <summary>A leg's own vols over its shifted ones.</summary>
    private double VolUnit(int leg) => trade.SmileOf(leg).IsNormal ? Shifted.SmileOf(leg).Forward : 1;

    /// <summary>A convention's warning names the shifted strikes.</summary>
    private ValueList<Warning> Undone(IEnumerable<Warning> warnings) => warnings.Select(
        warning => warning is { Kind: WarningKind.BeyondQuotes, Leg: { } leg } && trade.SmileOf(leg).IsNormal
            ? Warning.OnLeg(WarningKind.BeyondQuotes, leg, BeyondQuotes(trade.SmileOf(leg)))
            : warning).ToValueList();

    private static string BeyondQuotes(Smile smile) => FormattableString.Invariant(
        $"smile is read beyond its quotes ({smile.Forward + smile.Curve.Min:G6} to {smile.Forward + smile.Curve.Max:G6})");
}
