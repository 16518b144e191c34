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

    /// <summary>The price has a kink here, so some of its derivatives are infinite.</summary>
    NotDifferentiable,

    /// <summary>A fit did not come to rest.</summary>
    NotConverged,

    /// <summary>The method's prices at this and nearby strikes leave a call-spread or butterfly arbitrage.</summary>
    StrikeArbitrage,

    /// <summary>The price lies outside the bounds that the legs' own options set.</summary>
    OutsideBounds,

    /// <summary>Much of the risk comes from the method's own moving parts, such as a*, and not from the option.</summary>
    UnsteadyRisk,

    /// <summary>A vol is so high that it may be in per cent.</summary>
    HighVol,

    /// <summary>A smile is interpolated between two quoted expiries.</summary>
    BetweenExpiries,

    /// <summary>A smile's vols are used beyond the expiries that they are quoted for.</summary>
    BeyondExpiries,

    /// <summary>A contract has no options, so its smile is borrowed.</summary>
    BorrowedSmile,

    /// <summary>A leg's contract was assumed, was ignored, or stops trading before the option expires.</summary>
    DoubtfulContract,

    /// <summary>Something was odd in the file that the market was read from.</summary>
    DoubtfulData,

    /// <summary>A sum adds Greeks that are in different units.</summary>
    MixedUnits,

    /// <summary>A mark is left out or not met, since it contradicts the smiles or other marks or cannot be used.</summary>
    DoubtfulMark,

    /// <summary>A scenario has taken a lognormal price to zero or below, where it is taken to have no vol.</summary>
    NoPositiveForward,
}

/// <summary>Something that a user of an answer should know.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Warning
{
    private readonly Lazy<string> text;

    internal Warning(WarningKind kind, string message, int? leg = null)
        : this(kind, new Lazy<string>(message), leg)
    {
    }

    /// <summary>Writing numbers out takes longer than a convention's price, so such a text waits until it is read.</summary>
    internal Warning(WarningKind kind, Func<string> write, int? leg = null)
        : this(kind, new Lazy<string>(write, LazyThreadSafetyMode.PublicationOnly), leg)
    {
    }

    private Warning(WarningKind kind, Lazy<string> text, int? leg)
    {
        Kind = kind;
        this.text = text;
        Leg = leg;
    }

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>One sentence for a person. It counts legs from 1.</summary>
    public string Message => Leg is { } leg ? $"leg {leg + 1}'s {text.Value}" : text.Value;

    /// <summary>The leg that it is about, counting from 0, if it is about one.</summary>
    public int? Leg { get; }

    /// <summary>The message without its leg.</summary>
    internal string Text => text.Value;

    /// <inheritdoc/>
    public bool Equals(Warning? other) => other is not null && Kind == other.Kind && Leg == other.Leg && text.Value == other.text.Value;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Leg, text.Value);

    /// <inheritdoc/>
    public override string ToString() => Message;

    /// <summary>A warning whose message is "leg n's " followed by the text.</summary>
    internal static Warning OnLeg(WarningKind kind, int leg, string text) => new(kind, text, leg);

    internal Warning WithRemark(string remark) => new(Kind, $"{text.Value} ({remark})", Leg);

    /// <summary>The warning of a trade on some legs, told of the whole trade.</summary>
    internal Warning Renumbered(int[] legs) => Leg is { } leg ? new(Kind, text, legs[leg]) : this;
}
