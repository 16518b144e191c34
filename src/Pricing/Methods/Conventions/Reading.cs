namespace Pricing;

/// <summary>What a convention read from a trade's smiles.</summary>
/// <param name="Working">The weight, the look-up strikes and the vols.</param>
/// <param name="Warnings">Those of the reading itself.</param>
internal readonly record struct Reading(Working Working, ValueList<Warning> Warnings)
{
    private const string NoLevel = "smile is read beyond its quotes, since no forward of that leg alone puts the option at the money";

    /// <summary>The trade at the vols that a convention reads.</summary>
    public static FlatSpread SpreadOf(Convention convention, Trade trade) => FlatSpread.Of(trade, Of(convention, trade).Working.Vols());

    [MethodImpl(AggressiveOptimization)]
    public static Reading Of(Convention convention, Trade trade)
    {
        var lanes = new TradeLanes<OneLane>(new(in trade), stackalloc OneLane[TradeLanes<OneLane>.RoomFor(trade.Legs)]);
        Span<OneLane> points = stackalloc OneLane[trade.Legs];
        Span<OneLane> vols = stackalloc OneLane[trade.Legs];
        var reading = default(Reading);
        var choice = Lookups.Find(convention, lanes, [lanes.Strike], points);
        lanes.VolsAt(points, vols);
        Into(lanes, choice, points, vols, new(ref reading));
        return reading;
    }

    /// <summary>Writes each trade's reading, from its points and the vols there.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Into<T>(in TradeLanes<T> lanes, in WeightChoice<T> choice, Span<T> points, Span<T> vols, Span<Reading> readings)
        where T : unmanaged, ILanes<T>
    {
        Span<T> strikes = stackalloc T[points.Length];
        T isPlain = ~choice.IsHeld();
        for (var leg = 0; leg < points.Length; leg++)
        {
            strikes[leg] = T.Min(lanes.Forwards[leg] * Elementary.Exp(points[leg]), double.MaxValue);
            isPlain &= Smile.Covers(lanes.LowestQuotes[leg], lanes.HighestQuotes[leg], points[leg]);
        }

        if (points.Length == 1)
        {
            SetOwnStrikes(lanes.Trades, ref strikes[0]);
        }

        var first = Working.OfFirst(choice.A, SpreadVols(lanes, vols), strikes, vols);
        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            var warnings = isPlain.IsSet(lane) ? ValueList<Warning>.Empty : WarningsOf(lanes, choice, points, strikes, lane);
            readings[lane] = new(first.InLane(lane), warnings);
        }
    }

    /// <summary>A vanilla is read at its own strike, which would lose bits on the way through its logarithm.</summary>
    private static void SetOwnStrikes<T>(ReadOnlySpan<Trade> vanillas, ref T strikes)
        where T : unmanaged, ILanes<T>
    {
        for (var lane = 0; lane < vanillas.Length; lane++)
        {
            if (vanillas[lane].Option.Strike / vanillas[lane].Option.WeightSpan[0] is var own and > 0)
            {
                strikes.SetLane(lane, own);
            }
        }
    }

    /// <summary>Margrabe's vols, and NaN for the trades that are not exchange options.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T SpreadVols<T>(in TradeLanes<T> lanes, Span<T> vols)
        where T : unmanaged, ILanes<T>
    {
        if (vols.Length != 2)
        {
            return double.NaN;
        }

        T isExchange = T.Equal(lanes.Strike, 0) & ((lanes.Legs.Amounts[0] > 0) ^ (lanes.Legs.Amounts[1] > 0));
        return T.Any(isExchange) ? Margrabe.SpreadVol(vols[0], vols[1], lanes.Legs.Correlation(1, 0)) | ~isExchange : double.NaN;
    }

    private static ValueList<Warning> WarningsOf<T>(
        in TradeLanes<T> lanes, in WeightChoice<T> choice, Span<T> points, Span<T> strikes, int lane)
        where T : unmanaged, ILanes<T>
    {
        var trade = lanes.Trades[lane];
        if (trade.AsCall().IsDecided)
        {
            return ValueList<Warning>.Empty;
        }

        T isHeld = choice.IsHeld();
        List<Warning> warnings = isHeld.IsSet(lane) ? [WeightChoice.Held(Lanes.Of(choice.A, lane), Lanes.Of(choice.Wanted, lane))] : [];
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            var (smile, point) = (trade.SmileOf(leg), points[leg].Lane(lane));
            if (!smile.Covers(point))
            {
                var level = lanes.Legs.LevelOf(leg, lanes.Strike).Level;
                warnings.Add(level.Lane(lane) <= 0
                    ? Warning.OnLeg(WarningKind.BeyondQuotes, leg, NoLevel)
                    : BeyondQuotes(smile, leg, strikes[leg].Lane(lane)));
            }
        }

        return new([.. warnings]);
    }

    private static Warning BeyondQuotes(Smile smile, int leg, double strike)
    {
        var lowest = smile.Forward * Math.Exp(smile.Curve.Min);
        var highest = smile.Forward * Math.Exp(smile.Curve.Max);
        return new(
            WarningKind.BeyondQuotes,
            () => FormattableString.Invariant($"smile is read at strike {strike:G6}, beyond its quotes ({lowest:G6} to {highest:G6})"),
            leg);
    }
}
