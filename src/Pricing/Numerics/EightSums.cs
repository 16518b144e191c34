using System.Runtime.Intrinsics;

namespace Pricing;

/// <summary>A sum over lanes that has the same bits at every width: element i goes to the running sum i modulo 8.</summary>
internal struct EightSums<T>
    where T : unmanaged, ILanes<T>
{
    private const int Count = 8;

    private Vector512<double> sums;

    /// <summary>Adds the elements from <paramref name="index"/> on, which must be a whole number of vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(int index, T values)
    {
        if (T.Count == Count)
        {
            sums += Unsafe.BitCast<T, Vector512<double>>(values);
        }
        else
        {
            ref var first = ref Unsafe.As<Vector512<double>, double>(ref sums);
            (T.Load(in first, index & (Count - 1)) + values).Store(ref first, index & (Count - 1));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly double Total()
    {
        var four = sums.GetLower() + sums.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }
}
