using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Pricing.Native;

/// <summary>
/// One of numpy's arrays: the address of its first element, and the bytes to the next. A broadcast number has the stride 0.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe record struct Strided(nint Start, nint Stride)
{
    public void* At(int index) => (void*)(Start + index * Stride);
}

/// <summary>
/// A stretch of a call's arrays, as the spans that the kernel takes. A contiguous array is read where it lies. Any other is gathered a tile
/// at a time, which stays in the cache.
/// </summary>
/// <param name="arrays">The option types, the formula's numbers in order, and last the results, which are contiguous.</param>
/// <param name="length">How many elements each has.</param>
internal sealed unsafe class Tile(Strided[] arrays, int length)
{
    /// <summary>Long enough to hide what a span call costs to start.</summary>
    private const int Longest = 2048;

    // numpy holds a word of up to four letters as four 32-bit characters.
    private static readonly Vector128<uint> Call = Vector128.Create((uint)'c', 'a', 'l', 'l');
    private static readonly Vector128<uint> Put = Vector128.Create((uint)'p', 'u', 't', 0);

    private readonly OptionType[] types = new OptionType[Math.Min(length, Longest)];
    private readonly Status[] statuses = new Status[Math.Min(length, Longest)];
    private readonly double[]?[] gathered = new double[arrays.Length][];
    private int start;

    public int Count { get; private set; }

    public ReadOnlySpan<OptionType> Types => types.AsSpan(0, Count);

    public Span<Status> Statuses => statuses.AsSpan(0, Count);

    public Span<double> Results => new(arrays[^1].At(start), Count);

    /// <summary>The formula's numbers, which count from 1.</summary>
    public ReadOnlySpan<double> this[int argument] =>
        gathered[argument] is { } copy ? copy.AsSpan(0, Count) : new(arrays[argument].At(start), Count);

    public bool MoveNext()
    {
        start += Count;
        Count = Math.Min(Longest, length - start);
        if (IsStale(arrays[0]))
        {
            ReadTypes(arrays[0], start, types.AsSpan(0, Count));
        }

        for (var i = 1; i < arrays.Length - 1; i++)
        {
            if (arrays[i].Stride != sizeof(double) && IsStale(arrays[i]))
            {
                Gather(arrays[i], start, (gathered[i] ??= new double[Count]).AsSpan(0, Count));
            }
        }

        return Count > 0;
    }

    private static void Gather(Strided array, int first, Span<double> destination)
    {
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = *(double*)array.At(first + i);
        }
    }

    /// <summary>A call is 0, a put 1 and any other word 2, which the kernel refuses. Branches would be slow on a mixed array.</summary>
    private static void ReadTypes(Strided words, int first, Span<OptionType> destination)
    {
        for (var i = 0; i < destination.Length; i++)
        {
            var word = Vector128.Load((uint*)words.At(first + i));
            var (isCall, isPut) = (word == Call ? 1 : 0, word == Put ? 1 : 0);
            destination[i] = (OptionType)(2 - 2 * isCall - isPut);
        }
    }

    /// <summary>A broadcast value's first tile serves for all.</summary>
    private bool IsStale(Strided array) => start == 0 || array.Stride != 0;
}
