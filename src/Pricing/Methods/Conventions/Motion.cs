namespace Pricing;

/// <summary>The one direction in which a trade's inputs move while look-ups are differentiated. The default is none.</summary>
internal readonly record struct Motion
{
    private static readonly Jet Unit = new(0, 1, 0);

    // Each of these is a set of legs, one bit a leg.
    private int Forwards { get; init; }
    private int Vols { get; init; }
    private int Skews { get; init; }
    private int Pair { get; init; }

    private bool HoldsStrikes { get; init; }
    private bool Ages { get; init; }

    public static Motion OfExpiry => new() { Ages = true };

    /// <summary>One or two forwards, each rising by its own size.</summary>
    public static Motion OfForwards(int first, int second, Sticky sticky) => new() { Forwards = Bit(first) | Bit(second), HoldsStrikes = sticky == Sticky.Strike };

    public static Motion OfVol(int leg) => new() { Vols = Bit(leg) };

    public static Motion OfSkew(int leg) => new() { Skews = Bit(leg) };

    public static Motion OfCorrelation(int first, int second) => new() { Pair = Bit(first) | Bit(second) };

    public Jet Amount(int leg, double amount) => Has(Forwards, leg) ? new Jet(amount, amount, 0) : amount;

    public Jet Correlation(int first, int second, double correlation) => Pair == (Bit(first) | Bit(second)) ? Unit + correlation : correlation;

    public SmileMove Move(int leg) =>
        new(Has(Vols, leg) ? Unit : 0, Has(Skews, leg) ? Unit : 0, HoldsStrikes && Has(Forwards, leg) ? new Jet(0, 1, -1) : 0);

    public AtmFit Fit(int leg, Smile smile) => Ages || Has(Vols | Skews | (HoldsStrikes ? Forwards : 0), leg)
        ? AtmFit.Of(smile.Curve, Ages ? Unit + smile.Expiry : smile.Expiry, Move(leg))
        : new(smile.AtmVol, smile.AtmSkew);

    private static int Bit(int leg) => 1 << leg;

    private static bool Has(int legs, int leg) => (legs & Bit(leg)) != 0;
}
