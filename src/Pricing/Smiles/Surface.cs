using Pricing.Smiles;

namespace Pricing;

/// <summary>
/// One asset's smiles at several expiries. Between them, total variance at fixed log-moneyness and the log of the forward
/// are linear in time, or for normal smiles the forward itself. Outside them the nearest vols hold.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Surface
{
    /// <summary>Expiries within this many years of each other are the same.</summary>
    public const double SameExpiry = 1e-6;

    private readonly ValueList<Smile> smiles;

    private Surface(Smile[] smiles) => this.smiles = new(smiles);

    /// <summary>The quoted smiles, by rising expiry.</summary>
    public IReadOnlyList<Smile> Smiles => smiles;

    /// <summary>The surface of smiles in any order.</summary>
    /// <exception cref="ArgumentException">There is no smile, two have the same expiry, or only some are normal.</exception>
    public static Surface FromSmiles(IEnumerable<Smile> smiles)
    {
        Smile[] sorted = [.. smiles.OrderBy(smile => smile.Expiry)];
        for (var i = 1; i < sorted.Length; i++)
        {
            if (sorted[i].Expiry - sorted[i - 1].Expiry <= SameExpiry)
            {
                throw Require.Broken("the expiry of two smiles", sorted[i].Expiry, "each must have its own");
            }
        }

        if (sorted.DistinctBy(smile => smile.IsNormal).Count() > 1)
        {
            throw Require.Refused("the smiles", "have normal vols at some expiries and Black vols at others, but must all be of one kind");
        }

        return sorted.Length > 0 ? new(sorted) : throw Require.Refused("smiles", "is empty, but a surface must have at least one");
    }

    /// <summary>Whether a smile is quoted at the expiry.</summary>
    internal bool IsQuoted(double expiry) => QuotedAt(expiry) is not null;

    /// <summary>Whether the expiry is quoted, or lies between two that are.</summary>
    public bool Covers(double expiry) => IsQuoted(expiry) || (expiry > smiles[0].Expiry && expiry < smiles[^1].Expiry);

    /// <summary>The smile at an expiry that the surface covers.</summary>
    /// <exception cref="ArgumentException">The surface does not cover the expiry, so it has no forward there.</exception>
    public Smile At(double expiry)
    {
        if (QuotedAt(expiry) is { } quoted)
        {
            return quoted;
        }

        if (!Covers(expiry))
        {
            throw Require.Broken(
                nameof(expiry),
                expiry,
                FormattableString.Invariant(
                    $"must lie within the quoted {smiles[0].Expiry} to {smiles[^1].Expiry} unless a forward is given"));
        }

        return At(expiry, ForwardAt(expiry));
    }

    /// <summary>The smile at any expiry, moved to a forward.</summary>
    public Smile At(double expiry, double forward) => QuotedAt(expiry)?.WithForward(forward) ?? new(forward, expiry, CurveAt(expiry));

    /// <summary>Outside the quoted expiries, it is the nearest's.</summary>
    internal double ForwardAt(double expiry)
    {
        var later = Later(expiry);
        if (later == 0 || expiry >= smiles[later].Expiry - SameExpiry)
        {
            return smiles[later].Forward;
        }

        var (early, late, share) = (smiles[later - 1].Forward, smiles[later].Forward, Progress(later, expiry));
        return smiles[later].IsNormal ? double.Lerp(early, late, share) : early * Math.Pow(late / early, share);
    }

    internal SmileCurve CurveAt(double expiry)
    {
        var later = Later(expiry);
        return later == 0 || expiry >= smiles[later].Expiry - SameExpiry
            ? smiles[later].Curve
            : new BlendedCurve(smiles[later - 1].Curve, smiles[later].Curve, Progress(later, expiry) * smiles[later].Expiry / expiry);
    }

    internal Smile? QuotedAt(double expiry) =>
        smiles[Later(expiry)] is var nearest && Math.Abs(nearest.Expiry - expiry) <= SameExpiry ? nearest : null;

    private double Progress(int later, double expiry) =>
        (expiry - smiles[later - 1].Expiry) / (smiles[later].Expiry - smiles[later - 1].Expiry);

    /// <summary>The first smile that is not before the expiry, or else the last.</summary>
    private int Later(double expiry)
    {
        Require.NonNegative(expiry);
        var (first, last) = (0, smiles.Count - 1);
        while (first < last)
        {
            var middle = (first + last) / 2;
            (first, last) = expiry - smiles[middle].Expiry > SameExpiry ? (middle + 1, last) : (first, middle);
        }

        return first;
    }
}
