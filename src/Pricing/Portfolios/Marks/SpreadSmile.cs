namespace Pricing;

/// <summary>The smile of one month's spread under <see cref="Method.Joint"/>, from its own marks or from those of its family.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record SpreadSmile
{
    internal SpreadSmile(
        Underlying first, Underlying second, double expiry, bool isMarked, IEnumerable<double> scores, IEnumerable<double> normalVols)
    {
        First = first;
        Second = second;
        Expiry = expiry;
        IsMarked = isMarked;
        Scores = scores.ToValueList();
        NormalVols = normalVols.ToValueList();
        Require.Length(NormalVols.Count, Scores.Count, nameof(normalVols));
    }

    /// <summary>The contract of which the spread is long one unit.</summary>
    public Underlying First { get; }

    /// <summary>The contract that it is short, in the proportion of the marks.</summary>
    public Underlying Second { get; }

    /// <summary>Years.</summary>
    public double Expiry { get; }

    /// <summary>Whether it has marks of its own. If not, its smile is borrowed.</summary>
    public bool IsMarked { get; }

    /// <summary>Strikes, in standard deviations at the money above the forward. They rise, and the middle one is 0.</summary>
    public IReadOnlyList<double> Scores { get; }

    /// <summary>The spread's normal vol at each of those, in price units a year.</summary>
    public IReadOnlyList<double> NormalVols { get; }
}
