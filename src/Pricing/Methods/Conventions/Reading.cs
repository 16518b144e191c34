namespace Pricing;

/// <summary>What a convention read from a trade's smiles.</summary>
/// <param name="Trade">The trade.</param>
/// <param name="Working">Each leg's look-up strike, and then each leg's vol.</param>
/// <param name="A">The weight, or NaN if there is no one weight.</param>
/// <param name="Warnings">Those of the reading itself.</param>
internal readonly record struct Reading(Trade Trade, double[] Working, double A, ValueList<Warning> Warnings)
{
    private const string AtLimit =
        "smile is read at the end of its quotes, since no forward of that leg alone puts the option at the money";

    public ReadOnlySpan<double> Strikes => Working.AsSpan(0, Trade.Legs);

    public FlatSpread Spread => FlatSpread.Of(Trade, Working[Trade.Legs..]);

    [MethodImpl(AggressiveOptimization)]
    public static Reading Of(Convention convention, Trade trade)
    {
        var lanes = new TradeLanes<OneLane>(new(in trade), stackalloc OneLane[TradeLanes<OneLane>.RoomFor(trade.Legs)]);
        Span<OneLane> points = stackalloc OneLane[trade.Legs];
        Span<OneLane> vols = stackalloc OneLane[trade.Legs];
        var reading = default(Reading);
        var choice = lanes.FindPoints(convention, lanes.Strike, points, forgives: false);
        lanes.VolsAt(points, vols);
        Into(lanes, choice, points, vols, new(ref reading));
        return reading;
    }

    /// <summary>Writes each trade's reading, from its points and the vols there.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Into<T>(in TradeLanes<T> lanes, in WeightChoice<T> choice, Span<T> points, Span<T> vols, Span<Reading> readings)
        where T : unmanaged, ILanes<T>
    {
        var legs = points.Length;
        Span<T> strikes = stackalloc T[legs];
        for (var leg = 0; leg < legs; leg++)
        {
            strikes[leg] = T.Min(lanes.Forwards[leg] * Elementary.Exp(points[leg]), double.MaxValue);
        }

        var (a, wanted, isHeld) = (choice.A, choice.Wanted, choice.IsHeld());
        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            var trade = lanes.Trades[lane];
            var working = new double[2 * legs];
            var isPlain = !isHeld.IsSet(lane);
            for (var leg = 0; leg < legs; leg++)
            {
                working[leg] = strikes[leg].Lane(lane);
                working[legs + leg] = vols[leg].Lane(lane);
                isPlain &= trade.SmileOf(leg).Covers(points[leg].Lane(lane));
            }

            if (legs == 1 && trade.Option.Strike / trade.Option.WeightSpan[0] is var exact and > 0)
            {
                working[0] = exact;
            }

            var warnings = isPlain || trade.AsCall().IsDecided
                ? ValueList<Warning>.Empty
                : WarningsOf(trade, isHeld.IsSet(lane) ? WeightChoice.Held(a.Lane(lane), wanted.Lane(lane)) : null, points, lane, working);
            readings[lane] = new(trade, working, a.Lane(lane), warnings);
        }
    }

    public Valuation ToValuation(double price, ValueList<Warning> warnings) =>
        new(price, warnings, double.IsNaN(A) ? null : A, Working, FlatSpread.SpreadVolOf(Trade, Working.AsSpan(Trade.Legs)));

    private static ValueList<Warning> WarningsOf<T>(Trade trade, Warning? held, Span<T> points, int lane, double[] strikes)
        where T : unmanaged, ILanes<T>
    {
        List<Warning> warnings = held is null ? [] : [held];
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            var (smile, point) = (trade.SmileOf(leg), points[leg].Lane(lane));
            if (!smile.Covers(point))
            {
                var text = Lookups.IsLimit(smile, point) ? AtLimit : BeyondQuotes(smile, strikes[leg]);
                warnings.Add(Warning.OnLeg(WarningKind.BeyondQuotes, leg, text));
            }
        }

        return new([.. warnings]);
    }

    private static string BeyondQuotes(Smile smile, double strike) => FormattableString.Invariant(
        $"smile is read at strike {strike:G6}, beyond its quotes ({smile.Forward * Math.Exp(smile.Curve.Min):G6} to ")
            + FormattableString.Invariant($"{smile.Forward * Math.Exp(smile.Curve.Max):G6})");
}
