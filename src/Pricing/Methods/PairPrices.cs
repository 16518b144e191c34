namespace Pricing;

/// <summary>The span call of a fit to two smiles.</summary>
internal static class PairPrices
{
    /// <param name="types">Calls or puts.</param>
    /// <param name="forwardsX">The long leg's forwards.</param>
    /// <param name="forwardsY">The short leg's.</param>
    /// <param name="strikes">Strikes of any sign.</param>
    /// <param name="call">The price of the call on two signed amounts less a strike.</param>
    /// <param name="destination">Receives the prices.</param>
    /// <param name="statuses">Receives a status for each.</param>
    public static int Into(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        Func<double, double, double, double> call,
        Span<double> destination,
        Span<Status> statuses)
    {
        Require.Length(types.Length, destination.Length, nameof(types));
        Require.Length(statuses.Length, destination.Length, nameof(statuses));
        Require.Column(forwardsX, destination);
        Require.Column(forwardsY, destination);
        Require.Column(strikes, destination);
        for (var i = 0; i < destination.Length; i++)
        {
            var sign = types[i] == OptionType.Call ? 1 : -1;
            var status = StatusOf((int)types[i], forwardsX[i], forwardsY[i], strikes[i]);
            var price = status == Status.Ok ? call(sign * forwardsX[i], -sign * forwardsY[i], sign * strikes[i]) : double.NaN;
            statuses[i] = status != Status.Ok || double.IsFinite(price) ? status : Status.InvalidPrice;
            destination[i] = statuses[i] == Status.Ok ? price : double.NaN;
        }

        return InputRules.CountFaults(statuses);
    }

    /// <summary>Whether a call on two signed amounts is one that a method does not price on its fit alone.</summary>
    public static bool NeedsTrade(Trade market, double first, double second) =>
        market.IsLognormal || FadingPricer.Fades(Math.Abs(first) * market.SmileOf(0).AtmVol, Math.Abs(second) * market.SmileOf(1).AtmVol);

    /// <summary>The slow way, for those calls. It is NaN if there is no price.</summary>
    public static double ByTrade(Pricer pricer, Trade market, double first, double second, double strike) =>
        Result.Of(() =>
        {
            double[] weights = [first / market.SmileOf(0).Forward, second / market.SmileOf(1).Forward];
            return Method.Price(pricer, market.WithOption(SpreadOption.FromWeights(market.Option.Expiry, strike, weights))).Price;
        }).Match(price => price, _ => double.NaN);

    private static Status StatusOf(OneLane type, OneLane forwardX, OneLane forwardY, OneLane strike)
    {
        var fault = InputRules.Rule(InputRules.IsFinite(strike), Status.InvalidStrike, (OneLane)0);
        fault = InputRules.Rule(InputRules.IsPositive(forwardX) & InputRules.IsPositive(forwardY), Status.InvalidForward, fault);
        return (Status)InputRules.Rule(InputRules.IsType(type), Status.InvalidType, fault).First;
    }
}
