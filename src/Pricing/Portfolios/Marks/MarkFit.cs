namespace Pricing;

/// <summary>How closely a method meets one mark.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record MarkFit
{
    internal MarkFit(Mark mark, double? price, Warning? warning)
    {
        Mark = mark;
        Price = price;
        Warning = warning;
    }

    /// <summary>The mark.</summary>
    public Mark Mark { get; internal init; }

    /// <summary>The spread's normal vol at the mark's price, in price units a year. It is null if the price has none.</summary>
    public double? NormalVol { get; internal init; }

    /// <summary>The method's present value of its contract, or null if it has none.</summary>
    public double? Price { get; }

    /// <summary>Why the mark is left out or not met, or null if nothing is wrong with it.</summary>
    public Warning? Warning { get; }
}

/// <summary>What a method makes of the marks on one pair at one expiry.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PairFit
{
    internal PairFit(Underlying first, Underlying second, double? expiry, IEnumerable<MarkFit> marks)
    {
        First = first;
        Second = second;
        Expiry = expiry;
        Marks = new ValueList<MarkFit>([.. marks]);
    }

    /// <summary>One underlying.</summary>
    public Underlying First { get; }

    /// <summary>The other.</summary>
    public Underlying Second { get; }

    /// <summary>Years, or null for a mark that the market cannot use.</summary>
    public double? Expiry { get; }

    /// <summary>Each mark's fit.</summary>
    public IReadOnlyList<MarkFit> Marks { get; }

    /// <summary>The correlation at the money, or null if no mark could be used.</summary>
    public double? Correlation { get; internal init; }

    /// <summary>Under <see cref="Method.Joint"/>, the law of <see cref="First"/> and <see cref="Second"/>, in that order.</summary>
    public JointFit? Joint { get; internal init; }
}
