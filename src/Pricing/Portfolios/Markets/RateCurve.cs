using Pricing.Portfolios;

namespace Pricing;

/// <summary>Continuously compounded zero rates by expiry: linear between the given ones, and flat beyond.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record RateCurve
{
    private readonly TermStructure rates;

    /// <summary>Makes a curve from expiries in years, in any order, and a rate for each.</summary>
    /// <exception cref="ArgumentException">
    /// There is no rate, the lengths differ, a number is not finite, or an expiry is repeated.
    /// </exception>
    public RateCurve(IEnumerable<double> expiries, IEnumerable<double> rates)
    {
        double[] times = [.. expiries.Select(expiry => Require.Finite(expiry))];
        double[] values = [.. rates.Select(rate => Require.Finite(rate))];
        Require.Length(values.Length, times.Length, nameof(rates));
        if (times.Length == 0 || times.Distinct().Count() < times.Length)
        {
            throw Require.Refused("a rate curve", "must have at least one rate, and only one for each expiry");
        }

        this.rates = TermStructure.Of(times, values);
    }

    /// <summary>The expiries, in rising order.</summary>
    public IReadOnlyList<double> Expiries => rates.Times;

    /// <summary>The rate for each.</summary>
    public IReadOnlyList<double> Rates => rates.Values;

    /// <summary>The same rate at every expiry.</summary>
    public static RateCurve Flat(double rate) => new([0], [rate]);

    /// <summary>The rate to an expiry in years.</summary>
    public double At(double expiry) => rates.At(Require.Finite(expiry));
}
