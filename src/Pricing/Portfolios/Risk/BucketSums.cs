using static Pricing.RiskBucket;

namespace Pricing.Portfolios;

/// <summary>Sums Greeks by underlying and by pair.</summary>
internal static class BucketSums
{
    /// <summary>What a leg's risk is summed under.</summary>
    public static Underlying NameOf((int Place, Underlying? Name) leg, RiskBy by) =>
        leg.Name?.At(by == RiskBy.Contract ? leg.Name.Contract : null) ?? new($"leg {leg.Place + 1}");

    public static RiskBucket[] Of(IEnumerable<RiskBucket> buckets) =>
        [.. Merged(buckets).GroupBy(sum => sum.Underlying.Key).SelectMany(asset => asset.OrderBy(sum => sum.Underlying.Contract))];

    public static PairBucket[] Of(IEnumerable<PairBucket> pairs) =>
    [
        .. Merged(pairs)
            .GroupBy(pair => (pair.First.Key, pair.Second.Key))
            .SelectMany(assets => assets.OrderBy(pair => pair.First.Contract).ThenBy(pair => pair.Second.Contract)),
    ];

    /// <summary>A position counts once in a bucket, however many of its options and legs are there.</summary>
    public static (RiskBucket[] Buckets, PairBucket[] Pairs) Of(PositionValue value, RiskBy by)
    {
        List<RiskBucket> buckets = [];
        List<PairBucket> pairs = [];

        // A future or a swap has no vol, and no risk in two prices together.
        var isLinear = value.Position.Contract.IsLinear;
        foreach (var (legs, ofOne) in value.Risks)
        {
            var greeks = ofOne.Times(value.Position.Quantity);
            Underlying[] names = [.. legs.Select(leg => NameOf((leg.Place, leg.Name), by))];
            for (var i = 0; i < names.Length; i++)
            {
                var gamma = greeks.Gamma(i);
                for (var j = i + 1; j < names.Length && !isLinear; j++)
                {
                    var cross = greeks.CrossGamma(i, j);
                    gamma += names[i] == names[j] ? 2 * cross : 0;
                    pairs.Add(new(names[i], names[j]) { Cross = cross, CorrelationSensitivity = greeks.CorrelationSensitivity(i, j) });
                }

                var leg = value.Position.Contract.Legs[legs[i].Place];
                var volUnit = leg.NormalVol is null ? Units.BlackVol : Units.NormalVol;
                buckets.Add(new(names[i])
                {
                    Delta = greeks.Delta(i),
                    DeltaLots = greeks.Delta(i) / legs[i].LotSize,
                    Gamma = gamma,
                    Vega = greeks.Vega(i),
                    Skew = greeks.SkewSensitivity(i),
                    Seen = (leg.Spot is null ? Units.Forward : Units.Spot) | (isLinear ? 0 : volUnit),
                });
            }
        }

        return (
            [.. Merged(buckets).Select(sum => sum with { Positions = 1 })], [.. Merged(pairs).Select(sum => sum with { Positions = 1 })]);
    }

    private static IEnumerable<RiskBucket> Merged(IEnumerable<RiskBucket> buckets) =>
        buckets.GroupBy(bucket => bucket.Underlying, (_, same) => same.Aggregate((sum, next) => sum.Plus(next)));

    /// <summary>A pair is the same in either order.</summary>
    private static IEnumerable<PairBucket> Merged(IEnumerable<PairBucket> pairs) => pairs.GroupBy(
        pair => pair.First > pair.Second ? (pair.Second, pair.First) : (pair.First, pair.Second),
        (_, same) => same.Aggregate((sum, next) => sum.Plus(next)));
}
