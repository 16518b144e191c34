using Pricing.Smiles;

namespace Pricing;

/// <summary>
/// One asset's implied vols at one expiry, kept by log-moneyness ln(K/F). Beyond its last quotes its variance goes on with the
/// slope that it has there, in wings that have a positive density. A smile that <see cref="IsNormal"/> has other units.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Smile
{
    internal Smile(double forward, double expiry, SmileCurve curve, double? quotedExpiry = null)
    {
        var atm = AtmFit.Of(curve, Require.NonNegative(expiry), default);
        Curve = curve;
        Forward = Level(forward);
        Expiry = expiry;
        QuotedExpiry = quotedExpiry ?? expiry;
        AtmVol = Math.Max(atm.Level.Value, 0);
        AtmSkew = atm.Skew.Value;
        AtmMoves = new(curve, expiry);

        var reach = 2 * AtmVol * Math.Sqrt(expiry);
        var (low, high) = (curve.VolOrNaN(-reach), curve.VolOrNaN(reach));
        NearVols = (Math.Min(AtmVol, Math.Min(low, high)), Math.Max(AtmVol, Math.Max(low, high)));
    }

    /// <summary>The asset's forward.</summary>
    public double Forward { get; private init; }

    /// <summary>The time to expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>
    /// Whether its vols are normal: Bachelier's, in price units. Its forward and strikes may then have either sign, and the strike less
    /// the forward takes the place of log-moneyness in all its members.
    /// </summary>
    public bool IsNormal => Curve.IsNormal;

    /// <summary>The at-the-money level that a* uses: that of a quadratic fitted within one standard deviation of the money.</summary>
    public double AtmVol { get; }

    /// <summary>The at-the-money slope of that quadratic, in vol per unit of log-moneyness.</summary>
    public double AtmSkew { get; }

    /// <summary>The second derivative of that quadratic, in log-moneyness.</summary>
    public double AtmCurvature => AtmFit.Of(Curve, Expiry, default).Curvature;

    /// <summary>The log-moneyness of the lowest quote, or −∞ for a smile that is not made of quotes.</summary>
    public double MinLogMoneyness => Curve.Min;

    /// <summary>The log-moneyness of the highest quote, or +∞ for a smile that is not made of quotes.</summary>
    public double MaxLogMoneyness => Curve.Max;

    /// <summary>
    /// The strikes of the quotes, lowest first. It is empty for a smile that is flat, a function, or derived for another expiry.
    /// </summary>
    public IReadOnlyList<double> QuotedStrikes =>
        Curve.Quotes is { } quotes
            ? new([.. quotes.Strikes.Select(
                strike => IsNormal ? strike + (Forward - quotes.Forward) : strike * (Forward / quotes.Forward))])
            : ValueList<double>.Empty;

    /// <summary>The vol quoted at each of those strikes.</summary>
    public IReadOnlyList<double> QuotedVols => Curve.Quotes?.Vols ?? ValueList<double>.Empty;

    /// <summary>How it was drawn through those quotes, or null if it has none.</summary>
    public SmileFit? Fit => Curve.Quotes?.Fit;

    internal SmileCurve Curve { get; }

    internal AtmMoves AtmMoves { get; }

    internal BumpedSmiles Bumps => AtmMoves.BumpsOf(this);

    /// <summary>
    /// The range of the vols at the money and two standard deviations either side, or NaN if a user's function fails there.
    /// </summary>
    internal (double Least, double Most) NearVols { get; }

    /// <summary>The expiry that the vols were given for, before a trade applied them over its own.</summary>
    internal double QuotedExpiry { get; }

    /// <summary>The share of the time that it was quoted for which lies after its expiry.</summary>
    internal double ShareAfterExpiry => QuotedExpiry > Expiry + Surface.SameExpiry ? 1 - Expiry / QuotedExpiry : 0;

    /// <summary>The same vol at every strike.</summary>
    /// <exception cref="ArgumentException">The forward is not positive, or the expiry or vol is negative.</exception>
    public static Smile Flat(double forward, double expiry, double vol) =>
        new(forward, expiry, FlatCurve.Everywhere(Require.NonNegative(vol)));

    /// <summary>The smile of vols quoted by strike, in any order. Repeated strikes are averaged, and one quote is a flat smile.</summary>
    /// <exception cref="ArgumentException">
    /// There is no quote, the lengths differ, a strike is not positive or a vol is negative.
    /// </exception>
    public static Smile FromQuotes(
        double forward, double expiry, IEnumerable<double> strikes, IEnumerable<double> vols, SmileFit fit = SmileFit.Auto) =>
        new(forward, expiry, CurveQuotes.Of(Require.Positive(forward), Require.NonNegative(expiry), [.. strikes], [.. vols], fit).Draw());

    /// <summary>
    /// The smile of normal vols, for a price that may be negative. Every method takes it, alone or beside Black smiles. Its vega is per
    /// unit of normal vol.
    /// </summary>
    /// <exception cref="ArgumentException">There is no quote, the lengths differ, or a vol is negative.</exception>
    public static Smile FromNormalQuotes(
        double forward, double expiry, IEnumerable<double> strikes, IEnumerable<double> normalVols, SmileFit fit = SmileFit.Auto)
    {
        var quotes =
            CurveQuotes.Of(Require.Finite(forward), Require.NonNegative(expiry), [.. strikes], [.. normalVols], fit, isNormal: true);
        return new(forward, expiry, quotes.Draw());
    }

    /// <summary>The smile of undiscounted option prices.</summary>
    /// <exception cref="ArgumentException">As <see cref="FromQuotes"/>, or a price is outside its no-arbitrage bounds.</exception>
    public static Smile FromPrices(
        double forward,
        double expiry,
        IEnumerable<OptionType> types,
        IEnumerable<double> strikes,
        IEnumerable<double> prices,
        SmileFit fit = SmileFit.Auto)
    {
        OptionType[] sides = [.. types];
        double[] levels = [.. strikes];
        var vols = Black.ImpliedVolAll(
            sides, Array.ConvertAll(sides, _ => forward), levels, [.. prices], Array.ConvertAll(sides, _ => expiry))
            .Select((vol, i) => vol.IsOk ? vol.Value : throw vol.Fault.Where(FormattableString.Invariant($"at strike {levels[i]}")));
        return FromQuotes(forward, expiry, levels, vols, fit);
    }

    /// <summary>
    /// The smile that a function of log-moneyness gives. The function must be pure and safe to call from any thread. It is never called
    /// outside the range, which counts as quoted: beyond it the smile has wings, and a price that reads it there has a warning.
    /// </summary>
    /// <remarks>A read at which it throws, or returns a negative vol or no number, throws an <see cref="ArgumentException"/>.</remarks>
    /// <exception cref="ArgumentException">The range is empty.</exception>
    public static Smile FromFunction(
        double forward,
        double expiry,
        Func<double, double> volOfLogMoneyness,
        double minLogMoneyness = double.NegativeInfinity,
        double maxLogMoneyness = double.PositiveInfinity) =>
        minLogMoneyness < maxLogMoneyness
            ? new(forward, expiry, new FunctionCurve(Require.Given(volOfLogMoneyness), minLogMoneyness, maxLogMoneyness, expiry))
            : throw Require.Broken(
                nameof(maxLogMoneyness), maxLogMoneyness, FormattableString.Invariant($"must be above the least, {minLogMoneyness}"));

    /// <summary>The vol at a log-moneyness ln(K/F).</summary>
    public double Vol(double logMoneyness) => Curve.Vol(Require.Finite(logMoneyness));

    /// <summary>The vol at a strike.</summary>
    public double VolAtStrike(double strike) => Curve.Vol(MoneynessOf(Level(strike)));

    /// <summary>Writes the vols at many log-moneyness points, without allocating.</summary>
    /// <exception cref="ArgumentException">The spans differ in length or overlap, or a point is not finite.</exception>
    public void VolInto(ReadOnlySpan<double> logMoneyness, Span<double> destination)
    {
        Require.Column(logMoneyness, destination);
        foreach (var point in logMoneyness)
        {
            Require.Finite(point, nameof(logMoneyness));
        }

        Curve.VolInto(logMoneyness, destination);
    }

    /// <summary>The vols at many log-moneyness points.</summary>
    public double[] VolAll(double[] logMoneyness)
    {
        var vols = new double[logMoneyness.Length];
        VolInto(logMoneyness, vols);
        return vols;
    }

    /// <summary>The smile moved with its forward: vols stay the same by log-moneyness.</summary>
    public Smile WithForward(double forward) => this with { Forward = Level(forward) };

    /// <summary>The smile at another forward, with its vols held by moneyness or by strike.</summary>
    public Smile WithForward(double forward, Sticky sticky) =>
        Require.Defined(sticky) == Sticky.Moneyness || forward == Forward || double.IsInfinity(Curve.Min) && Curve.IsFlat
            ? WithForward(forward)
            : new(forward, Expiry, new SlidCurve(Curve, MoneynessOf(Level(forward))), QuotedExpiry);

    /// <summary>The smile with a vol added to every quote, and drawn again. No vol falls below zero.</summary>
    public Smile Shifted(double vol) => Require.Finite(vol) == 0 ? this : WithCurve(Curve.Raised(vol, tilt: 0));

    /// <summary>The smile with each quote raised by the skew times its log-moneyness, and drawn again. No vol falls below zero.</summary>
    public Smile Tilted(double skew) => Require.Finite(skew) == 0 ? this : WithCurve(Curve.Raised(shift: 0, skew));

    /// <summary>The smile with another vol for one of its <see cref="QuotedStrikes"/>, and drawn again.</summary>
    /// <exception cref="ArgumentException">There is no such quote, or the vol is negative.</exception>
    public Smile WithQuote(int index, double vol)
    {
        var quotes = Curve.Quotes ?? throw Require.Refused("the smile", "has no quotes to move");
        Require.Within(index, 0, quotes.Vols.Count - 1);
        return Require.NonNegative(vol) == quotes.Vols[index] ? this : WithCurve(Curve.Redrawn(quotes.WithVol(index, vol).Vols));
    }

    /// <summary>The smile of the inverse asset, as USDJPY gives JPYUSD: forward and strikes are inverted, and vols kept.</summary>
    /// <exception cref="ArgumentException">The smile is normal.</exception>
    public Smile Inverted() =>
        new(1 / AsLognormal().Forward, Expiry, Curve is MirroredCurve mirrored ? mirrored.Original : new MirroredCurve(Curve));

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"Smile {{ Forward = {Forward}, Expiry = {Expiry}, AtmVol = {AtmVol:G6}, AtmSkew = {AtmSkew:G6}, Quotes = {QuotedVols.Count}")
        + (IsNormal ? ", IsNormal = True }" : " }");

    /// <summary>The same normal vol at every strike.</summary>
    internal static Smile FlatNormal(double forward, double expiry, double vol) =>
        new(forward, expiry, FlatCurve.Everywhere(vol, isNormal: true));

    /// <summary>This smile, for a use that needs a positive price.</summary>
    internal Smile AsLognormal() =>
        IsNormal ? throw Require.Unsupported("a smile", "has normal vols, but this needs the Black vols of a positive price") : this;

    /// <summary>The same vols, by log-moneyness, applied over another time.</summary>
    internal Smile WithExpiry(double expiry) => expiry == Expiry ? this : new(Forward, expiry, Curve, QuotedExpiry);

    internal Smile WithCurve(SmileCurve curve) => new(Forward, Expiry, curve, QuotedExpiry);

    [MethodImpl(AggressiveInlining)]
    internal bool Covers(double logMoneyness) => OneLane.All(Covers<OneLane>(Curve.Min, Curve.Max, logMoneyness));

    /// <summary>Whether a point lies among the quotes, give or take the rounding of a printed strike.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T Covers<T>(T lowest, T highest, T logMoneyness)
        where T : unmanaged, ILanes<T> => (logMoneyness >= lowest - 1e-9) & (logMoneyness <= highest + 1e-9);

    /// <summary>A forward or a strike, once checked.</summary>
    private double Level(double price, [CallerArgumentExpression(nameof(price))] string name = "") =>
        IsNormal ? Require.Finite(price, name) : Require.Positive(price, name);

    private double MoneynessOf(double level) => IsNormal ? level - Forward : Elementary.OddLogRatio(level, Forward);
}
