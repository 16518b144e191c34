namespace Pricing.MarketData;

/// <summary>
/// Takes the early-exercise premium out of one expiry of American options. The premium depends on the forward and the rate, and parity
/// gives those only once it is out, so the two are found in turn.
/// </summary>
/// <param name="usable">The options.</param>
/// <param name="years">Their expiry.</param>
/// <param name="givenForward">The user's forward, if any.</param>
/// <param name="givenDiscount">The user's discount factor, if any.</param>
internal sealed class EarlyExercise(ListedOption[] usable, double years, double? givenForward, double? givenDiscount)
{
    private const int MostRounds = 40, VolRounds = 4;

    /// <summary>Parity uses this many strikes nearest the money, where the premiums are small.</summary>
    private const int ParityStrikes = 11;

    private const double Settled = 1e-7;

    /// <summary>
    /// The options as European ones, and whether they were taken to be on a future. Without a spot, they are on a future or on an asset
    /// that yields nothing, whichever fits parity better.
    /// </summary>
    /// <param name="spot">The underlying's price, if it is known.</param>
    /// <param name="forward">A first guess.</param>
    /// <param name="discount">Likewise.</param>
    public Outcome Remove(double? spot, double forward, double discount)
    {
        Func<double, double, double>[] spots = spot is { } level
            ? [(_, _) => level]
            : [(future, _) => future, (grown, factor) => grown * factor];
        var (index, best) = spots.Select(spotOf => Solve(spotOf, forward, discount)).Index().MinBy(each => each.Item.Misfit);
        var outside = usable.Where(option => option.IsOutOfTheMoney(best.Forward));
        ListedOption[] european = [.. outside.Select(option => option.Less(Premium(option, VolOf(option, best), best)))];
        return new(european, best.Forward, best.Discount, IsOnFuture: spot is null && index == 0);
    }

    private State Solve(Func<double, double, double> spotOf, double forward, double discount)
    {
        var near = usable.GroupBy(option => option.Strike).Where(same => same.DistinctBy(option => option.Type).Count() == 2)
            .OrderBy(same => Math.Abs(same.Key - forward)).Take(ParityStrikes).ToList();
        var state = new State(spotOf(forward, discount), forward, discount, Misfit: 0);
        for (var round = 0; round < MostRounds; round++)
        {
            var european = near.SelectMany(pair => Both(pair, state)).Where(option => option.IsUsable);
            if (new ChainParity(european, years).Fit(givenDiscount) is not { } parity)
            {
                break;
            }

            var next = givenForward ?? parity.Forward;
            var change = Math.Abs(next / state.Forward - 1) + Math.Abs(parity.DiscountFactor - state.Discount);
            state = new(spotOf(next, parity.DiscountFactor), next, parity.DiscountFactor, parity.RmsError);
            if (change < Settled)
            {
                break;
            }
        }

        return state;
    }

    /// <summary>A call and a put of one strike have one vol, which the one out of the money shows best.</summary>
    private IEnumerable<ListedOption> Both(IEnumerable<ListedOption> pair, State state)
    {
        var vol = VolOf(pair.First(option => option.IsOutOfTheMoney(state.Forward)), state);
        return pair.Select(option => option.Less(Premium(option, vol, state)));
    }

    private double VolOf(ListedOption option, State state)
    {
        var vol = 0.0;
        for (var round = 0; round < VolRounds; round++)
        {
            var european = (option.Mid - Premium(option, vol, state)) / state.Discount;
            vol = Black.TryImpliedVol(option.Type, state.Forward, option.Strike, european, years, out var implied) ? implied : 0;
        }

        return vol;
    }

    /// <summary>With a negative rate, early exercise is worth next to nothing, and is passed over.</summary>
    private double Premium(ListedOption option, double vol, State state)
    {
        var rate = -Math.Log(state.Discount) / years;
        var yield = rate - Math.Log(state.Forward / state.Spot) / years;
        return vol > 0 && Math.Max(rate, yield) > 0 ? American.Premium(option.Type, state.Spot, option.Strike, rate, yield, vol, years) : 0;
    }

    /// <summary>The out-of-the-money options, and the forward and discount factor that go with them.</summary>
    internal sealed record Outcome(ListedOption[] European, double Forward, double Discount, bool IsOnFuture);

    private sealed record State(double Spot, double Forward, double Discount, double Misfit);
}
