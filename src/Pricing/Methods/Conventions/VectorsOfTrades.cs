namespace Pricing;

/// <summary>Work on trades that is done a vector at a time.</summary>
internal interface IVectorOfTrades
{
    /// <param name="lanes">Some of the trades.</param>
    /// <param name="start">The place of the first among them all.</param>
    void Run<T>(scoped TradeLanes<T> lanes, int start)
        where T : unmanaged, ILanes<T>;
}

internal static class VectorsOfTrades
{
    /// <summary>With more legs, reading takes no time beside pricing, and a vector's Greeks would take much of a thread's stack.</summary>
    private const int MostLegs = 4;

    /// <summary>Runs the work over every trade. Neighbours with the same number of legs share a vector.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run<TWork>(scoped ReadOnlySpan<Trade> trades, scoped ref TWork work)
        where TWork : IVectorOfTrades, allows ref struct
    {
        var width = Lanes.UseWide ? WideLanes.Count : VectorLanes.Count;
        for (int start = 0, end = 1; start < trades.Length; start = end++)
        {
            var legs = trades[start].Legs;
            while (legs <= MostLegs && end < trades.Length && end - start < width && trades[end].Legs == legs)
            {
                end++;
            }

            if (end - start == 1)
            {
                Run<OneLane, TWork>(trades[start..end], start, ref work);
            }
            else if (Lanes.UseWide)
            {
                Run<WideLanes, TWork>(trades[start..end], start, ref work);
            }
            else
            {
                Run<VectorLanes, TWork>(trades[start..end], start, ref work);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Run<T, TWork>(scoped ReadOnlySpan<Trade> trades, int start, scoped ref TWork work)
        where T : unmanaged, ILanes<T>
        where TWork : IVectorOfTrades, allows ref struct =>
        work.Run(new TradeLanes<T>(trades, stackalloc T[TradeLanes<T>.RoomFor(trades[0].Legs)]), start);
}
