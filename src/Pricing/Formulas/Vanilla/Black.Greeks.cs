using Pricing.Formulas;

namespace Pricing;

public static partial class Black
{
    /// <summary>The option's delta, gamma, vega and theta.</summary>
    /// <inheritdoc cref="Price" path="/param|/exception"/>
    public static VanillaGreeks Greeks(OptionType type, double forward, double strike, double vol, double expiry)
    {
        var greeks = VanillaGreeks.None;
        var status = Status.Ok;
        var inputs = new BlackInputs(new(in type), new(in forward), new(in strike), new(in vol), new(in expiry));
        new GreeksWork(inputs, new(ref greeks), new(ref status)).Run<OneLane>(0, 1);
        return status == Status.Ok ? greeks : throw inputs.Explain(status);
    }

    /// <summary>Writes the Greeks of a batch, and a status for each.</summary>
    /// <inheritdoc cref="PriceInto" path="/returns|/exception"/>
    public static int GreeksInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> vols,
        ReadOnlySpan<double> expiries,
        Span<VanillaGreeks> destination,
        Span<Status> statuses)
    {
        var inputs = BlackInputs.Checked(types, forwards, strikes, vols, expiries, [], destination.Length, statuses);
        Lanes.Run(new GreeksWork(inputs, destination, statuses), destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <summary>The Greeks of a batch, with an error in place of each bad element's.</summary>
    /// <inheritdoc cref="PriceAll" path="/exception"/>
    public static Result<VanillaGreeks>[] GreeksAll(
        OptionType[] types, double[] forwards, double[] strikes, double[] vols, double[] expiries) =>
        Result.Collect(
            types.Length,
            (greeks, statuses) => GreeksInto(types, forwards, strikes, vols, expiries, greeks, statuses),
            i => Greeks(types[i], forwards[i], strikes[i], vols[i], expiries[i]));

    internal readonly ref struct GreeksWork(BlackInputs inputs, Span<VanillaGreeks> greeks, Span<Status> statuses) : ITileWork
    {
        private readonly BlackInputs inputs = inputs;
        private readonly Span<VanillaGreeks> greeks = greeks;
        private readonly Span<Status> statuses = statuses;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> types = stackalloc double[Lanes.Tile];
            Span<double> totalVols = stackalloc double[Lanes.Tile];
            Span<double> faults = stackalloc double[Lanes.Tile];
            Span<double> deltas = stackalloc double[Lanes.Tile];
            Span<double> densities = stackalloc double[Lanes.Tile];
            var anyFault = inputs.Prepare<T>(start, types, totalVols, faults[..count]);
            BlackFormula.Deltas<T>(types, inputs.Forwards[start..], inputs.Strikes[start..], totalVols, deltas[..count], densities);
            for (var i = 0; i < count; i++)
            {
                double forward = inputs.Forwards[start + i];
                double vol = inputs.Given[start + i];
                double root = Math.Sqrt(inputs.Expiries[start + i]);
                var density = densities[i];
                greeks[start + i] = density == 0
                    ? new(deltas[i], 0, 0, 0)
                    : new(
                        deltas[i],
                        density / (forward * totalVols[i]),
                        forward * density * root,
                        vol == 0 ? 0 : -forward * density * vol / (2 * root));
            }

            InputRules.Report(anyFault, faults[..count], statuses.Slice(start, count), greeks[start..], VanillaGreeks.None);
        }
    }
}
