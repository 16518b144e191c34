using System.Buffers;
using Pricing.Formulas.Baskets;
using Pricing.Models;

namespace Pricing;

/// <summary>
/// A definite set of paths of a <see cref="Pricing.Model"/> up to one expiry. They are drawn afresh on each call and never
/// stored. The seed fixes them and every estimate, whatever the number of threads or the vector width.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Simulation
{
    private readonly PathPlan plan;
    private readonly PathRange range;

    /// <summary>Describes the paths. Nothing is drawn yet.</summary>
    /// <param name="model">The model to simulate.</param>
    /// <param name="expiry">Where the paths end, in years.</param>
    /// <param name="paths">From 4 to <see cref="MaxPaths"/>. An antithetic pair counts as two, so an odd number is rounded up.</param>
    /// <param name="seed">Any number.</param>
    /// <param name="steps">
    /// Up to <see cref="MaxSteps"/> equal time steps, or 0 for the default (see <see cref="HasEnoughSteps"/> and
    /// <see cref="IsExtrapolated"/>).
    /// </param>
    public Simulation(Model model, double expiry, long paths = 100_000, long seed = 1, int steps = 0)
        : this(model, expiry, paths, seed, steps, extrapolates: steps == 0)
    {
    }

    /// <summary>To extrapolate on given steps, they must be <see cref="Extrapolation.Whole"/>.</summary>
    internal Simulation(Model model, double expiry, long paths, long seed, int steps, bool extrapolates)
    {
        Require.NonNegative(expiry);
        Require.Within(paths, MinPaths, MaxPaths);
        Require.Within(steps, 0, MaxSteps);
        foreach (var leg in Enumerable.Range(0, model.Legs.Count))
        {
            Require.Within(model.MeanVariance(leg, expiry), 0, 1e100, "a leg's mean total variance");
        }

        plan = new(model, expiry, steps > 0 ? steps : StepCount.Default(model, expiry, paths), extrapolates);
        range = new(seed, 0, paths + (paths % 2));
        Threads = Environment.ProcessorCount;
    }

    private Simulation(PathPlan plan, PathRange range, int threads)
    {
        this.plan = plan;
        this.range = range;
        Threads = threads;
    }

    /// <summary>The most paths in one simulation.</summary>
    public static long MaxPaths => 10_000_000_000;

    /// <summary>The most time steps.</summary>
    public static int MaxSteps => 20_000;

    /// <summary>The model that is simulated.</summary>
    public Model Model => plan.Model;

    /// <summary>Where the paths end, in years.</summary>
    public double Expiry => plan.Expiry;

    /// <summary>The number of paths.</summary>
    public long PathCount => range.Count;

    /// <summary>What fixes the draws.</summary>
    public long Seed => range.Seed;

    /// <summary>The number of equal time steps.</summary>
    public int Steps => plan.Steps;

    /// <summary>
    /// Whether the steps should keep the scheme's bias below the standard error. The default takes as many as that
    /// needs, but at most 5,000, or 2,000 for rough Bergomi. For a process of your own it takes 250, and this is false, since the bias is
    /// unknown.
    /// </summary>
    public bool HasEnoughSteps => Steps >= StepCount.Needed(Model, Expiry, PathCount, IsExtrapolated);

    /// <summary>
    /// Whether estimates are extrapolated to a step of zero, as they are for rough Bergomi unless the steps are given. Each path is then
    /// paid twice, once with a coarser variance. <see cref="PathsInto"/> gives the finer paths alone, which keep their bias.
    /// </summary>
    public bool IsExtrapolated => plan.Extrapolation is not null;

    /// <summary>The most threads that an estimate uses. The default is one for each core.</summary>
    public int Threads { get; }

    /// <summary>The number of the first path, which is 0 unless this is a slice.</summary>
    internal long FirstPath => range.First;

    /// <summary>Two pairs are the fewest that have a standard error.</summary>
    private static int MinPaths => 4;

    /// <summary>The same paths on at most that many threads.</summary>
    public Simulation WithThreads(int threads) => new(plan, range, (int)Require.Within(threads, 1, int.MaxValue));

    /// <summary>Some of these paths, on the same steps. Estimates from separate slices <see cref="Estimate.Merge"/>.</summary>
    /// <param name="first">The first path's number, which is even.</param>
    /// <param name="count">The number of paths, which is even.</param>
    public Simulation Slice(long first, long count)
    {
        Require.Within(Even(count), MinPaths, PathCount - Start(first), nameof(count));
        return new(plan, range with { First = range.First + first, Count = count }, Threads);
    }

    /// <summary>Estimates an option's price.</summary>
    /// <param name="option">An option with this expiry and a weight for each leg.</param>
    /// <param name="forwards">Each leg's forward.</param>
    /// <param name="estimator">How the paths are used.</param>
    /// <param name="progress">Is told the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Estimate Price(
        SpreadOption option,
        IReadOnlyList<double> forwards,
        Estimator estimator = Estimator.Conditional,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        PriceAll([option], forwards, estimator, progress, cancellation)[0].OrThrow();

    /// <summary><see cref="Price"/> for many options, in one pass over the paths.</summary>
    public Result<Estimate>[] PriceAll(
        IEnumerable<SpreadOption> options,
        IReadOnlyList<double> forwards,
        Estimator estimator = Estimator.Conditional,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        Lanes.UseWide
            ? PriceAll<WideLanes>(options, forwards, estimator, progress, cancellation)
            : PriceAll<VectorLanes>(options, forwards, estimator, progress, cancellation);

    /// <summary>The doubles that <see cref="PathsInto"/> needs for that many paths.</summary>
    public int BufferLength(int count) =>
        (int)Require.Within(
            Paths.Length(plan.Legs, Steps, (int)Require.Within(count, 0, PathCount)), 0, Array.MaxLength, "the buffer's length");

    /// <summary>Draws full paths on the calling thread. It allocates nothing.</summary>
    /// <param name="forwards">Each leg's forward today.</param>
    /// <param name="first">The first path's number, which is even.</param>
    /// <param name="count">The number of paths. Multiples of 256 are the quickest.</param>
    /// <param name="buffer">At least <see cref="BufferLength"/> doubles, of which the result is a view.</param>
    public Paths PathsInto(ReadOnlySpan<double> forwards, long first, int count, Span<double> buffer) =>
        Lanes.UseWide ? PathsInto<WideLanes>(forwards, first, count, buffer) : PathsInto<VectorLanes>(forwards, first, count, buffer);

    /// <summary><see cref="PathsInto"/> as arrays: the forwards by path, then leg, then step.</summary>
    public double[][][] PathsAll(IReadOnlyList<double> forwards, long first, int count)
    {
        var paths = PathsInto([.. forwards], first, count, new double[BufferLength(count)]);
        double[][][] all = [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(plan.AllLegs, _ => new double[Steps + 1]))];
        foreach (var leg in plan.AllLegs)
        {
            for (var step = 0; step <= Steps; step++)
            {
                var levels = paths.Forwards(leg, step);
                for (var path = 0; path < count; path++)
                {
                    all[path][leg][step] = levels[path];
                }
            }
        }

        return all;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Wording.Record("Simulation", ("Model", Model), ("Expiry", Expiry), ("Steps", Steps), ("Seed", Seed), ("PathCount", PathCount));

    /// <inheritdoc/>
    public bool Equals(Simulation? other) => ReferenceEquals(this, other) || Identity.Equals(other?.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>The plan follows from these.</summary>
    private object Identity => (Model, Expiry, Steps, IsExtrapolated, range, Threads);

    /// <summary>Steps of the same length, extrapolated if the process needs it. The paths may run a few steps past this expiry.</summary>
    internal Simulation Extrapolated()
    {
        var steps = Extrapolation.Whole(Steps);
        return Model.Variance.NeedsExtrapolation
            ? new(new PathPlan(Model, Expiry * steps / Steps, steps, extrapolates: true), range, Threads)
            : this;
    }

    internal Result<Estimate>[] PriceAll<T>(
        IEnumerable<SpreadOption> options,
        IReadOnlyList<double> forwards,
        Estimator estimator,
        IProgress<double>? progress,
        CancellationToken cancellation)
        where T : unmanaged, ILanes<T>
    {
        Require.Defined(estimator);
        var given = options.ToArray();
        var trades = Array.ConvertAll(given, option => Result.Of(() => TradeOf(option, forwards, estimator)));
        ModelTrade[] good = [.. trades.Where(trade => trade.IsOk).Select(trade => trade.Value)];
        Sampler sampler = estimator == Estimator.Paper ? new ConstantVolSampler(plan, good) : new ConditionalSampler(plan, good);
        var moments = new Queue<Moments>(good.Length > 0 ? sampler.Run<T>(plan, range, Threads, progress, cancellation) : []);
        return [.. trades.Select((trade, i) => trade.IsOk
            ? Result.Of(
                () => new Estimate(moments.Dequeue(), Subject((given[i], estimator), forwards), [range], trade.Value.Call.Intrinsic))
            : new Result<Estimate>(trade.Fault))];
    }

    internal Paths PathsInto<T>(ReadOnlySpan<double> forwards, long first, int count, Span<double> buffer)
        where T : unmanaged, ILanes<T>
    {
        ModelTrade.CheckForwards(Model, forwards);
        Require.Within(count, 0, PathCount - Start(first));
        Require.Within(buffer.Length, BufferLength(count), int.MaxValue);
        var paths = new Paths(buffer, plan.Legs, Steps, count);
        var room = ArrayPool<double>.Shared.Rent(AssetWalk<T>.Room(plan) + Lanes.AlignmentRoom);
        for (var offset = 0; offset < count; offset += Lanes.Tile)
        {
            var draws = new Draws(range.Seed, (range.First + first + offset) / 2);
            AssetWalk<T>.Record(
                plan, plan.Scheme, draws, forwards, Lanes.Aligned(room), paths, offset, Math.Min(Lanes.Tile, count - offset));
        }

        ArrayPool<double>.Shared.Return(room);
        return paths;
    }

    private static long Even(long value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value % 2 == 0 ? value : throw Require.Broken(name, value, "must be even, since paths come in antithetic pairs");

    private long Start(long first) => (long)Require.Within(Even(first), 0, PathCount, nameof(first));

    private ModelTrade TradeOf(SpreadOption option, IReadOnlyList<double> forwards, Estimator estimator)
    {
        if (Math.Abs(option.Expiry - Expiry) > Surface.SameExpiry)
        {
            throw Require.Broken("the option's expiry", option.Expiry, FormattableString.Invariant($"must be the simulation's, {Expiry}"));
        }

        var trade = new ModelTrade(Model, option.WithExpiry(Expiry), forwards);
        return estimator == Estimator.Paper && trade.Legs.Length > ManyLegs.MostNested
            ? throw Require.Broken(
                "the number of legs",
                trade.Legs.Length,
                $"the paper's estimator takes at most {ManyLegs.MostNested}: use the conditional one")
            : trade;
    }

    private Subject Subject(object payoff, IReadOnlyList<double> forwards) =>
        new(Model, Expiry, Steps, IsExtrapolated, payoff, new([.. forwards]));
}
