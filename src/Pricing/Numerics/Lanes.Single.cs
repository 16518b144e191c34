namespace Pricing.Numerics;

// A vector's lanes, one at a time.
internal static partial class Lanes
{
    /// <summary>0 in the first lane, 1 in the next, and so on.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Numbers<T>()
        where T : unmanaged, ILanes<T> => At<T>([0, 1, 2, 3, 4, 5, 6, 7], 0);

    [MethodImpl(AggressiveInlining)]
    public static double Lane<T>(this ref T source, int lane)
        where T : unmanaged, ILanes<T> => Of(source, lane);

    /// <summary>The same for a read-only vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Of<T>(in T source, int lane)
        where T : unmanaged, ILanes<T> => Unsafe.Add(ref Unsafe.As<T, double>(ref Unsafe.AsRef(in source)), lane);

    /// <summary>A sum with each lane added to it, one after another.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double AddedInTurn<T>(double sum, T terms)
        where T : unmanaged, ILanes<T>
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            sum += terms.Lane(lane);
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    public static void SetLane<T>(this ref T destination, int lane, double value)
        where T : unmanaged, ILanes<T>
    {
        if (T.Count == 1)
        {
            destination = value;
        }
        else
        {
            Unsafe.Add(ref Unsafe.As<T, double>(ref destination), lane) = value;
        }
    }

    /// <summary>One lane of each value.</summary>
    public static double[] InLane<T>(Span<T> values, int lane)
        where T : unmanaged, ILanes<T>
    {
        var own = new double[values.Length];
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = values[i].Lane(lane);
        }

        return own;
    }

    /// <summary>Whether a mask is set in a lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool IsSet<T>(this T mask, int lane)
        where T : unmanaged, ILanes<T> => (T.Bits(mask) >> lane & 1) != 0;
}
