using Pricing.Formulas.Baskets;

namespace Pricing.Formulas;

/// <summary>A formula for options on X − Y with a strike, at flat vols.</summary>
internal interface ISpreadFormula
{
    /// <summary>The rule on the strike beyond its being finite, or null if the option keeps it.</summary>
    static abstract string? StrikeRule(double forwardY, double strike);

    /// <summary>Restates a valid option for <see cref="LognormalPair"/>. The sign is −1 for a put.</summary>
    static abstract TwoLegs Restate(
        double sign, double forwardX, double forwardY, double strike, double totalVolX, double totalVolY, double correlation);
}

/// <summary>One such option, as it was given.</summary>
internal readonly record struct SpreadInputs(
    OptionType Type, double ForwardX, double ForwardY, double Strike, double VolX, double VolY, double Correlation, double Expiry);

/// <summary>The checks, and the scalar and span forms, that two-leg formulas with a strike share.</summary>
internal static class SpreadForms<TFormula>
    where TFormula : struct, ISpreadFormula
{
    [MethodImpl(AggressiveOptimization)]
    public static double Price(in SpreadInputs inputs)
    {
        var status = Check(inputs, out var option);
        return status == Status.Ok ? LognormalPair.Call(option) : throw Explain(status, inputs);
    }

    [MethodImpl(AggressiveOptimization)]
    public static int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> volsX,
        ReadOnlySpan<double> volsY,
        ReadOnlySpan<double> correlations,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses)
    {
        Require.Length(types.Length, destination.Length, nameof(types));
        Require.Length(statuses.Length, destination.Length, nameof(statuses));
        Require.Column(forwardsX, destination);
        Require.Column(forwardsY, destination);
        Require.Column(strikes, destination);
        Require.Column(volsX, destination);
        Require.Column(volsY, destination);
        Require.Column(correlations, destination);
        Require.Column(expiries, destination);

        var options = new PairColumns(stackalloc double[PairColumns.RoomFor(Lanes.Tile)]);
        for (var start = 0; start < destination.Length; start += Lanes.Tile)
        {
            var count = Math.Min(Lanes.Tile, destination.Length - start);
            for (int k = 0, i = start; k < count; k++, i++)
            {
                var inputs = new SpreadInputs(
                    types[i], forwardsX[i], forwardsY[i], strikes[i], volsX[i], volsY[i], correlations[i], expiries[i]);
                statuses[i] = Check(inputs, out var option);
                options.Set(k, option);
            }

            LognormalPair.Calls(options, destination.Slice(start, count));
        }

        var faults = InputRules.CountFaults(statuses);
        for (var i = 0; faults > 0 && i < destination.Length; i++)
        {
            destination[i] = statuses[i] == Status.Ok ? destination[i] : double.NaN;
        }

        return faults;
    }

    [MethodImpl(AggressiveInlining)]
    private static Status Check(in SpreadInputs inputs, out TwoLegs option)
    {
        var (type, forwardX, forwardY, strike, volX, volY, correlation, expiry) = inputs;
        var root = Math.Sqrt(expiry);
        var status = type is not (OptionType.Call or OptionType.Put) ? Status.InvalidType
            : !IsForward(forwardX) || !IsForward(forwardY) ? Status.InvalidForward
            : !(Math.Abs(strike) <= InputRules.Largest) || TFormula.StrikeRule(forwardY, strike) is not null ? Status.InvalidStrike
            : expiry is not (>= 0 and <= InputRules.Largest) ? Status.InvalidExpiry
            : !IsVol(volX, root) || !IsVol(volY, root) ? Status.InvalidVol
            : !(Math.Abs(correlation) <= 1) ? Status.InvalidCorrelation
            : Status.Ok;
        option = status == Status.Ok
            ? TFormula.Restate(1 - 2 * (int)type, forwardX, forwardY, strike, volX * root, volY * root, correlation)
            : default;
        return status;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsForward(double forward) => forward is >= 1 / InputRules.Largest and <= InputRules.Largest;

    [MethodImpl(AggressiveInlining)]
    private static bool IsVol(double vol, double rootExpiry) => vol >= 0 && vol * rootExpiry <= LognormalBasket.MostTotalVol;

    private static FaultException Explain(Status status, in SpreadInputs inputs)
    {
        var (type, forwardX, forwardY, strike, volX, volY, correlation, expiry) = inputs;
        var (name, value) = status switch
        {
            Status.InvalidType => (nameof(type), (int)type),
            Status.InvalidForward => IsForward(forwardX) ? (nameof(forwardY), forwardY) : (nameof(forwardX), forwardX),
            Status.InvalidStrike => (nameof(strike), strike),
            Status.InvalidVol => IsVol(volX, Math.Sqrt(expiry)) ? (nameof(volY), volY) : (nameof(volX), volX),
            Status.InvalidCorrelation => (nameof(correlation), correlation),
            _ => (nameof(expiry), expiry),
        };
        var rule = !(Math.Abs(value) <= InputRules.Largest) ? null
            : status == Status.InvalidStrike ? TFormula.StrikeRule(forwardY, strike)
            : status == Status.InvalidVol && value > 0 ? $"must give a total vol of at most {LognormalBasket.MostTotalVol}"
            : null;
        return rule is null ? InputRules.Explain(status, name, value) : Require.Broken(name, value, rule);
    }
}
