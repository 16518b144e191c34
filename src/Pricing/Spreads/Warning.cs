namespace Pricing;

/// <summary>What a <see cref="Warning"/> is about.</summary>
public enum WarningKind
{
    /// <summary>a* lay outside its bounds and was held at one.</summary>
    WeightBounded,

    /// <summary>a* has a pole here, so another weight was used.</summary>
    WeightUndefined,

    /// <summary>A smile was read beyond its quotes.</summary>
    BeyondQuotes,

    /// <summary>One shared vol does not reproduce the smiles.</summary>
    PoorFit,

    /// <summary>A smile's quotes held an arbitrage, which was repaired.</summary>
    ArbitrageRepaired,

    /// <summary>More than one correlation gives the price.</summary>
    SeveralRoots,

    /// <summary>The price has a kink here, so some of its derivatives do not exist.</summary>
    NotDifferentiable,
}

/// <summary>Something that a user of an answer should know.</summary>
public sealed record Warning
{
    internal Warning(WarningKind kind, string message) => (Kind, Message) = (kind, message);

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>One sentence for a person. It counts legs from 1.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
