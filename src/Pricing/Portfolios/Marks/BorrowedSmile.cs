namespace Pricing.Portfolios;

/// <summary>What a spread takes from the marks of other months.</summary>
/// <param name="Spread">The calls that it is quoted on.</param>
/// <param name="Points">The smile that they are to have, by its place among the <see cref="SmileNodes"/>.</param>
/// <param name="Marks">The marks that it came from.</param>
/// <param name="Doubts">What is wrong with any of those.</param>
internal sealed record BorrowedSmile(MarkedSpread Spread, SortedDictionary<int, SmilePoint> Points, Mark[] Marks, Warning[] Doubts)
{
    /// <summary>All that a fit to it depends on.</summary>
    public object Inputs =>
        (Spread.Inputs, Points.Select(point => (point.Key, point.Value)).ToValueList(), Marks.ToValueList(), Doubts.ToValueList());

    /// <summary>
    /// What a member with some marks of its own still borrows: the nodes that they leave open. The smile is stretched and tilted to
    /// pass through them, so marks at the borrowed prices leave it where it was.
    /// </summary>
    /// <param name="own">Those marks.</param>
    /// <param name="without">What the method would make of the member without them.</param>
    public static BorrowedSmile Around(MarkGroup own, MarkedExpiry without)
    {
        const double SameRatio = 1e-9;
        var spread = own.Spread!;
        var deviationAt = spread.SmileUnder(without);
        var alike = own.OnSpreads.Where(mark => Math.Abs(mark.Ratio / spread.Ratio - 1) <= SameRatio);
        SmilePoint[] marked = [.. alike.Select(mark => mark.Point)];
        var stretch = marked[0].Deviation / deviationAt(marked[0].Away);
        var scales = TermStructure.Of(
            Array.ConvertAll(marked, point => point.Away),
            Array.ConvertAll(marked, point => point.Deviation / deviationAt(point.Away / stretch)));

        var smile = SmileNodes.Read(deviationAt);
        SortedDictionary<int, SmilePoint> points = [];
        foreach (var node in without.Nodes.Except(own.Nodes))
        {
            var away = stretch * smile[node].Away;
            points[node] = new(away, scales.At(away) * smile[node].Deviation);
        }

        return without.Borrowed! with { Spread = spread, Points = points };
    }
}
