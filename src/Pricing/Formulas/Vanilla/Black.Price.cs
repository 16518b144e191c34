using Pricing.Formulas;

namespace Pricing;

/// <summary>
/// Black's (1976) formula for a European option on a lognormal forward, undiscounted. Each operation has a scalar form,
/// an <c>Into</c> form on spans that allocates nothing, and an <c>All</c> form on arrays. All three give the same bits.
/// </summary>
public static partial class Black
{
    /// <summary>The option's price.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="forward">The forward, positive.</param>
    /// <param name="strike">The strike, of any sign.</param>
    /// <param name="vol">The yearly vol, as a decimal.</param>
    /// <param name="expiry">The time to expiry, in years.</param>
    /// <exception cref="ArgumentException">An argument breaks its rule.</exception>
    public static double Price(OptionType type, double forward, double strike, double vol, double expiry)
    {
        var (price, status) = (0.0, Status.Ok);
        var inputs = new BlackInputs(new(in type), new(in forward), new(in strike), new(in vol), new(in expiry));
        new PriceWork(inputs, new(ref price), new(ref status)).Run<OneLane>(0, 1);
        return status == Status.Ok ? price : throw inputs.Explain(status);
    }

    /// <summary>Writes the prices of a batch, and a status for each.</summary>
    /// <returns>The number of elements whose status is not <see cref="Status.Ok"/>.</returns>
    /// <exception cref="ArgumentException">The spans differ in length, or an input overlaps the destination.</exception>
    public static int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> vols,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses)
    {
        var inputs = BlackInputs.Checked(types, forwards, strikes, vols, expiries, destination, destination.Length, statuses);
        Lanes.Run(new PriceWork(inputs, destination, statuses), destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <summary>The prices of a batch, with an error in place of each bad element's.</summary>
    /// <exception cref="ArgumentException">The arrays differ in length.</exception>
    public static Result<double>[] PriceAll(OptionType[] types, double[] forwards, double[] strikes, double[] vols, double[] expiries) =>
        Result.Collect(
            types.Length,
            (prices, statuses) => PriceInto(types, forwards, strikes, vols, expiries, prices, statuses),
            i => Price(types[i], forwards[i], strikes[i], vols[i], expiries[i]));

    internal readonly ref struct PriceWork(BlackInputs inputs, Span<double> prices, Span<Status> statuses) : ITileWork
    {
        private readonly BlackInputs inputs = inputs;
        private readonly Span<double> prices = prices;
        private readonly Span<Status> statuses = statuses;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> types = stackalloc double[Lanes.Tile];
            Span<double> totalVols = stackalloc double[Lanes.Tile];
            Span<double> faults = stackalloc double[Lanes.Tile];
            var anyFault = inputs.Prepare<T>(start, types, totalVols, faults[..count]);
            BlackFormula.Prices<T>(types, inputs.Forwards[start..], inputs.Strikes[start..], totalVols, prices.Slice(start, count));
            InputRules.Report(anyFault, faults[..count], statuses.Slice(start, count), prices[start..], double.NaN);
        }
    }
}
