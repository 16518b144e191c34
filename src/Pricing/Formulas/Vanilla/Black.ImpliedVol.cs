using Pricing.Formulas;

namespace Pricing;

public static partial class Black
{
    /// <summary>The vol at which the option has the price. The intrinsic value has vol 0.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="forward">The forward, positive.</param>
    /// <param name="strike">The strike, positive.</param>
    /// <param name="price">The undiscounted price: at least the intrinsic value, and below the forward (call) or strike (put).</param>
    /// <param name="expiry">The time to expiry in years, positive.</param>
    /// <exception cref="ArgumentException">An argument breaks its rule.</exception>
    public static double ImpliedVol(OptionType type, double forward, double strike, double price, double expiry)
    {
        var status = Invert(type, forward, strike, price, expiry, out var vol);
        return status == Status.Ok ? vol : throw ExplainInversion(status, type, forward, strike, price, expiry);
    }

    /// <summary><see cref="ImpliedVol"/>, returning false where that throws.</summary>
    public static bool TryImpliedVol(OptionType type, double forward, double strike, double price, double expiry, out double vol) =>
        Invert(type, forward, strike, price, expiry, out vol) == Status.Ok;

    /// <summary>Writes the implied vols of a batch, and a status for each.</summary>
    /// <inheritdoc cref="PriceInto" path="/returns|/exception"/>
    public static int ImpliedVolInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses)
    {
        var inputs = BlackInputs.Checked(types, forwards, strikes, prices, expiries, destination, destination.Length, statuses);
        Lanes.Run(new ImpliedVolWork(inputs, destination, statuses), destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <summary>The implied vols of a batch, with an error in place of each bad element's.</summary>
    /// <inheritdoc cref="PriceAll" path="/exception"/>
    public static Result<double>[] ImpliedVolAll(
        OptionType[] types, double[] forwards, double[] strikes, double[] prices, double[] expiries) =>
        Result.Collect(
            types.Length,
            (vols, statuses) => ImpliedVolInto(types, forwards, strikes, prices, expiries, vols, statuses),
            i => ImpliedVol(types[i], forwards[i], strikes[i], prices[i], expiries[i]));

    private static Status Invert(OptionType type, double forward, double strike, double price, double expiry, out double vol)
    {
        (vol, var status) = (0, Status.Ok);
        var inputs = new BlackInputs(new(in type), new(in forward), new(in strike), new(in price), new(in expiry));
        new ImpliedVolWork(inputs, new(ref vol), new(ref status)).Run<OneLane>(0, 1);
        return status;
    }

    private static FaultException ExplainInversion(
        Status status, OptionType type, double forward, double strike, double price, double expiry) => status switch
        {
            Status.InvalidPrice => InputRules.Explain(status, nameof(price), price),
            Status.PriceBelowIntrinsic => Require.Broken(
                nameof(price),
                price,
                FormattableString.Invariant($"must be at least the intrinsic value {BlackFormula.Price(type, forward, strike, 0)}")),
            Status.PriceAboveMaximum => Require.Broken(
                nameof(price),
                price,
                FormattableString.Invariant($"must be below {(type == OptionType.Call ? forward : strike)}, the value at infinite vol")),
            _ => new BlackInputs([type], [forward], [strike], [], [expiry]).Explain(status),
        };

    internal readonly ref struct ImpliedVolWork(BlackInputs inputs, Span<double> vols, Span<Status> statuses) : ITileWork
    {
        /// <summary>A price may fall this far short of the intrinsic value, relative to the forward, by rounding alone.</summary>
        private const double Rounding = 5e-16;

        private readonly BlackInputs inputs = inputs;
        private readonly Span<double> vols = vols;
        private readonly Span<Status> statuses = statuses;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> shares = stackalloc double[Lanes.Tile];
            Span<double> rests = stackalloc double[Lanes.Tile];
            Span<double> faults = stackalloc double[Lanes.Tile];
            var answers = vols.Slice(start, count);
            var anyFault = Prepare<T>(start, shares, rests, faults[..count]);
            BlackInversion.TotalVols<T>(inputs.Forwards[start..], inputs.Strikes[start..], shares, rests, answers);
            for (var i = 0; i < count; i += T.Count)
            {
                answers.Set(i, (shares.At<T>(i) > 0) & (answers.At<T>(i) / T.Sqrt(inputs.Expiries.At<T>(start + i))));
            }

            InputRules.Report(anyFault, faults[..count], statuses.Slice(start, count), answers, double.NaN);
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        private bool Prepare<T>(int start, Span<double> shares, Span<double> rests, Span<double> faults)
            where T : unmanaged, ILanes<T>
        {
            Span<double> wideTypes = stackalloc double[Lanes.Tile];
            InputRules.Widen(inputs.Types.Slice(start, faults.Length), wideTypes);
            T worst = 0;
            for (var i = 0; i < faults.Length; i += T.Count)
            {
                T type = wideTypes.At<T>(i);
                T forward = inputs.Forwards.At<T>(start + i);
                T strike = inputs.Strikes.At<T>(start + i);
                T price = inputs.Given.At<T>(start + i);
                T intrinsic = BlackFormula.Intrinsic(type, forward, strike);
                T ceiling = T.Select(type > 0, strike, forward);
                T timeValue = price - intrinsic, smaller = T.Min(forward, strike);
                shares.Set(i, T.Max(timeValue / smaller, (timeValue > 0) & double.Epsilon));
                rests.Set(i, (ceiling - price) / smaller);

                T fault = InputRules.Rule(price < ceiling, Status.PriceAboveMaximum, 0);
                fault = InputRules.Rule(timeValue >= ((intrinsic > 0) & (ceiling * -Rounding)), Status.PriceBelowIntrinsic, fault);
                fault = InputRules.Rule(InputRules.IsFinite(price), Status.InvalidPrice, fault);
                fault = InputRules.Rule(InputRules.IsPositive(inputs.Expiries.At<T>(start + i)), Status.InvalidExpiry, fault);
                fault = InputRules.Rule(InputRules.IsPositive(strike), Status.InvalidStrike, fault);
                fault = InputRules.Rule(InputRules.IsPositive(forward), Status.InvalidForward, fault);
                fault = InputRules.Rule(InputRules.IsType(type), Status.InvalidType, fault);
                faults.Set(i, fault);
                worst = T.Max(worst, fault);
            }

            return T.Any(worst > 0);
        }
    }
}
