using System.Runtime.Intrinsics;

namespace Pricing.Numerics;

/// <summary>
/// A sum over lanes that has the same bits at every width: element i goes to the running sum i modulo 4. The elements come in fours.
/// </summary>
internal struct FourSums<T>
    where T : unmanaged, ILanes<T>
{
    private const int Count = 4;

    private Vector256<double> sums;

    /// <summary>Adds the next elements.</summary>
    /// <param name="left">How many are still to be added, with these. Any lanes beyond them are ignored.</param>
    /// <param name="values">The elements.</param>
    [MethodImpl(AggressiveInlining)]
    public void Add(int left, T values)
    {
        if (T.Count == 2 * Count)
        {
            var wide = Unsafe.BitCast<T, Vector512<double>>(values);
            sums += wide.GetLower();
            sums += left > Count ? wide.GetUpper() : default;
        }
        else if (T.Count == Count)
        {
            sums += Unsafe.BitCast<T, Vector256<double>>(values);
        }
        else
        {
            ref var first = ref Unsafe.As<Vector256<double>, double>(ref sums);
            var place = -left & (Count - 1);
            (T.Load(in first, place) + values).Store(ref first, place);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly double Total()
    {
        var two = sums.GetLower() + sums.GetUpper();
        return two[0] + two[1];
    }
}
