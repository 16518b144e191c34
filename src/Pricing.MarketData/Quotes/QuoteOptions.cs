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
public sealed record QuoteOptions
{
    /// <summary>Each parameter sets the property of its name.</summary>
    public QuoteOptions(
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
        VolUnit? volUnit = null,
        Exercise? exercise = null,
        Premium? premium = null,
        double? strikeScale = null)
    {
        Asset = asset;
        Expiry = expiry;
        Forward = forward;
        Spot = spot;
        Rate = rate;
        RatesFile = ratesFile;
        Yield = yield;
        Root = root;
        Delta = delta;
        Atm = atm;
        Butterfly = butterfly;
        ExpiryUnit = expiryUnit;
        VolUnit = volUnit;
        Exercise = exercise;
        Premium = premium;
        StrikeScale = strikeScale;
    }

    /// <summary>The name to give the asset; in a file of several, the one to read.</summary>
    public string? Asset { get; init => field = string.IsNullOrWhiteSpace(value) ? null : value.Trim(); }

    /// <summary>The expiry of a file that names none; in a file of several, the one to read.</summary>
    public DateOnly? Expiry { get; init; }

    /// <summary>The forward, in place of the one from put-call parity or from a spot.</summary>
    public double? Forward { get; init; }

    /// <summary>The spot, from which a vol matrix or a delta table gets its forwards.</summary>
    public double? Spot { get; init; }

    /// <summary>The continuously compounded rate at every expiry.</summary>
    public double? Rate { get; init; }

    /// <summary>A file of continuously compounded zero rates by expiry, in place of <see cref="Rate"/>.</summary>
    public string? RatesFile { get; init; }

    /// <summary>The dividend yield or foreign rate.</summary>
    public double? Yield { get; init; }

    /// <summary>The option root to read from a chain. Otherwise each expiry takes the root with most usable quotes.</summary>
    public string? Root { get; init; }

    /// <summary>The kind of delta, for rows that do not state it.</summary>
    public DeltaConvention? Delta { get; init; }

    /// <summary>The at-the-money strike, for rows that do not state it.</summary>
    public AtmConvention? Atm { get; init; }

    /// <summary>The kind of butterfly, for rows that do not state it.</summary>
    public ButterflyConvention? Butterfly { get; init; }

    /// <summary>The unit of a matrix's or a rates file's bare expiries.</summary>
    public ExpiryUnit? ExpiryUnit { get; init; }

    /// <summary>The unit of bare vols in a matrix, a delta table or a smiles file.</summary>
    public VolUnit? VolUnit { get; init; }

    /// <summary>When a chain's options may be exercised.</summary>
    public Exercise? Exercise { get; init => field = value is { } given ? Require.Defined(given, "exercise") : null; }

    /// <summary>How a chain's options are paid for.</summary>
    public Premium? Premium { get; init => field = value is { } given ? Require.Defined(given, "premium") : null; }

    /// <summary>What a chain's strikes are written times, such as 1,000.</summary>
    public double? StrikeScale { get; init => field = value is { } given ? Require.Positive(given, "strikeScale") : null; }

    /// <summary>Whether an <see cref="Expiry"/> that the file does not quote selects the two around it.</summary>
    internal bool TakesNeighbours { get; init; }
}
