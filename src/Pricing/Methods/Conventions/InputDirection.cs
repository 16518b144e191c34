namespace Pricing;

/// <summary>The one direction in which a trade's inputs move while look-ups are differentiated. The default is none.</summary>
internal readonly record struct InputDirection
{
    private static Jet Unit => new(0, 1, 0);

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

    [MethodImpl(AggressiveInlining)]
    public Jet Amount(int leg, double amount) => Has(Forwards, leg) ? new Jet(amount, amount, 0) : amount;

    [MethodImpl(AggressiveInlining)]
    public Jet Correlation(int first, int second, double correlation) =>
        Pair == (Bit(first) | Bit(second)) ? Unit + correlation : correlation;

    [MethodImpl(AggressiveInlining)]
    public SmileMove Move(int leg) =>
        new(Has(Vols, leg) ? Unit : 0, Has(Skews, leg) ? Unit : 0, HoldsStrikes && Has(Forwards, leg) ? new Jet(0, 1, -1) : 0);

    /// <param name="leg">The leg.</param>
    /// <param name="smile">Its smile.</param>
    /// <param name="widening">Its <see cref="AtmFit.Widening"/>, which a move of its vol or of the expiry needs.</param>
    [MethodImpl(AggressiveInlining)]
    public AtmFit Fit(int leg, Smile smile, in AtmFit widening)
    {
        if (Has(Skews, leg) || (HoldsStrikes && Has(Forwards, leg)))
        {
            return AtmFit.Of(smile.Curve, smile.Expiry, Move(leg));
        }

        // The window is the vol times the root of the expiry wide. A shift passes through the quadratic unchanged.
        var rise = Has(Vols, leg) ? 1 : 0;
        var growth = Ages ? 0.5 / smile.Expiry : rise == 0 ? 0 : 1 / smile.Curve.Vol(0);
        growth = double.IsFinite(growth) ? growth : 0;
        return new(new(smile.AtmVol, rise + growth * widening.Level.Slope, 0), new(smile.AtmSkew, growth * widening.Skew.Slope, 0));
    }

    private static int Bit(int leg) => 1 << leg;

    private static bool Has(int legs, int leg) => (legs & Bit(leg)) != 0;
}
