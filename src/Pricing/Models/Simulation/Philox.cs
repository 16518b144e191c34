using System.Runtime.InteropServices;

namespace Pricing.Models;

/// <summary>
/// The counter-based generator Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011). Each 32-bit word lives in the low
/// half of a lane. The high halves hold leftovers, which the multiplications ignore.
/// </summary>
internal static class Philox
{
    private const int Rounds = 10;

    /// <summary>
    /// The block of every counter (<paramref name="firstCounter"/> + i, <paramref name="third"/>, <paramref name="fourth"/>).
    /// Each quarter of <paramref name="words"/> takes one of the four words, and holds whole vectors.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void BlocksInto<T>(ulong key, ulong firstCounter, uint third, uint fourth, Span<double> words)
        where T : unmanaged, ILanes<T>
    {
        var count = words.Length / 4;
        Span<double> word0 = words[..count];
        Span<double> word1 = words[count..];
        Span<double> word2 = words[(2 * count)..];
        Span<double> word3 = words[(3 * count)..];
        ReadOnlySpan<ulong> offsets = [0, 1, 2, 3, 4, 5, 6, 7];
        var counter = T.AddBits(MemoryMarshal.Cast<ulong, double>(offsets).At<T>(0), T.FromBits(firstCounter));
        for (var i = 0; i < count; i += T.Count, counter = T.AddBits(counter, T.FromBits((ulong)T.Count)))
        {
            word0.Set(i, counter);
            word1.Set(i, counter >>> 32);
            word2.Set(i, T.FromBits(third));
            word3.Set(i, T.FromBits(fourth));
        }

        // A round waits for the one before, so passes of two rounds over the tile keep the multipliers busy.
        var low = (uint)key;
        var high = (uint)(key >> 32);
        for (var round = 0; round < Rounds; round += 2)
        {
            T low0 = T.FromBits(low), high0 = T.FromBits(high);
            (low, high) = Bump(low, high);
            T low1 = T.FromBits(low), high1 = T.FromBits(high);
            (low, high) = Bump(low, high);
            for (var i = 0; i < count; i += T.Count)
            {
                T a = word0.At<T>(i);
                T b = word1.At<T>(i);
                T c = word2.At<T>(i);
                T d = word3.At<T>(i);
                Round(ref a, ref b, ref c, ref d, low0, high0);
                Round(ref a, ref b, ref c, ref d, low1, high1);
                word0.Set(i, a);
                word1.Set(i, b);
                word2.Set(i, c);
                word3.Set(i, d);
            }
        }
    }

    /// <summary>A word as the middle of one of 2³² equal cells of (0, 1), by way of the mantissa of a number in [1, 2).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Uniform<T>(T word)
        where T : unmanaged, ILanes<T> => (((word << 32) >>> 12) | 1.0) - (1 - (1.0 / (1L << 33)));

    [MethodImpl(AggressiveInlining)]
    private static (uint Low, uint High) Bump(uint low, uint high) => (low + 0x9E3779B9, high + 0xBB67AE85);

    [MethodImpl(AggressiveInlining)]
    private static void Round<T>(ref T a, ref T b, ref T c, ref T d, T lowKey, T highKey)
        where T : unmanaged, ILanes<T>
    {
        var fromA = T.MultiplyLowBits(a, T.FromBits(0xD2511F53));
        var fromC = T.MultiplyLowBits(c, T.FromBits(0xCD9E8D57));
        a = (fromC >>> 32) ^ b ^ lowKey;
        c = (fromA >>> 32) ^ d ^ highKey;
        b = fromC;
        d = fromA;
    }
}
