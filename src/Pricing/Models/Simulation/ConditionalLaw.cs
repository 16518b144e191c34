using Pricing.Formulas.Baskets;

namespace Pricing.Models;

/// <summary>Lognormal legs on each path of a tile: their signed forwards, and the total covariances of their logs.</summary>
internal readonly ref struct ConditionalLaw(Span<double> room, int legs)
{
    private readonly Span<double> room = room;

    public static int Room(int legs) => legs * (legs + 3) / 2 * Lanes.Tile;

    public Span<double> Amount(int leg) => room.Tile(leg);

    public Span<double> Covariance(int first, int second) =>
        first < second ? Covariance(second, first) : room.Tile(legs + (first * (first + 1) / 2) + second);

    /// <summary>
    /// The trade's price on each path. Two legs have a formula on the vector path, so any others, which are the least
    /// risky, are drawn and join the strike. That uses the law up.
    /// </summary>
    public void CallsInto<T>(ModelTrade trade, Draws draws, Span<double> calls)
        where T : unmanaged, ILanes<T>
    {
        if (trade.Legs.Length == 0)
        {
            calls.Fill(trade.Call.Intrinsic);
            return;
        }

        Span<double> strikes = stackalloc double[Lanes.Tile];
        Span<double> store = stackalloc double[Draws.Room];
        Span<double> shocks = stackalloc double[Lanes.Tile];
        strikes.Fill(trade.Strike);
        for (var leg = legs - 1; leg >= 2; leg--)
        {
            Draws.Mirror(draws.Next<T>(Draws.LegStream(trade.Legs[leg]), 0, store), shocks);
            Reveal<T>(leg, shocks);
            strikes.AddMultiple(-1, Amount(leg));
        }

        var options = new PairColumns(stackalloc double[PairColumns.RoomFor(Lanes.Tile)]);
        Pair<T>(strikes, options);
        LognormalPair.Calls(options, calls);
    }

    /// <summary>Writes each path's call on the first two legs, or on the only one.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Pair<T>(ReadOnlySpan<double> strikes, PairColumns options)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            var (second, variance, covariance) =
                legs == 1 ? default : (Amount(1).At<T>(i), Covariance(1, 1).At<T>(i), Covariance(1, 0).At<T>(i));
            options.Set(i, PairLanes<T>.Of(Amount(0).At<T>(i), second, strikes.At<T>(i), Covariance(0, 0).At<T>(i), variance, covariance));
        }
    }

    /// <summary>Fixes one leg's normal draw, and conditions the legs before it on that.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Reveal<T>(int leg, ReadOnlySpan<double> shocks)
        where T : unmanaged, ILanes<T>
    {
        for (var first = 0; first <= leg; first++)
        {
            Span<double> amounts = Amount(first);
            Span<double> loadings = Covariance(leg, first);
            Span<double> variances = Covariance(leg, leg);
            for (var i = 0; i < Lanes.Tile; i += T.Count)
            {
                var loading = (loadings.At<T>(i) / T.Sqrt(variances.At<T>(i))) & (variances.At<T>(i) > 1e-14);
                loadings.Set(i, loading);
                amounts.Set(i, amounts.At<T>(i) * Elementary.Exp(loading * T.Fma(loading, -0.5, shocks.At<T>(i))));
            }

            for (var second = 0; second <= first && first < leg; second++)
            {
                Span<double> covariances = Covariance(first, second);
                Span<double> others = Covariance(leg, second);
                T floor = first == second ? 0 : double.NegativeInfinity;
                for (var i = 0; i < Lanes.Tile; i += T.Count)
                {
                    covariances.Set(i, T.Max(T.Fma(-loadings.At<T>(i), others.At<T>(i), covariances.At<T>(i)), floor));
                }
            }
        }
    }
}
