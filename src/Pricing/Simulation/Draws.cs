using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Pricing;

/// <summary>
/// The normal draws of one tile of antithetic pairs. Each is a pure function of the seed, the pair's number, a stream
/// and an index in that stream, so it is the same whichever thread or vector width asks for it.
/// </summary>
internal readonly struct Draws(long seed, long firstPair)
{
    /// <summary>The pairs in a tile.</summary>
    public const int Pairs = Lanes.Tile / 2;

    /// <summary>The stream of the variance's driver Z.</summary>
    public const int DriverStream = 0;

    /// <summary>The stream of a scheme's own further draws.</summary>
    public const int SchemeStream = 1;

    public static int LegStream(int leg) => 2 + leg;

    /// <summary>Gives each path of a pair its draw: the pair's own to the even path, and its negative to the odd one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Mirror(ReadOnlySpan<double> pairs, Span<double> paths)
    {
        var twins = MemoryMarshal.Cast<double, Vector128<double>>(paths)[..pairs.Length];
        for (var i = 0; i < pairs.Length; i++)
        {
            twins[i] = Vector128.Create(pairs[i]) ^ Vector128.Create(0.0, -0.0);
        }
    }

    /// <summary>What <see cref="Next"/> last returned.</summary>
    public static ReadOnlySpan<double> Stored(int index, ReadOnlySpan<double> store) => store.Slice(index % 2 * Pairs, Pairs);

    /// <summary>
    /// Draw <paramref name="index"/> of the stream, for every pair. Draws come two at a time, so ask for them in
    /// order and leave <paramref name="store"/>, a tile long, alone in between.
    /// </summary>
    public ReadOnlySpan<double> Next<T>(int stream, int index, Span<double> store)
        where T : unmanaged, ILanes<T>
    {
        if (index % 2 == 0)
        {
            Fill<T>(stream, index / 2, store[..Pairs], store.Slice(Pairs, Pairs));
        }

        return Stored(index, store);
    }

    /// <summary>The Box–Muller transform of one Philox block for each pair.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Fill<T>(int stream, int block, Span<double> first, Span<double> second)
        where T : unmanaged, ILanes<T>
    {
        Philox.UniformsInto<T>((ulong)seed, (ulong)firstPair, (uint)block, (uint)stream, first, second);
        for (var i = 0; i < Pairs; i += T.Count)
        {
            first.Set(i, T.Sqrt(Elementary.Log(first.At<T>(i)) * -2));
        }

        for (var i = 0; i < Pairs; i += T.Count)
        {
            var radius = first.At<T>(i);
            var sin = Trigonometry.SinCos(second.At<T>(i) * Math.Tau, out var cos);
            first.Set(i, radius * cos);
            second.Set(i, radius * sin);
        }
    }
}
