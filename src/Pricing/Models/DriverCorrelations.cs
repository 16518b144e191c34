namespace Pricing.Models;

/// <summary>Checks that the legs' correlations with the variance's driver can hold together with their own.</summary>
internal static class DriverCorrelations
{
    private const double Rounding = 1e-9;

    public static void Check(IReadOnlyList<ModelLeg> legs, Correlation correlation)
    {
        if (legs is [{ VolCorrelation: var x }, { VolCorrelation: var y }])
        {
            var given = FormattableString.Invariant($"with vol correlations of {x} and {y}");
            Within("correlation", correlation[0, 1], x * y, Math.Sqrt((1 - (x * x)) * (1 - (y * y))), given);
            return;
        }

        // Writing the driver in the legs' independent factors, each leg in turn claims a share of its unit variance.
        var size = legs.Count;
        var lower = SemidefiniteCholesky.Factor(size, (i, j) => correlation[i, j]);
        var loadings = new double[size];
        var unclaimed = 1.0;
        for (var i = 0; i < size; i++)
        {
            var centre = Enumerable.Range(0, i).Sum(j => lower[(i * size) + j] * loadings[j]);
            var pivot = lower[(i * size) + i];
            Within(
                $"legs[{i}].VolCorrelation",
                legs[i].VolCorrelation,
                centre,
                pivot * Math.Sqrt(unclaimed),
                "given the legs before it and their correlations");
            loadings[i] = pivot > 0 ? (legs[i].VolCorrelation - centre) / pivot : 0;
            unclaimed = Math.Max(0, unclaimed - (loadings[i] * loadings[i]));
        }
    }

    private static void Within(string name, double value, double centre, double reach, string given)
    {
        if (Math.Abs(value - centre) > reach + Rounding)
        {
            // Rounded inwards, so that either end may be typed back in.
            var lower = Math.Ceiling((centre - reach - (Rounding / 2)) * 1e6) / 1e6;
            var upper = Math.Floor((centre + reach + (Rounding / 2)) * 1e6) / 1e6;
            (lower, upper) = lower <= upper ? (lower, upper) : (centre, centre);
            throw Require.Broken(name, value, FormattableString.Invariant($"{given} it must lie in [{lower + 0.0}, {upper + 0.0}]"));
        }
    }
}
