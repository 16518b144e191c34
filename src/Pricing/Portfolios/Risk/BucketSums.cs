using static Pricing.RiskBucket;

namespace Pricing;

/// <summary>Greeks by underlying and by pair, while they are added up.</summary>
internal sealed class BucketSums
{
    private readonly OrderedDictionary<Underlying, RiskBucket> buckets = [];
    private readonly OrderedDictionary<(Underlying, Underlying), PairBucket> pairs = [];

    /// <summary>What a leg's risk is summed under.</summary>
    public static Underlying NameOf((int Place, Underlying? Name) leg, RiskBy by) =>
        leg.Name?.At(by == RiskBy.Contract ? leg.Name.Contract : null) ?? new($"leg {leg.Place + 1}");

    public RiskBucket[] Buckets() =>
        [.. buckets.Values.GroupBy(bucket => bucket.Underlying.Key)
            .SelectMany(asset => asset.OrderBy(bucket => bucket.Underlying.Contract))];

    public PairBucket[] Pairs() =>
    [
        .. pairs.Values
            .GroupBy(pair => (pair.First.Key, pair.Second.Key))
            .SelectMany(assets => assets.OrderBy(pair => pair.First.Contract).ThenBy(pair => pair.Second.Contract)),
    ];

    public void Add(BucketSums other, long? countedAs = null)
    {
        foreach (var bucket in other.buckets.Values)
        {
            Add(bucket with { Positions = countedAs ?? bucket.Positions });
        }

        foreach (var pair in other.pairs.Values)
        {
            Add(pair with { Positions = countedAs ?? pair.Positions });
        }
    }

    /// <summary>A position counts once in a bucket, however many of its options and legs are there.</summary>
    public void Add(PositionValue value, RiskBy by)
    {
        var own = new BucketSums();
        foreach (var risk in value.Risks)
        {
            own.Add(value.Position.Contract, risk.Legs, risk.Greeks.Times(value.Position.Quantity), by);
        }

        Add(own, countedAs: 1);
    }

    private void Add(Contract contract, ValueList<(int Place, Underlying? Name)> legs, Greeks greeks, RiskBy by)
    {
        Underlying[] names = [.. legs.Select(leg => NameOf(leg, by))];
        for (var i = 0; i < names.Length; i++)
        {
            var gamma = greeks.Gamma(i);
            for (var j = i + 1; j < names.Length; j++)
            {
                gamma += names[i] == names[j] ? 2 * greeks.CrossGamma(i, j) : 0;
                Add(new PairBucket(names[i], names[j])
                {
                    Cross = greeks.CrossGamma(i, j),
                    CorrelationSensitivity = greeks.CorrelationSensitivity(i, j)
                });
            }

            var leg = contract.Legs[legs[i].Place];
            Add(new RiskBucket(names[i])
            {
                Delta = greeks.Delta(i),
                Gamma = gamma,
                Vega = greeks.Vega(i),
                Skew = greeks.SkewSensitivity(i),
                Seen = (leg.Spot is null ? Units.Forward : Units.Spot) | (leg.NormalVol is null ? Units.BlackVol : Units.NormalVol),
            });
        }
    }

    public void Add(RiskBucket bucket) =>
        buckets[bucket.Underlying] = buckets.TryGetValue(bucket.Underlying, out var known) ? known.Plus(bucket) : bucket;

    public void Add(PairBucket pair)
    {
        var key = pairs.ContainsKey((pair.Second, pair.First)) ? (pair.Second, pair.First) : (pair.First, pair.Second);
        pairs[key] = pairs.TryGetValue(key, out var known) ? known.Plus(pair) : pair;
    }
}
