namespace Pricing;

/// <summary>
/// The numbers behind a convention's price. A book makes many, so trades that were read together share one array: it has a row for each
/// number, and a lane for each trade. The default has no numbers.
/// </summary>
internal readonly struct Working : IEquatable<Working>
{
    /// <summary>The rows after these are each leg's look-up strike, and then each leg's vol.</summary>
    private const int RowOfA = 0, RowOfSpreadVol = 1, FirstLegRow = 2;

    private readonly double[]? rows;
    private readonly short lane, lanes;

    [MethodImpl(AggressiveInlining)]
    private Working(double[]? rows, int legs, int lane, int lanes)
    {
        this.rows = rows;
        this.lane = (short)lane;
        this.lanes = (short)lanes;
        Legs = legs;
    }

    public int Legs { get; }

    public double? A => Optional(RowOfA);

    public double? SpreadVol => Optional(RowOfSpreadVol);

    /// <summary>That of one trade.</summary>
    public static Working Of(double? a, double? spreadVol, IReadOnlyList<double> strikes, IReadOnlyList<double> vols) =>
        new([a ?? double.NaN, spreadVol ?? double.NaN, .. strikes, .. vols], strikes.Count, lane: 0, lanes: 1);

    /// <summary>That of the first trade of a vector. NaN stands for no weight, and for no spread vol.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Working OfFirst<T>(T a, T spreadVol, ReadOnlySpan<T> strikes, ReadOnlySpan<T> vols)
        where T : unmanaged, ILanes<T>
    {
        var legs = strikes.Length;
        var rows = new double[(FirstLegRow + 2 * legs) * T.Count];
        rows.Set(RowOfA * T.Count, a);
        rows.Set(RowOfSpreadVol * T.Count, spreadVol);
        for (var leg = 0; leg < legs; leg++)
        {
            rows.Set((FirstLegRow + leg) * T.Count, strikes[leg]);
            rows.Set((FirstLegRow + legs + leg) * T.Count, vols[leg]);
        }

        return new(rows, legs, lane: 0, T.Count);
    }

    /// <summary>That of another trade of the same vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public Working InLane(int other) => new(rows, Legs, other, lanes);

    public double[] Strikes() => ByLeg(FirstLegRow);

    public double[] Vols() => ByLeg(FirstLegRow + Legs);

    public bool Equals(Working other) =>
        (A, SpreadVol).Equals((other.A, other.SpreadVol)) && Strikes().SequenceEqual(other.Strikes()) && Vols().SequenceEqual(other.Vols());

    public override bool Equals(object? obj) => obj is Working other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(A, SpreadVol);

    private double At(int row) => rows is null ? double.NaN : rows[row * lanes + lane];

    private double? Optional(int row) => double.IsNaN(At(row)) ? null : At(row);

    private double[] ByLeg(int firstRow)
    {
        var values = new double[Legs];
        for (var leg = 0; leg < values.Length; leg++)
        {
            values[leg] = At(firstRow + leg);
        }

        return values;
    }
}
