using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>The <see cref="FlatSpread.RelativeGreeks()"/> of a vector of trades, and how they change with each leg's vol.</summary>
internal readonly ref struct FlatGreekLanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The relative step for vanna and volga, which are forward differences of the analytic deltas and vegas.</summary>
    private const double VolStep = 1e-6;

    private readonly int legs;

    /// <summary>As in a <see cref="GreeksTable"/>: first the Greeks, and then their derivatives in each vol.</summary>
    private readonly Span<T> values;

    /// <param name="spreads">One for each lane in use.</param>
    /// <param name="isMoved">For each leg, a mask of the trades that need the derivatives in its vol. The others' are 0.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveOptimization)]
    public FlatGreekLanes(scoped ReadOnlySpan<FlatSpread> spreads, scoped Span<T> isMoved, Span<T> room)
    {
        legs = isMoved.Length;
        values = room;
        values.Clear();
        List<FlatSpread> all = new(spreads.Length * (1 + legs));
        for (var lane = 0; lane < spreads.Length; lane++)
        {
            all.Add(spreads[lane]);
            for (var leg = 0; leg < legs; leg++)
            {
                if (isMoved[leg].IsSet(lane))
                {
                    all.Add(Raised(spreads[lane], leg));
                }
            }
        }

        var tables = FlatSpread.RelativeGreeks(CollectionsMarshal.AsSpan(all));
        for (int lane = 0, next = 0; lane < spreads.Length; lane++)
        {
            var own = tables[next++].Values;
            for (var i = 0; i < own.Length; i++)
            {
                values[i].SetLane(lane, own[i]);
            }

            for (var leg = 0; leg < legs; leg++)
            {
                if (isMoved[leg].IsSet(lane))
                {
                    var perVol = 1 / (all[next].Vols[leg] - spreads[lane].Vols[leg]);
                    var raised = tables[next++].Values;
                    var changes = PerVol(leg);
                    for (var i = GreeksTable.DeltaIndex(0); i < GreeksTable.SkewIndex(legs, 0); i++)
                    {
                        changes[i].SetLane(lane, (raised[i] - own[i]) * perVol);
                    }
                }
            }
        }
    }

    /// <summary>The Greeks, as in a <see cref="GreeksTable"/>.</summary>
    public Span<T> Values => values[..GreeksTable.Length(legs)];

    public Span<T> Vegas => values.Slice(GreeksTable.VegaIndex(legs, 0), legs);

    public static int RoomFor(int legs) => (1 + legs) * GreeksTable.Length(legs);

    public T Vanna(int forward, int vol) => PerVol(vol)[GreeksTable.DeltaIndex(forward)];

    public T Volga(int first, int second) => PerVol(first)[GreeksTable.VegaIndex(legs, second)];

    private static FlatSpread Raised(FlatSpread spread, int leg)
    {
        // Legs that nearly cancel make the price turn on a scale well below the leg's own vol. A tiny leg's effect is lost in rounding
        // unless its step is well above.
        var vol = spread.Vols[leg];
        var vols = spread.Vols.AsSpan().ToArray();
        vols[leg] += VolStep * Math.Max(Math.Clamp(spread.NormalVol() / Math.Abs(spread.Amounts[leg]), 1e-3 * vol, 1e3 * vol), 1e-6);
        return spread with { Vols = vols };
    }

    private Span<T> PerVol(int leg) => values[((1 + leg) * GreeksTable.Length(legs))..];
}
