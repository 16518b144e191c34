using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// Some positions' values and Greeks, summed. Group the positions as you like first, to get totals by desk or by anything else.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Totals
{
    private const string Cure = "group the positions by their currency first";

    private Totals(RiskBy by, RiskBucket[] buckets, PairBucket[] pairs)
    {
        By = by;
        Buckets = new ValueList<RiskBucket>(buckets);
        Pairs = new ValueList<PairBucket>(pairs);
    }

    /// <summary>The currency of its amounts, if the positions have one.</summary>
    public string? Currency { get; private init; }

    /// <summary>What the Greeks are summed by.</summary>
    public RiskBy By { get; }

    /// <summary>How many positions are in the sums.</summary>
    public long Positions { get; private init; }

    /// <summary>How many have no value, and are left out.</summary>
    public long Errors { get; private init; }

    /// <summary>The present value.</summary>
    public double Value { get; private init; }

    /// <summary>Its change per year as time passes, or null if a position was valued without Greeks.</summary>
    public double? Theta { get; private init; }

    /// <summary>The Greeks in each underlying. Assets come as the positions first name them, and each one's contracts by month.</summary>
    public IReadOnlyList<RiskBucket> Buckets { get; }

    /// <summary>The Greeks in each pair of underlyings.</summary>
    public IReadOnlyList<PairBucket> Pairs { get; }

    /// <summary>Sums some positions.</summary>
    /// <exception cref="ArgumentException">They are in several currencies.</exception>
    public static Totals Of(IEnumerable<PositionValue> values, RiskBy by = RiskBy.Asset)
    {
        Require.Defined(by);
        PositionValue[] all = [.. values];
        var valued = Array.FindAll(all, value => value.Fault is null);
        var own = Array.ConvertAll(valued, value => BucketSums.Of(value, by));
        return new(by, BucketSums.Of(own.SelectMany(each => each.Buckets)), BucketSums.Of(own.SelectMany(each => each.Pairs)))
        {
            Currency = CurrencyCode.OfSum(valued.Select(value => value.Currency), Cure),
            Positions = valued.Length,
            Errors = all.Length - valued.Length,
            Value = valued.Sum(value => value.Value!.Value),
            Theta = Array.TrueForAll(valued, value => value.Greeks is not null)
                ? valued.Sum(value => value.Greeks!.Times(value.Position.Quantity).Theta)
                : null,
        };
    }

    /// <summary>These totals with those of further positions, so that a long book can be summed a part at a time.</summary>
    /// <exception cref="ArgumentException">The two are not summed by the same thing, or are in two currencies.</exception>
    public Totals Plus(Totals other)
    {
        if (Require.Given(other).By != By)
        {
            throw Require.Broken("the other totals' grouping", $"{other.By}", $"must be {By}");
        }

        return new(By, BucketSums.Of(Buckets.Concat(other.Buckets)), BucketSums.Of(Pairs.Concat(other.Pairs)))
        {
            Currency = CurrencyCode.OfSum(new[] { this, other }.Where(sum => sum.Positions > 0).Select(sum => sum.Currency), Cure),
            Positions = Positions + other.Positions,
            Errors = Errors + other.Errors,
            Value = Value + other.Value,
            Theta = Theta + other.Theta,
        };
    }
}
