namespace Pricing;

/// <summary>Writes the payoff of each of a block of paths. It is called from several threads at once.</summary>
/// <param name="paths">The block, valid only during the call.</param>
/// <param name="payoffs">An element for each path, cleared.</param>
public delegate void PathPayoff(Paths paths, Span<double> payoffs);

/// <summary>A block of full paths. Each span runs across the paths, and paths 2k and 2k + 1 are an antithetic pair.</summary>
public readonly ref struct Paths
{
    internal const int ForwardRow = 0, VarianceRow = 1;

    private readonly Span<double> rows;

    internal Paths(Span<double> rows, int legs, int steps, int count)
    {
        this.rows = rows;
        Legs = legs;
        Steps = steps;
        Count = count;
    }

    /// <summary>The number of paths.</summary>
    public int Count { get; }

    /// <summary>The number of assets.</summary>
    public int Legs { get; }

    /// <summary>The number of equal time steps. Step 0 is today, and this step is the expiry.</summary>
    public int Steps { get; }

    /// <summary>One leg's forward after <paramref name="step"/> steps, on each path.</summary>
    public ReadOnlySpan<double> Forwards(int leg, int step) => Row(leg, step, ForwardRow);

    /// <summary>One leg's variance v after <paramref name="step"/> steps, on each path. The leg's vol is its scale times √v.</summary>
    public ReadOnlySpan<double> Variances(int leg, int step) => Row(leg, step, VarianceRow);

    internal static long Length(int legs, int steps, int count) => 2L * legs * (steps + 1) * count;

    internal Span<double> Row(int leg, int step, int quantity)
    {
        Require.Within(leg, 0, Legs - 1);
        Require.Within(step, 0, Steps);
        return rows.Slice(((((step * Legs) + leg) * 2) + quantity) * Count, Count);
    }
}
