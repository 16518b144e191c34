namespace Pricing.Formulas;

/// <summary>The columns that a batch of vanilla options reads. Each is given its vol, or its price if the vol is sought.</summary>
internal readonly ref struct BlackInputs(
    ReadOnlySpan<OptionType> types,
    ReadOnlySpan<double> forwards,
    ReadOnlySpan<double> strikes,
    ReadOnlySpan<double> given,
    ReadOnlySpan<double> expiries)
{
    public readonly ReadOnlySpan<OptionType> Types = types;
    public readonly ReadOnlySpan<double> Forwards = forwards;
    public readonly ReadOnlySpan<double> Strikes = strikes;
    public readonly ReadOnlySpan<double> Given = given;
    public readonly ReadOnlySpan<double> Expiries = expiries;

    /// <summary>The columns, once all have the length and none overlaps what is <c>written</c>.</summary>
    public static BlackInputs Checked(
        ReadOnlySpan<OptionType> types, ReadOnlySpan<double> forwards, ReadOnlySpan<double> strikes, ReadOnlySpan<double> given,
        ReadOnlySpan<double> expiries,
        ReadOnlySpan<double> written, int length, ReadOnlySpan<Status> statuses,
        [CallerArgumentExpression(nameof(given))] string givenName = "")
    {
        Require.Length(types.Length, length, nameof(types));
        Require.Length(statuses.Length, length, nameof(statuses));
        Check(forwards, written, nameof(forwards));
        Check(strikes, written, nameof(strikes));
        Check(given, written, givenName);
        Check(expiries, written, nameof(expiries));
        return new(types, forwards, strikes, given, expiries);

        void Check(ReadOnlySpan<double> column, ReadOnlySpan<double> destination, string name)
        {
            Require.Length(column.Length, length, name);
            if (!destination.IsEmpty)
            {
                Require.Column(column, destination, name);
            }
        }
    }

    /// <summary>Writes a tile's types, total vols and faults, and says whether there is any fault.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public bool Prepare<T>(int start, Span<double> wideTypes, Span<double> totalVols, Span<double> faults)
        where T : unmanaged, ILanes<T>
    {
        InputRules.Widen(Types.Slice(start, faults.Length), wideTypes);
        T worst = 0;
        for (var i = 0; i < faults.Length; i += T.Count)
        {
            T vol = Given.At<T>(start + i), expiry = Expiries.At<T>(start + i);
            T fault = InputRules.Rule(InputRules.IsNonNegative(expiry), Status.InvalidExpiry, 0);
            fault = InputRules.Rule(InputRules.IsNonNegative(vol), Status.InvalidVol, fault);
            fault = InputRules.Rule(InputRules.IsFinite(Strikes.At<T>(start + i)), Status.InvalidStrike, fault);
            fault = InputRules.Rule(InputRules.IsPositive(Forwards.At<T>(start + i)), Status.InvalidForward, fault);
            fault = InputRules.Rule(InputRules.IsType(wideTypes.At<T>(i)), Status.InvalidType, fault);
            faults.Set(i, fault);
            totalVols.Set(i, vol * T.Sqrt(expiry));
            worst = T.Max(worst, fault);
        }

        return T.Any(worst > 0);
    }

    /// <summary>Why the first element has the status.</summary>
    public FaultException Explain(Status status) => status switch
    {
        Status.InvalidType => InputRules.Explain(status, "type", (int)Types[0]),
        Status.InvalidForward => InputRules.Explain(status, "forward", Forwards[0]),
        Status.InvalidStrike => InputRules.Explain(status, "strike", Strikes[0]),
        Status.InvalidVol => InputRules.Explain(status, "vol", Given[0]),
        _ => InputRules.Explain(status, "expiry", Expiries[0]),
    };
}
