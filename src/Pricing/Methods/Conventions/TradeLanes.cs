using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>Trades with the same number of legs and no zero weights, one to a lane. Spare lanes repeat the first.</summary>
internal readonly ref partial struct TradeLanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The room starts with so many values of the trades, and so many of each leg's smiles. The legs' values follow.</summary>
    private const int TradeColumns = 2, SmileColumns = 5;

    public readonly ReadOnlySpan<Trade> Trades;

    /// <summary>One reference in place of a span for each column, since this struct is copied often.</summary>
    private readonly ref T room;

    private readonly int legs;

    /// <summary>A bit for each leg on which all the trades have one curve, which can then be read for all at once.</summary>
    private readonly int sharedCurves;

    /// <param name="trades">At most a vector of them.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveInlining)]
    public TradeLanes(ReadOnlySpan<Trade> trades, Span<T> room)
    {
        Trades = trades;
        legs = trades[0].Legs;
        this.room = ref MemoryMarshal.GetReference(room[..RoomFor(legs)]);
        sharedCurves = Gather();
    }

    public LegValues<T> Legs
    {
        [MethodImpl(AggressiveInlining)]
        get => new(legs, ref Unsafe.Add(ref room, TradeColumns + SmileColumns * legs));
    }

    /// <summary>That of the option written as a call.</summary>
    public ref T Strike => ref room;

    public ref T RootOfExpiry => ref Unsafe.Add(ref room, 1);

    public Span<T> Forwards => SmileColumn(0);

    /// <summary>The legs' <see cref="Smile.NearVols"/>.</summary>
    public Span<T> LeastVols => SmileColumn(1);

    public Span<T> MostVols => SmileColumn(2);

    /// <summary>The log-moneyness at which each leg's quotes begin.</summary>
    public Span<T> LowestQuotes => SmileColumn(3);

    public Span<T> HighestQuotes => SmileColumn(4);

    [MethodImpl(AggressiveInlining)]
    public static int RoomFor(int legs) => TradeColumns + SmileColumns * legs + LegValues<T>.RoomFor(legs);

    /// <summary>A bit for each trade in a mask, and none for the spare lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Among(T mask) => T.Bits(mask) & ((1 << Trades.Length) - 1);

    public bool AreLognormal()
    {
        var lane = 0;
        while (lane < Trades.Length && Trades[lane].IsLognormal)
        {
            lane++;
        }

        return lane == Trades.Length;
    }

    /// <summary>Writes the vols at some sets of points, each with a point for every leg. A point that is NaN gives NaN.</summary>
    /// <exception cref="ArgumentException">A user's function fails in the first set. In any other, its vol is NaN.</exception>
    [MethodImpl(AggressiveOptimization)]
    public void VolsAt(ReadOnlySpan<T> points, Span<T> vols)
    {
        // All of a leg's reads are made in one go, since each alone would wait for the one before.
        var perLeg = points.Length / legs * T.Count;
        Span<double> reads = stackalloc double[legs * perLeg];
        for (int leg = 0, read = 0; leg < legs; leg++)
        {
            for (var i = leg; i < points.Length; i += legs, read += T.Count)
            {
                reads.Set(read, points[i] & T.Equal(points[i], points[i]));
            }
        }

        for (var leg = 0; leg < legs; leg++)
        {
            ReadInPlace(leg, reads.Slice(leg * perLeg, perLeg));
        }

        for (int leg = 0, read = 0; leg < legs; leg++)
        {
            for (var i = leg; i < points.Length; i += legs, read += T.Count)
            {
                vols[i] = reads.At<T>(read) | ~T.Equal(points[i], points[i]);
            }
        }
    }

    /// <summary>The vol of the payoff, were the legs to move in straight lines at these vols.</summary>
    [MethodImpl(AggressiveInlining)]
    public T NormalVol(ReadOnlySpan<T> vols) => vols.Length == 2
        ? Margrabe.VolOfSum(Legs.Amounts[0] * vols[0], Legs.Amounts[1] * vols[1], Legs.Correlation(1, 0))
        : NormalVolOfMany(vols);

    /// <summary>Writes half the derivative of that vol's square in each leg's vol.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Exposures(ReadOnlySpan<T> vols, Span<T> exposures)
    {
        Span<T> risks = stackalloc T[vols.Length];
        for (var leg = 0; leg < vols.Length; leg++)
        {
            risks[leg] = Legs.Amounts[leg] * vols[leg];
        }

        for (var leg = 0; leg < vols.Length; leg++)
        {
            exposures[leg] = Legs.Covariance(leg, risks) * Legs.Amounts[leg];
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Span<T> SmileColumn(int index) => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref room, TradeColumns + index * legs), legs);

    [MethodImpl(AggressiveOptimization)]
    private T NormalVolOfMany(ReadOnlySpan<T> vols)
    {
        Span<T> exposures = stackalloc T[vols.Length];
        Exposures(vols, exposures);
        T variance = 0;
        for (var leg = 0; leg < vols.Length; leg++)
        {
            variance += exposures[leg] * vols[leg];
        }

        return T.Sqrt(T.Max(variance, 0));
    }

    /// <summary>Turns whole vectors of a leg's points into vols.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ReadInPlace(int leg, Span<double> reads)
    {
        if ((sharedCurves >> leg & 1) != 0)
        {
            Trades[0].SmileOf(leg).Curve.VolInto(reads, reads);
            return;
        }

        for (var lane = 0; lane < Trades.Length; lane++)
        {
            var curve = Trades[lane].SmileOf(leg).Curve;
            reads[lane] = curve.Vol(reads[lane]);
            for (var i = lane + T.Count; i < reads.Length; i += T.Count)
            {
                reads[i] = curve.VolOrNaN(reads[i]);
            }
        }
    }
}
