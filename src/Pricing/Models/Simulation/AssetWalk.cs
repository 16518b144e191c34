namespace Pricing.Models;

/// <summary>Takes a tile of full paths through time, by adding each leg's own noise to a <see cref="VarianceWalk{T}"/>.</summary>
internal readonly ref struct AssetWalk<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PathPlan plan;
    private readonly Draws draws;
    private readonly VarianceWalk<T> variance;
    private readonly Span<double> stores, noises;

    public AssetWalk(PathPlan plan, Scheme scheme, Draws draws, Span<double> room)
    {
        this.plan = plan;
        this.draws = draws;
        stores = room[..(plan.Legs * Draws.Room)];
        noises = room.Slice(stores.Length, plan.Legs * Lanes.Tile);
        variance = new(plan, scheme, draws, room[(stores.Length + noises.Length)..]);
    }

    public LegState this[int leg] => variance[leg];

    public static int Room(PathPlan plan) => (plan.Legs * (Draws.Room + Lanes.Tile)) + VarianceWalk<T>.Room(plan);

    /// <summary>
    /// Writes the first <paramref name="count"/> paths of a tile into <paramref name="paths"/>, from the path <paramref name="offset"/> on.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Record(
        PathPlan plan, Scheme scheme, Draws draws, ReadOnlySpan<double> forwards, Span<double> room, Paths paths, int offset, int count)
    {
        var walk = new AssetWalk<T>(plan, scheme, draws, room);
        var levels = Lanes.Aligned(stackalloc double[Lanes.Tile + Lanes.AlignmentRoom]);
        for (var step = 0; step <= plan.Steps; step++)
        {
            if (step > 0)
            {
                walk.Advance(step - 1);
            }

            for (var leg = 0; leg < plan.Legs; leg++)
            {
                walk.LevelsInto(leg, forwards[leg], levels);
                levels[..count].CopyTo(paths.Row(leg, step, Paths.ForwardRow)[offset..]);
                walk[leg].Variance[..count].CopyTo(paths.Row(leg, step, Paths.VarianceRow)[offset..]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Advance(int step)
    {
        variance.Advance(step, plan.AllLegs);
        var mixed = Lanes.Aligned(stackalloc double[Draws.Pairs + Lanes.AlignmentRoom])[..Draws.Pairs];
        for (var leg = 0; leg < plan.Legs; leg++)
        {
            var weights = plan.Mixing(leg);
            mixed.Clear();
            mixed.AddMultiple(weights[leg], draws.Next<T>(Draws.LegStream(leg), step, stores[(leg * Draws.Room)..]));
            for (var earlier = 0; earlier < leg; earlier++)
            {
                mixed.AddMultiple(weights[earlier], Draws.Stored(step, stores[(earlier * Draws.Room)..]));
            }

            Draws.Mirror(mixed, noises.Tile(leg));
            AddNoise(this[leg], noises.Tile(leg), plan.Model.Legs[leg].Scale, plan.OwnCorrelation(leg, leg));
        }
    }

    /// <summary>Adds the standard normal draw that moved the leg in the last step.</summary>
    public void AddShocks(int leg, double factor, Span<double> sum)
    {
        sum.AddMultiple(factor, noises.Tile(leg));
        sum.AddMultiple(factor * Math.Sqrt(plan.Scheme.Explained) * plan.Model.Legs[leg].VolCorrelation, variance.Shocks);
    }

    [MethodImpl(AggressiveOptimization)]
    public void LevelsInto(int leg, double forward, Span<double> levels)
    {
        ReadOnlySpan<double> logGain = this[leg].LogGain;
        ReadOnlySpan<double> norm = this[leg].Norm;
        T start = forward;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            levels.Set(i, Elementary.Exp(logGain.At<T>(i)) * (T.Sqrt(norm.At<T>(i)) * start));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddNoise(LegState leg, ReadOnlySpan<double> noise, double scale, double noiseVariance)
    {
        Span<double> integral = leg.Integral, logGain = leg.LogGain;
        T size = scale, drift = -0.5 * noiseVariance;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            var vol = T.Sqrt(integral.At<T>(i)) * size;
            logGain.Set(i, T.Fma(vol, T.Fma(vol, drift, noise.At<T>(i)), logGain.At<T>(i)));
        }
    }
}
