using MathNet.Numerics.RootFinding;

namespace Pricing.Formulas;

/// <summary>Finds every correlation that gives a price, for a price that need be neither monotone nor continuous.</summary>
internal static class CorrelationSolver
{
    /// <summary>Enough to show a turn in a price that is smooth, and nearly always monotone.</summary>
    public const int SmoothIntervals = 10;

    private const double GoldenSection = 0.3819660112501051;

    /// <param name="priceAt">The price at a correlation. It may throw an <see cref="ArgumentException"/> at some, such as a pole.</param>
    /// <param name="price">The price to reach.</param>
    /// <param name="range">Where to look.</param>
    /// <param name="intervals">How many even steps to scan: 1 will do for a monotone price.</param>
    /// <param name="extraPoints">More correlations to scan, such as those on either side of a jump.</param>
    /// <param name="warningsAt">The warnings of the valuation at a root.</param>
    public static ImpliedCorrelation Solve(
        Func<double, double> priceAt,
        double price,
        CorrelationRange range,
        int intervals = 1,
        IEnumerable<double>? extraPoints = null,
        Func<double, IEnumerable<Warning>>? warningsAt = null)
    {
        Require.Finite(price);
        var points = Scan(PriceOrNaN, range, intervals, extraPoints ?? []);
        if (points.Count == 0)
        {
            // There is no price anywhere, and this throws the reason.
            Require.Finite(priceAt(range.Upper), "the price at every correlation");
        }

        double least = points.Min(point => point.Price);
        double most = points.Max(point => point.Price);
        var rounding = 1e-14 * Math.Abs(price);
        if (most - least <= 1e-13 * most && range.Upper > range.Lower)
        {
            return new([], least, most, []);
        }

        List<double> roots = [];
        for (var i = 0; i < points.Count; i++)
        {
            var at = points[i].At;
            var miss = points[i].Price - price;
            var nextMiss = i + 1 < points.Count ? points[i + 1].Price - price : miss;
            if (Math.Abs(miss) <= rounding)
            {
                // Of a stretch on which the price is level, only the end counts.
                if (i + 1 == points.Count || Math.Abs(nextMiss) > rounding)
                {
                    roots.Add(at);
                }
            }
            else if (Math.Abs(nextMiss) > rounding && miss < 0 != nextMiss < 0
                && Root(PriceOrNaN, price, at, points[i + 1].At, 1e-7 * most) is { } root)
            {
                roots.Add(root);
            }
        }

        List<Warning> warnings = roots.Count > 0 && warningsAt is not null ? [.. warningsAt(roots[^1])] : [];
        if (roots.Count > 1)
        {
            var others = string.Join(", ", roots[..^1].Select(root => FormattableString.Invariant($"{root:0.######}")));
            warnings.Add(new(WarningKind.SeveralRoots, $"several correlations give this price: also {others}"));
        }

        return new([.. roots], least, most, [.. warnings]);

        double PriceOrNaN(double correlation) => Result.Of(() => priceAt(correlation)).Match(value => value, _ => double.NaN);
    }

    /// <summary>The price across the range, with each turning point among the points, so that no pair of roots hides between two.</summary>
    private static List<(double At, double Price)> Scan(
        Func<double, double> priceAt, CorrelationRange range, int intervals, IEnumerable<double> extraPoints)
    {
        // A turn in the first or last step shows only beside a point close to the end.
        double[] nearEnds = intervals > 1 ? [1e-5, 1 - 1e-3, 1 - 1e-5] : [];
        var points = Enumerable.Range(0, intervals).Select(i => (double)i / intervals).Concat(nearEnds)
            .Select(share => range.Lower + (range.Upper - range.Lower) * share)
            .Append(range.Upper)
            .Concat(extraPoints.Where(at => at > range.Lower && at < range.Upper))
            .Distinct().Order()
            .Select(at => (At: at, Price: priceAt(at)))
            .Where(point => !double.IsNaN(point.Price))
            .ToList();

        for (int i = 1, count = points.Count; i < count - 1; i++)
        {
            double rise = points[i].Price - points[i - 1].Price;
            double fall = points[i].Price - points[i + 1].Price;
            if (rise * fall > 0 && Math.Abs(rise + fall) > 1e-12 * points[i].Price)
            {
                points.Add(Turn(priceAt, points[i - 1].At, points[i], points[i + 1].At, Math.Sign(rise)));
            }
        }

        return [.. points.Distinct().Order()];
    }

    /// <summary>Golden-section search from a known inner point, which a jump in the price cannot lead astray.</summary>
    private static (double At, double Price) Turn(
        Func<double, double> priceAt, double lower, (double At, double Price) best, double upper, int sign)
    {
        while (upper - lower > 1e-6)
        {
            var at = best.At + GoldenSection * (upper - best.At > best.At - lower ? upper - best.At : lower - best.At);
            var price = priceAt(at);
            if (sign * (price - best.Price) > 0)
            {
                (lower, upper) = at > best.At ? (best.At, upper) : (lower, best.At);
                best = (at, price);
            }
            else
            {
                (lower, upper) = at > best.At ? (lower, at) : (at, upper);
            }
        }

        return best;
    }

    /// <summary>Null if the price jumps past the target. Misses are relative, so that tiny prices converge too.</summary>
    private static double? Root(Func<double, double> priceAt, double price, double lower, double upper, double tolerance)
    {
        Brent.TryFindRoot(
            at => priceAt(at) is var value && double.IsNaN(value) ? 0 : (value - price) / (value + Math.Abs(price)),
            lower,
            upper,
            1e-13,
            100,
            out var root);
        return Math.Abs(priceAt(root) - price) <= tolerance ? root : null;
    }
}
