namespace Pricing;

/// <summary>The one direction in which a trade's inputs move while look-ups are differentiated. The default is none.</summary>
internal readonly record struct InputDirection
{
    // Each of these is a set of legs, one bit a leg.
    private int Forwards { get; init; }
    private int Vols { get; init; }
    private int Skews { get; init; }
    private int Pair { get; init; }

    private bool HoldsStrikes { get; init; }
    private bool Ages { get; init; }

    public static InputDirection OfExpiry => new() { Ages = true };

    /// <summary>One or two forwards, each rising by its own size.</summary>
    public static InputDirection OfForwards(int first, int second, Sticky sticky) =>
        new() { Forwards = Bit(first) | Bit(second), HoldsStrikes = sticky == Sticky.Strike };

    public static InputDirection OfVol(int leg) => new() { Vols = Bit(leg) };

    public static InputDirection OfSkew(int leg) => new() { Skews = Bit(leg) };

    public static InputDirection OfCorrelation(int first, int second) => new() { Pair = Bit(first) | Bit(second) };

    public bool MovesForwards => Forwards != 0;

    /// <summary>Writes the trades' legs as they move.</summary>
    /// <param name="lanes">The trades.</param>
    /// <param name="legs">Receives the legs.</param>
    /// <param name="refits">Whether the at-the-money fits follow their smiles and windows, or only rise with the vols.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Apply<T>(scoped in TradeLanes<T> lanes, scoped in LegValues<Jets<T>> legs, bool refits)
        where T : unmanaged, ILanes<T>
    {
        for (var leg = 0; leg < legs.Count; leg++)
        {
            var amount = lanes.Legs.Amounts[leg];
            legs.Amounts[leg] = new(amount, Has(Forwards, leg) ? amount : 0);
            legs.AtmVols[leg] = new(lanes.Legs.AtmVols[leg], Has(Vols, leg) ? 1 : 0);
            legs.Skews[leg] = new(lanes.Legs.Skews[leg]);
            for (var lane = 0; refits && lane < lanes.Trades.Length && MovesSmile(leg); lane++)
            {
                var (level, skew) = Fit(leg, lanes.Trades[lane].SmileOf(leg));
                legs.AtmVols[leg].SetLane(lane, level);
                legs.Skews[leg].SetLane(lane, skew);
            }

            for (var earlier = 0; earlier < leg; earlier++)
            {
                legs.Correlation(leg, earlier) = new(lanes.Legs.Correlation(leg, earlier), Pair == (Bit(leg) | Bit(earlier)) ? 1 : 0);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public SmileMove Move(int leg) =>
        Has(Vols, leg) ? SmileMove.Rising : Has(Skews, leg) ? SmileMove.Tilting : Slides(leg) ? SmileMove.Sliding : default;

    private static int Bit(int leg) => 1 << leg;

    private static bool Has(int legs, int leg) => (legs & Bit(leg)) != 0;

    [MethodImpl(AggressiveInlining)]
    private bool Slides(int leg) => HoldsStrikes && Has(Forwards, leg);

    [MethodImpl(AggressiveInlining)]
    private bool MovesSmile(int leg) => Ages || Has(Vols | Skews, leg) || Slides(leg);

    [MethodImpl(AggressiveOptimization)]
    private (Jet Level, Jet Skew) Fit(int leg, Smile smile)
    {
        if (Has(Skews, leg) || Slides(leg))
        {
            var fit = Slides(leg) ? smile.AtmMoves.Sliding : smile.AtmMoves.Tilting;
            return (fit.Level, fit.Skew);
        }

        // The window is the vol times the root of the expiry wide. A shift passes through the quadratic unchanged.
        var growth = Ages ? 0.5 / smile.Expiry : 1 / smile.Curve.Vol(0);
        growth = double.IsFinite(growth) ? growth : 0;
        var widening = smile.AtmMoves.Widening;
        return (new(smile.AtmVol, (Ages ? 0 : 1) + growth * widening.Level.Slope, 0), new(smile.AtmSkew, growth * widening.Skew.Slope, 0));
    }
}
