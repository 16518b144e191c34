namespace Pricing;

/// <summary>For a <see cref="Triangle"/>: each term's probability of ending on its side, and the pair's curvatures as in <see cref="Exercise"/>.</summary>
internal readonly record struct TriangleFindings(double Lone, double First, double Second, double FirstFirst, double FirstSecond, double SecondSecond);

/// <summary>Running sums over quadrature nodes. Every eighth node shares a slot, so that the order of addition is the same at any lane width.</summary>
[InlineArray(6 * Slots)]
internal struct TriangleSums
{
    public const int Slots = 8;

    private double element;

    [MethodImpl(AggressiveInlining)]
    public void AddProbabilities<T>(int node, T lone, T first, T second)
        where T : unmanaged, ILanes<T>
    {
        Add(0, node, lone);
        Add(1, node, first);
        Add(2, node, second);
    }

    /// <summary>Adds the lone term's density on the boundary, where the first and second terms are the given shares of it.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddCurvatures<T>(int node, T density, T firstShare, T secondShare)
        where T : unmanaged, ILanes<T>
    {
        Add(3, node, density * firstShare * firstShare);
        Add(4, node, density * firstShare * secondShare);
        Add(5, node, density * secondShare * secondShare);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly TriangleFindings Totals(bool withCurvatures) => withCurvatures
        ? new(Total(0), Total(1), Total(2), Total(3), Total(4), Total(5))
        : new(Total(0), Total(1), Total(2), 0, 0, 0);

    [MethodImpl(AggressiveInlining)]
    private void Add<T>(int sum, int node, T value)
        where T : unmanaged, ILanes<T>
    {
        var index = sum * Slots + (node & (Slots - 1));
        (T.Load(in element, index) + value).Store(ref element, index);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly double Total(int sum)
    {
        var at = sum * Slots;
        return (this[at] + this[at + 1] + (this[at + 2] + this[at + 3])) + (this[at + 4] + this[at + 5] + (this[at + 6] + this[at + 7]));
    }
}
