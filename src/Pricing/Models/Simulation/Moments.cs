namespace Pricing.Models;

/// <summary>
/// The running means and co-moments of some control variates, each with a true mean of zero, and of a payoff, which
/// comes last. A sample is an antithetic pair.
/// </summary>
internal sealed class Moments(int controls)
{
    /// <summary>A regression on fewer samples than this for each coefficient adds more noise than it removes.</summary>
    private const int SamplesPerCoefficient = 20;

    /// <summary>Controls are of order one, so one that varies less than this is rounding error.</summary>
    private const double Constant = 1e-24;

    private const double MostLeverage = 0.1;

    /// <summary>
    /// Payoffs, and what the controls leave of them, have long tails. A small sample that misses the tail is wrong and looks steady,
    /// so its variance is raised by this number over the samples. On Heston options up to two standard deviations out, about one
    /// estimate in a hundred from 256 paths is then beyond three standard errors.
    /// </summary>
    private const double UnseenTail = 200;

    private readonly int size = controls + 1;
    private readonly double[] means = new double[controls + 1];
    private readonly double[] products = new double[(controls + 1) * (controls + 1)];

    public long Count { get; private set; }

    /// <summary>
    /// Whether a control's sample mean is wrong by more than 1% and than its own standard deviation. Then the mean rests
    /// on paths too rare to have been drawn, and neither an estimate nor its standard error can be believed.
    /// </summary>
    public bool MissesTails =>
        IsRegressed && Enumerable.Range(0, size - 1).Any(i => means[i] * means[i] > 1e-4 + (products[(i * size) + i] / Count));

    public IReadOnlyList<double> Means => means;

    /// <summary>The sums of products of deviations from those means, row by row.</summary>
    public IReadOnlyList<double> Products => products;

    private bool IsRegressed => Count >= SamplesPerCoefficient * size;

    /// <summary>Adds the first <paramref name="pairs"/> pairs of a tile for each control, and then one for the payoff.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> tiles, int pairs, Span<double> scratch)
    {
        var tileMeans = scratch.Slice(size * Draws.Pairs, size);
        for (var row = 0; row < size; row++)
        {
            var centred = scratch.Slice(row * Draws.Pairs, Draws.Pairs);
            tileMeans[row] = Centre(tiles.Slice(row * Lanes.Tile, 2 * pairs), centred);
            for (var column = 0; column <= row; column++)
            {
                products[(row * size) + column] += Sums.Dot(centred, scratch.Slice(column * Draws.Pairs, Draws.Pairs));
            }
        }

        MoveMeans(tileMeans, pairs);
    }

    /// <summary>Whether a control's sample mean, which should be zero, is beyond some standard errors. A small sample never is.</summary>
    public bool IsBeyond(int control, double standardErrors, out double mean)
    {
        mean = means[control];
        return IsRegressed && mean * mean > Constant + standardErrors * standardErrors * products[control * size + control] / Count / Count;
    }

    /// <summary>The doubles of scratch that a tile needs.</summary>
    public static int Room(int controls) => (controls + 1) * (Draws.Pairs + 1);

    public static Moments Of(long count, double[] means, double[] products)
    {
        Require.Positive(means.Length, "the number of means");
        Require.Length(products.Length, means.Length * means.Length, nameof(products));
        var moments = new Moments(means.Length - 1) { Count = count };
        means.CopyTo(moments.means, 0);
        products.CopyTo(moments.products, 0);
        return moments;
    }

    public static Moments Merge(IReadOnlyList<Moments> parts)
    {
        var total = new Moments(parts[0].size - 1);
        foreach (var part in parts)
        {
            total.products.AsSpan().AddMultiple(1, part.products);
            total.MoveMeans(part.means, part.Count);
        }

        return total;
    }

    /// <summary>The least-squares line of the payoff on the controls, read where they are zero, and its standard error.</summary>
    public (double Mean, double StandardError) Regress() =>
        Regress([.. Enumerable.Range(0, size - 1).Where(i => IsRegressed && products[(i * size) + i] > Constant * Count), size - 1]);

    private (double Mean, double StandardError) Regress(int[] kept)
    {
        var last = kept.Length - 1;
        var lower = SemidefiniteCholesky.Factor(kept.Length, (i, j) => products[(kept[i] * size) + kept[j]]);

        // Forward substitution. Its last row, left unscaled, is the payoff's mean less what the controls' errors explain.
        var errors = Array.ConvertAll(kept, i => means[i]);
        var leverage = 1.0 / Count;
        for (var i = 0; i < last; i++)
        {
            var pivot = lower[(i * kept.Length) + i];
            var scaled = pivot > 0 ? errors[i] / pivot : 0;
            leverage += scaled * scaled;
            for (var j = i + 1; j <= last; j++)
            {
                errors[j] -= lower[(j * kept.Length) + i] * scaled;
            }
        }

        // A line that only a few paths support must not be read far beyond them.
        if (last > 0 && leverage > MostLeverage)
        {
            return Regress([size - 1]);
        }

        return (errors[last], lower[^1] * Math.Sqrt(leverage * (1 + UnseenTail / Count) / (Count - kept.Length)));
    }

    /// <summary>Writes each pair's average less their mean, which it returns, and zeros after them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double Centre(ReadOnlySpan<double> paths, Span<double> centred)
    {
        var (pairs, sum) = (paths.Length / 2, 0.0);
        for (var i = 0; i < pairs; i++)
        {
            sum += centred[i] = (paths[2 * i] + paths[(2 * i) + 1]) / 2;
        }

        var mean = sum / pairs;
        for (var i = 0; i < centred.Length; i++)
        {
            centred[i] = i < pairs ? centred[i] - mean : 0;
        }

        return mean;
    }

    /// <summary>Joins a group whose own co-moments are already added (Chan, Golub and LeVeque 1979).</summary>
    private void MoveMeans(ReadOnlySpan<double> otherMeans, long otherCount)
    {
        var share = otherCount / (double)(Count + otherCount);
        for (var row = size - 1; row >= 0; row--)
        {
            var gap = otherMeans[row] - means[row];
            for (var column = 0; column <= row; column++)
            {
                products[(row * size) + column] += gap * (otherMeans[column] - means[column]) * Count * share;
            }

            means[row] += gap * share;
        }

        Count += otherCount;
    }
}
