namespace Pricing.Formulas;

/// <summary>A batch of Bachelier options, and which one thing is wanted of it.</summary>
internal readonly ref struct BachelierWork(BlackInputs inputs, Span<Status> statuses) : ITileWork
{
    /// <summary>A price may fall this far short of the intrinsic value, relative to the forward and strike, by rounding alone.</summary>
    private const double Rounding = 3e-16;

    private readonly BlackInputs inputs = inputs;
    private readonly Span<Status> statuses = statuses;

    public Span<double> Prices { get; init; }

    public Span<VanillaGreeks> Greeks { get; init; }

    public Span<double> Vols { get; init; }

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[Lanes.Tile];
        Span<double> gaps = stackalloc double[Lanes.Tile];
        Span<double> faults = stackalloc double[Lanes.Tile];
        var anyFault = Prepare<T>(start, types, gaps, faults[..count]);
        if (!Prices.IsEmpty)
        {
            Price<T>(start, gaps[..count]);
            InputRules.Report(anyFault, faults[..count], statuses.Slice(start, count), Prices[start..], double.NaN);
        }
        else if (!Greeks.IsEmpty)
        {
            Differentiate<T>(start, types, gaps[..count]);
            InputRules.Report(anyFault, faults[..count], statuses.Slice(start, count), Greeks[start..], VanillaGreeks.None);
        }
        else
        {
            Invert<T>(start, gaps[..count]);
            InputRules.Report(anyFault, faults[..count], statuses.Slice(start, count), Vols[start..], double.NaN);
        }
    }

    /// <summary>Why the first element has the status.</summary>
    public FaultException Explain(Status status) => status switch
    {
        Status.InvalidPrice => InputRules.Explain(status, "price", inputs.Given[0]),
        Status.PriceBelowIntrinsic
            when BlackFormula.Intrinsic<OneLane>((int)inputs.Types[0], inputs.Forwards[0], inputs.Strikes[0]).First is var intrinsic =>
            Require.Broken("price", inputs.Given[0], FormattableString.Invariant($"must be at least the intrinsic value {intrinsic}")),
        _ => inputs.Explain(status),
    };

    /// <summary>Writes a tile's types, how far each option is in the money, and its faults. Says whether there is any fault.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private bool Prepare<T>(int start, Span<double> types, Span<double> gaps, Span<double> faults)
        where T : unmanaged, ILanes<T>
    {
        InputRules.Widen(inputs.Types.Slice(start, faults.Length), types);
        T worst = 0;
        for (var i = 0; i < faults.Length; i += T.Count)
        {
            T forward = inputs.Forwards.At<T>(start + i);
            T strike = inputs.Strikes.At<T>(start + i);
            T given = inputs.Given.At<T>(start + i);
            T expiry = inputs.Expiries.At<T>(start + i);
            T gap = (forward - strike) * T.Fma(types.At<T>(i), -2, 1.0), fault;
            if (Vols.IsEmpty)
            {
                fault = InputRules.Rule(InputRules.IsNonNegative(given * T.Sqrt(expiry)), Status.InvalidVol, 0);
                fault = InputRules.Rule(InputRules.IsNonNegative(expiry), Status.InvalidExpiry, fault);
                fault = InputRules.Rule(InputRules.IsNonNegative(given), Status.InvalidVol, fault);
            }
            else
            {
                var least = T.Max(T.Fma(T.Abs(forward) + T.Abs(strike), -Rounding, gap), 0);
                fault = InputRules.Rule(given >= least, Status.PriceBelowIntrinsic, 0);
                fault = InputRules.Rule(InputRules.IsFinite(given), Status.InvalidPrice, fault);
                fault = InputRules.Rule(InputRules.IsPositive(expiry), Status.InvalidExpiry, fault);
            }

            fault = InputRules.Rule(InputRules.IsFinite(strike), Status.InvalidStrike, fault);
            fault = InputRules.Rule(InputRules.IsFinite(forward), Status.InvalidForward, fault);
            fault = InputRules.Rule(InputRules.IsType(types.At<T>(i)), Status.InvalidType, fault);
            gaps.Set(i, gap);
            faults.Set(i, fault);
            worst = T.Max(worst, fault);
        }

        return T.Any(worst > 0);
    }

    [MethodImpl(AggressiveInlining)]
    private T TotalVol<T>(int index)
        where T : unmanaged, ILanes<T> => inputs.Given.At<T>(index) * T.Sqrt(inputs.Expiries.At<T>(index));

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Price<T>(int start, ReadOnlySpan<double> gaps)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < gaps.Length; i += T.Count)
        {
            Prices.Set(start + i, T.Max(gaps.At<T>(i), 0) + BachelierFormula.TimeValue(gaps.At<T>(i), TotalVol<T>(start + i)));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Differentiate<T>(int start, ReadOnlySpan<double> types, ReadOnlySpan<double> gaps)
        where T : unmanaged, ILanes<T>
    {
        Span<double> deltas = stackalloc double[Lanes.Tile];
        Span<double> densities = stackalloc double[Lanes.Tile];
        for (var i = 0; i < gaps.Length; i += T.Count)
        {
            var d = BachelierFormula.Distance(gaps.At<T>(i), TotalVol<T>(start + i)) | (gaps.At<T>(i) & -0.0);
            densities.Set(i, Gaussian.Density(d));
            deltas.Set(i, Gaussian.Cdf(d, densities.At<T>(i)) * T.Fma(types.At<T>(i), -2, 1.0));
        }

        for (var i = 0; i < gaps.Length; i++)
        {
            var density = densities[i];
            var vol = inputs.Given[start + i];
            var root = Math.Sqrt(inputs.Expiries[start + i]);
            Greeks[start + i] = density == 0
                ? new(deltas[i], 0, 0, 0)
                : new(deltas[i], density / (vol * root), density * root, vol == 0 ? 0 : -density * vol / (2 * root));
        }
    }

    /// <summary>Three third-order steps take the guess to full precision.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Invert<T>(int start, ReadOnlySpan<double> gaps)
        where T : unmanaged, ILanes<T>
    {
        Span<double> timeValues = stackalloc double[Lanes.Tile];
        var vols = Vols[start..];
        for (var i = 0; i < gaps.Length; i += T.Count)
        {
            timeValues.Set(i, T.Max(inputs.Given.At<T>(start + i) - T.Max(gaps.At<T>(i), 0), 1e-307));
            vols.Set(i, BachelierFormula.Guess(gaps.At<T>(i), timeValues.At<T>(i)));
        }

        for (var step = 0; step < 3; step++)
        {
            for (var i = 0; i < gaps.Length; i += T.Count)
            {
                vols.Set(i, BachelierFormula.Improve(gaps.At<T>(i), timeValues.At<T>(i), vols.At<T>(i)));
            }
        }

        for (var i = 0; i < gaps.Length; i += T.Count)
        {
            vols.Set(i, (timeValues.At<T>(i) > 1e-307) & (vols.At<T>(i) / T.Sqrt(inputs.Expiries.At<T>(start + i))));
        }
    }
}
