namespace Pricing.MarketData;

/// <summary>What a bare number in a vol matrix's row of expiries counts.</summary>
public enum ExpiryUnit
{
    /// <summary>Calendar days.</summary>
    Days,

    /// <summary>Twelfths of a year.</summary>
    Months,

    /// <summary>Years.</summary>
    Years,
}

/// <summary>What a vol without a per cent sign means.</summary>
public enum VolUnit
{
    /// <summary>0.25 is 25%.</summary>
    Fraction,

    /// <summary>25 is 25%.</summary>
    Percent,
}

/// <summary>What a file of quotes may not say for itself. The as-of day is among the <see cref="ReadOptions"/>.</summary>
/// <param name="asset">The name to give the asset; in a file of several, the one to read.</param>
/// <param name="expiry">The expiry of a file that names none; in a file of several, the one to read.</param>
/// <param name="forward">The forward, in place of the one from put-call parity or from a spot.</param>
/// <param name="spot">The spot, from which a vol matrix or a delta table gets its forwards.</param>
/// <param name="rate">The continuously compounded rate at every expiry.</param>
/// <param name="ratesFile">A file of continuously compounded zero rates by expiry, in place of <paramref name="rate"/>.</param>
/// <param name="yield">The dividend yield or foreign rate.</param>
/// <param name="root">The option root to read from a chain. Otherwise each expiry takes the root with most usable quotes.</param>
/// <param name="delta">The kind of delta, for rows that do not state it.</param>
/// <param name="atm">The at-the-money strike, for rows that do not state it.</param>
/// <param name="butterfly">The kind of butterfly, for rows that do not state it.</param>
/// <param name="expiryUnit">The unit of a matrix's or a rates file's bare expiries.</param>
/// <param name="volUnit">The unit of bare vols in a matrix or a delta table.</param>
public sealed class QuoteOptions(
    string? asset = null,
    DateOnly? expiry = null,
    double? forward = null,
    double? spot = null,
    double? rate = null,
    string? ratesFile = null,
    double? yield = null,
    string? root = null,
    DeltaConvention? delta = null,
    AtmConvention? atm = null,
    ButterflyConvention? butterfly = null,
    ExpiryUnit? expiryUnit = null,
    VolUnit? volUnit = null)
{
    /// <summary>The name to give the asset; in a file of several, the one to read.</summary>
    public string? Asset { get; } = string.IsNullOrWhiteSpace(asset) ? null : asset.Trim();

    /// <summary>The expiry of a file that names none; in a file of several, the one to read.</summary>
    public DateOnly? Expiry { get; } = expiry;

    /// <summary>The forward, in place of the one from put-call parity or from a spot.</summary>
    public double? Forward { get; } = forward;

    /// <summary>The spot, from which a vol matrix or a delta table gets its forwards.</summary>
    public double? Spot { get; } = spot;

    /// <summary>The continuously compounded rate at every expiry.</summary>
    public double? Rate { get; } = rate;

    /// <summary>A file of continuously compounded zero rates by expiry.</summary>
    public string? RatesFile { get; } = ratesFile;

    /// <summary>The dividend yield or foreign rate.</summary>
    public double? Yield { get; } = yield;

    /// <summary>The option root to read from a chain.</summary>
    public string? Root { get; } = root;

    /// <summary>The kind of delta, for rows that do not state it.</summary>
    public DeltaConvention? Delta { get; } = delta;

    /// <summary>The at-the-money strike, for rows that do not state it.</summary>
    public AtmConvention? Atm { get; } = atm;

    /// <summary>The kind of butterfly, for rows that do not state it.</summary>
    public ButterflyConvention? Butterfly { get; } = butterfly;

    /// <summary>The unit of a matrix's or a rates file's bare expiries.</summary>
    public ExpiryUnit? ExpiryUnit { get; } = expiryUnit;

    /// <summary>The unit of bare vols in a matrix or a delta table.</summary>
    public VolUnit? VolUnit { get; } = volUnit;

    internal bool TakesNeighbours { get; private init; }

    internal Exercise? Exercise { get; private init; }

    internal Premium? Premium { get; private init; }

    internal double? StrikeScale { get; private init; }

    /// <summary>These options, where an <see cref="Expiry"/> that the file does not quote selects the two around it.</summary>
    public QuoteOptions WithNeighbours() => With(takesNeighbours: true, Exercise, Premium, StrikeScale);

    /// <summary>These options with the terms of a chain's options. Each that is null is left to the file.</summary>
    /// <param name="exercise">When they may be exercised.</param>
    /// <param name="premium">How they are paid for.</param>
    /// <param name="strikeScale">What the file's strikes are written times, such as 1,000.</param>
    public QuoteOptions WithTerms(Exercise? exercise = null, Premium? premium = null, double? strikeScale = null) => With(
        TakesNeighbours,
        exercise is { } style ? Require.Defined(style) : null,
        premium is { } payment ? Require.Defined(payment) : null,
        strikeScale is { } scale ? Require.Positive(scale, nameof(strikeScale)) : null);

    private QuoteOptions With(bool takesNeighbours, Exercise? exercise, Premium? premium, double? strikeScale) =>
        new(Asset, Expiry, Forward, Spot, Rate, RatesFile, Yield, Root, Delta, Atm, Butterfly, ExpiryUnit, VolUnit)
        {
            TakesNeighbours = takesNeighbours,
            Exercise = exercise,
            Premium = premium,
            StrikeScale = strikeScale,
        };
}
