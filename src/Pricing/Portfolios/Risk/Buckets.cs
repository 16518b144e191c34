namespace Pricing;

/// <summary>What risk is summed by.</summary>
public enum RiskBy
{
    /// <summary>Each asset, with all its contracts moving together.</summary>
    Asset,

    /// <summary>Each futures contract, and each asset that has none.</summary>
    Contract,
}

/// <summary>The Greeks in one underlying, summed over positions and times their quantities.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record RiskBucket
{
    internal RiskBucket(Underlying underlying) => Underlying = underlying;

    [Flags]
    internal enum Units
    {
        Forward = 1,
        Spot = 2,
        BlackVol = 4,
        NormalVol = 8,
    }

    /// <summary>The asset or contract. Legs that name none are summed by their place, as <c>leg 1</c>.</summary>
    public Underlying Underlying { get; }

    /// <summary>How many positions have a leg on it.</summary>
    public long Positions { get; internal init; }

    /// <summary>The derivative in its forward or spot.</summary>
    public double Delta { get; internal init; }

    /// <summary>That in lots: the number to sell for a hedge. It is null unless the curve gives every contract's lot size.</summary>
    public double? DeltaLots { get; internal init; }

    /// <summary>The second derivative, with the cross-gammas of any two legs that are both in this bucket.</summary>
    public double Gamma { get; internal init; }

    /// <summary>The derivative in a parallel shift of its quoted vols.</summary>
    public double Vega { get; internal init; }

    /// <summary>The derivative in a tilt of its quotes, or null if it has no Black vols.</summary>
    public double? SkewSensitivity => Seen.HasFlag(Units.BlackVol) ? Skew : null;

    /// <summary>What a user of these sums should know.</summary>
    public IReadOnlyList<Warning> Warnings => new ValueList<Warning>([.. FindWarnings()]);

    internal double Skew { get; init; }

    internal Units Seen { get; init; }

    internal static Warning AtKink { get; } = new(WarningKind.NotDifferentiable, "a position is at its kink, so the gamma is not finite");

    internal RiskBucket Plus(RiskBucket other) => this with
    {
        Positions = Positions + other.Positions,
        Delta = Delta + other.Delta,
        DeltaLots = DeltaLots + other.DeltaLots,
        Gamma = Gamma + other.Gamma,
        Vega = Vega + other.Vega,
        Skew = Skew + other.Skew,
        Seen = Seen | other.Seen,
    };

    private IEnumerable<Warning> FindWarnings()
    {
        if (Seen.HasFlag(Units.Forward | Units.Spot))
        {
            yield return new(WarningKind.MixedUnits, "delta and gamma add amounts per unit of spot and per unit of forward");
        }

        if (Seen.HasFlag(Units.BlackVol | Units.NormalVol))
        {
            yield return new(WarningKind.MixedUnits, "vega adds amounts per unit of normal vol and per unit of Black vol");
        }

        if (!double.IsFinite(Gamma))
        {
            yield return AtKink;
        }
    }
}

/// <summary>The Greeks in two underlyings together, summed over positions and times their quantities.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PairBucket
{
    internal PairBucket(Underlying first, Underlying second)
    {
        First = first;
        Second = second;
    }

    /// <summary>One asset or contract.</summary>
    public Underlying First { get; }

    /// <summary>The other. It is the same for two legs in one bucket, as a calendar spread's are by asset.</summary>
    public Underlying Second { get; }

    /// <summary>How many positions have a leg on each.</summary>
    public long Positions { get; internal init; }

    /// <summary>The second derivative in the two. It is null if they are the same, since it is then part of that one's gamma.</summary>
    public double? CrossGamma => First == Second ? null : Cross;

    /// <summary>The derivative in their correlation.</summary>
    public double CorrelationSensitivity { get; internal init; }

    /// <summary>What a user of these sums should know.</summary>
    public IReadOnlyList<Warning> Warnings => new ValueList<Warning>(double.IsFinite(Cross) ? [] : [RiskBucket.AtKink]);

    internal double Cross { get; init; }

    internal PairBucket Plus(PairBucket other) => this with
    {
        Positions = Positions + other.Positions,
        Cross = Cross + other.Cross,
        CorrelationSensitivity = CorrelationSensitivity + other.CorrelationSensitivity,
    };
}
