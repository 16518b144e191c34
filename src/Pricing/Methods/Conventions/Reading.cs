using Pricing.Formulas;
using static System.FormattableString;

namespace Pricing.Methods.Conventions;

/// <summary>What a convention reads from the smiles of a vector of trades: for each leg, a weight, a log-moneyness and a vol.</summary>
internal sealed class Reading<T>
    where T : unmanaged, ILanes<T>
{
    private const string NoLevel = "smile is read beyond its quotes, since no forward of that leg alone puts the option at the money";

    /// <summary>A weight this near to a* counts as a*.</summary>
    private const double SameWeight = 1e-9;

    private readonly WeightChoice<T> choice;

    /// <exception cref="ArgumentException">a* is at its pole, or a user's function fails.</exception>
    [MethodImpl(AggressiveOptimization)]
    public Reading(Convention convention, Trade[] trades)
    {
        Convention = convention;
        Lanes = new(trades);
        Weights = new T[Lanes.Legs];
        choice = Lookups.Weigh<T>(convention, Lanes.Terms, Weights);
        Points = [.. Weights];
        Lookups.Place<T>(convention, trades, Lanes.Terms, Points, forgives: false);
        Vols = new T[Lanes.Legs];
        Lanes.VolsAt(Points, Vols, forgives: false);
    }

    public Convention Convention { get; }

    public TradeLanes<T> Lanes { get; }

    public T[] Weights { get; }

    public T[] Points { get; }

    public T[] Vols { get; }

    /// <summary>The trades at those vols.</summary>
    public FlatLanes<T> Flat => new(Lanes, Lanes.Terms.Strike, Vols);

    /// <summary>Writes the trades' valuations at these prices, with their working and their warnings.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Report(T prices, Span<Valuation> valuations)
    {
        var terms = Lanes.Terms;
        var (a, wanted) = choice;
        var isHeld = T.Equal(a, a) & ~(T.Abs(wanted - a) <= SameWeight);
        var isPlain = ~isHeld;
        Span<T> strikes = stackalloc T[Points.Length];
        for (var leg = 0; leg < strikes.Length; leg++)
        {
            strikes[leg] = Lanes.StrikesAt(leg, Points[leg]);
            isPlain &= Smile.Covers(terms.Legs[leg].LowestQuote, terms.Legs[leg].HighestQuote, Points[leg]);
        }

        var spreadVols = SpreadVols(terms);
        var checks = new ConventionChecks<T>(this);
        List<Warning> warnings = [];
        for (var lane = 0; lane < Lanes.Trades.Length; lane++)
        {
            var byLeg = new double[2 * strikes.Length];
            for (var leg = 0; leg < strikes.Length; leg++)
            {
                (byLeg[leg], byLeg[strikes.Length + leg]) = (strikes[leg].Lane(lane), Vols[leg].Lane(lane));
            }

            warnings.Clear();
            if (!isPlain.IsSet(lane) && !Lanes.Trades[lane].AsCall().IsDecided)
            {
                warnings.AddRange(isHeld.IsSet(lane) ? [WeightHeld(a.Lane(lane), wanted.Lane(lane))] : []);
                warnings.AddRange(BeyondQuotes(lane, strikes: byLeg));
            }

            checks.AddWarnings(lane, prices.Lane(lane), warnings);
            var working = new Working(NullIfNaN(a.Lane(lane)), NullIfNaN(spreadVols.Lane(lane)), byLeg);
            valuations[lane] = new(prices.Lane(lane), warnings.Count > 0 ? new([.. warnings]) : ValueList<Warning>.Empty, working);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static double? NullIfNaN(double value) => double.IsNaN(value) ? null : value;

    private static Warning WeightHeld(double a, double wanted)
    {
        const string Jumps = "across a*'s pole it jumps to the other bound, and the price with it", Advice = "use shared-vol";
        return double.IsNaN(wanted)
            ? new(WarningKind.WeightUndefined, () => Invariant($"a* is undefined at its pole, so a = {a} is used: {Advice}"))
            : new(WarningKind.WeightBounded, () => Invariant($"a* is {wanted:G4}, held at the bound {a}; {Jumps}: {Advice}"));
    }

    private IEnumerable<Warning> BeyondQuotes(int lane, double[] strikes)
    {
        foreach (var (leg, smile) in Lanes.Trades[lane].Smiles.Index().Where(each => !each.Item.Covers(Points[each.Index].Lane(lane))))
        {
            var (lowest, highest) = (smile.Forward * Math.Exp(smile.Curve.Min), smile.Forward * Math.Exp(smile.Curve.Max));
            string Text() => Invariant($"smile is read at strike {strikes[leg]:G6}, beyond its quotes ({lowest:G6} to {highest:G6})");
            var hasLevel = (Lanes.Terms.Level(leg) > 0).IsSet(lane);
            yield return hasLevel ? new(WarningKind.BeyondQuotes, Text, leg) : Warning.OnLeg(WarningKind.BeyondQuotes, leg, NoLevel);
        }
    }

    /// <summary>Margrabe's vols, and NaN for the trades that are not exchange options.</summary>
    [MethodImpl(AggressiveInlining)]
    private T SpreadVols(in SpreadTerms<T> terms)
    {
        if (Vols is not [var volX, var volY])
        {
            return double.NaN;
        }

        T isExchange = T.Equal(terms.Strike, 0) & ((terms.Legs[0].Amount > 0) ^ (terms.Legs[1].Amount > 0));
        return T.Select(isExchange, AlosCoulon.SpreadVol(volX, volY, terms.Correlation(1, 0)), double.NaN);
    }
}

internal static class Reading
{
    /// <summary>The trade at the vols that a convention reads.</summary>
    public static FlatSpread SpreadOf(Convention convention, Trade trade) => new Reading<OneLane>(convention, [trade]).Flat.InLane(0);
}
