using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Pricing.Models;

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

    /// <summary>The doubles that one stream's store needs.</summary>
    public const int Room = PerBlock * Pairs;

    private const int PerBlock = 4;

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
    public static ReadOnlySpan<double> Stored(int index, ReadOnlySpan<double> store) => store.Slice(index % PerBlock * Pairs, Pairs);

    /// <summary>
    /// Draw <paramref name="index"/> of the stream, for every pair. Draws come four at a time, so ask for them in
    /// order and leave <paramref name="store"/>, which is <see cref="Room"/> long, alone in between.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<double> Next<T>(int stream, int index, Span<double> store)
        where T : unmanaged, ILanes<T>
    {
        if (index % PerBlock == 0)
        {
            Philox.BlocksInto<T>((ulong)seed, (ulong)firstPair, (uint)(index / PerBlock), (uint)stream, store[..Room]);
            BoxMuller<T>(store[..(Room / 2)], store[(Room / 2)..Room]);
        }

        return Stored(index, store);
    }

    /// <summary>Turns two words into two normals. With 32-bit words no draw exceeds 6.8 standard deviations.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void BoxMuller<T>(Span<double> first, Span<double> second)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < first.Length; i += T.Count)
        {
            first.Set(i, Elementary.Log(Philox.Uniform(first.At<T>(i))) * -2);
        }

        for (var i = 0; i < first.Length; i += T.Count)
        {
            var radius = T.Sqrt(first.At<T>(i));
            var sin = Trigonometry.SinCos(Philox.Uniform(second.At<T>(i)) * Math.Tau, out var cos);
            first.Set(i, radius * cos);
            second.Set(i, radius * sin);
        }
    }
}
