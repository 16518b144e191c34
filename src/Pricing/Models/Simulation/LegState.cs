namespace Pricing.Models;

/// <summary>
/// One leg across a tile of paths. The part of its growth that the variance's driver explains is
/// e^LogGain·√Norm: the martingale correction is kept as a product, which saves a logarithm a step.
/// </summary>
internal readonly ref struct LegState(Span<double> room)
{
    public const int Room = 4 * Lanes.Tile;

    private readonly Span<double> room = room;

    /// <summary>The variance v now, before the leg's scale.</summary>
    public Span<double> Variance => room[..Lanes.Tile];

    /// <summary>∫v dt over the last step.</summary>
    public Span<double> Integral => room.Slice(Lanes.Tile, Lanes.Tile);

    public Span<double> LogGain => room.Slice(2 * Lanes.Tile, Lanes.Tile);

    public Span<double> Norm => room.Slice(3 * Lanes.Tile, Lanes.Tile);

    /// <summary>
    /// The gain e^X / E[e^X] of X = linear·z + quadratic·(z² − 1) for a standard normal z, as e^result·√norm.
    /// It needs quadratic &lt; ½.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuadraticGain<T>(T linear, T quadratic, T z, out T norm)
        where T : unmanaged, ILanes<T>
    {
        norm = T.Fma(quadratic, -2, 1);
        return T.Fma(T.Fma(quadratic, z, linear), z, linear * linear * -0.5 / norm);
    }

    public void Reset(double v0)
    {
        Variance.Fill(v0);
        LogGain.Clear();
        Norm.Fill(1);
    }

    /// <summary>Moves <see cref="Norm"/> into <see cref="LogGain"/>, before the product can overflow.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Settle<T>()
        where T : unmanaged, ILanes<T>
    {
        Span<double> logGain = LogGain, norm = Norm;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            logGain.Set(i, T.Fma(Elementary.Log(norm.At<T>(i)), 0.5, logGain.At<T>(i)));
            norm.Set<T>(i, 1);
        }
    }
}
