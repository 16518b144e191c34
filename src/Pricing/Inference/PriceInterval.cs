using MathNet.Numerics.Statistics;

namespace Pricing;

/// <summary>The doubt in a price that comes from doubt in the correlation.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PriceInterval
{
    /// <summary>The posterior is cut into this many equally likely parts, so that 2.5%, 50% and 97.5% fall on cuts.</summary>
    internal const int Parts = 200;

    private PriceInterval(double lower, double median, double upper)
    {
        Lower = lower;
        Median = median;
        Upper = upper;
    }

    /// <summary>The price's 2.5% quantile.</summary>
    public double Lower { get; }

    /// <summary>The price's median.</summary>
    public double Median { get; }

    /// <summary>The price's 97.5% quantile.</summary>
    public double Upper { get; }

    /// <summary>Takes quantiles of the prices themselves, since a price need not be monotone in the correlation.</summary>
    internal static PriceInterval FromEquallyLikely(IEnumerable<double> prices)
    {
        double[] sorted = [.. prices.Order()];
        double At(double probability) => SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);
        return new(At(0.025), At(0.5), At(0.975));
    }
}
