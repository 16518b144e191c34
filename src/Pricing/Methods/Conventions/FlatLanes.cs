using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing.Methods.Conventions;

/// <summary>A <see cref="FlatSpread"/> in each lane: trades written as calls, at these strikes and flat vols.</summary>
/// <param name="Source">The trades.</param>
/// <param name="Strike">Their strikes.</param>
/// <param name="Vols">Each leg's.</param>
/// <param name="IsSkipped">A mask of the trades that need no price, and get NaN.</param>
internal readonly record struct FlatLanes<T>(TradeLanes<T> Source, T Strike, T[] Vols, T IsSkipped = default)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The exact prices of several vectors. Those on up to two legs are found together, with the bits of each alone.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T[] Prices(params ReadOnlySpan<FlatLanes<T>> vectors)
    {
        Span<double> calls = stackalloc double[vectors.Length * T.Count];
        var pairs = new PairColumns(stackalloc double[PairColumns.RoomFor(calls.Length)]);
        var arePairs = calls.Length > 1;
        for (var v = 0; arePairs && v < vectors.Length; v++)
        {
            arePairs = vectors[v].TryWrite(pairs, v * T.Count);
        }

        if (arePairs)
        {
            LognormalPair.Calls(pairs, calls);
        }

        var prices = new T[vectors.Length];
        for (var v = 0; v < vectors.Length; v++)
        {
            prices[v] = T.Select(vectors[v].IsSkipped, double.NaN, arePairs ? calls.At<T>(v * T.Count) : vectors[v].OneByOne());
        }

        return prices;
    }

    /// <summary>The <see cref="FlatSpread.RelativeGreeks()"/> of several vectors, laid out as in a <see cref="GreeksTable"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T[][] RelativeGreeks(List<FlatLanes<T>> vectors)
    {
        var count = vectors[0].Source.Trades.Length;
        var spreads = new FlatSpread[vectors.Count * count];
        for (var i = 0; i < spreads.Length; i++)
        {
            spreads[i] = vectors[i / count].InLane(i % count);
        }

        var tables = FlatSpread.RelativeGreeks(spreads);
        T[][] greeks = [.. vectors.Select(_ => new T[tables[0].Values.Length])];
        for (var i = 0; i < tables.Length; i++)
        {
            var (vector, lane, values) = (greeks[i / count], i % count, tables[i].Values);
            for (var entry = 0; entry < vector.Length; entry++)
            {
                vector[entry].SetLane(lane, values[entry]);
            }
        }

        return greeks;
    }

    public FlatSpread InLane(int lane) =>
        FlatSpread.Of(Source.Trades[lane], Lanes.InLane<T>(Vols, lane)) with { Strike = Lanes.Of(Strike, lane) };

    [MethodImpl(AggressiveOptimization)]
    private bool TryWrite(PairColumns pairs, int index)
    {
        var terms = Source.Terms;
        var (second, correlation) = Vols.Length == 2 ? ((terms.Legs[1].Amount, Vols[1]), terms.Correlation(1, 0)) : default;
        var pair = FlatSpread.AsPairs<T>((terms.Legs[0].Amount, Vols[0]), second, Strike, correlation, Source.RootOfExpiry);
        pairs.Set(index, pair.Calls);
        return Vols.Length <= 2 && T.All(pair.IsOrdinary);
    }

    private T OneByOne()
    {
        T prices = 0;
        for (var lane = 0; lane < Source.Trades.Length; lane++)
        {
            prices.SetLane(lane, IsSkipped.IsSet(lane) ? double.NaN : InLane(lane).Price());
        }

        return prices;
    }
}
