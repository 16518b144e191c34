using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

/// <summary>Puts single values to the batch engine for two legs.</summary>
internal static class QuickRule
{
    public static Triangle ToTriangle(this TwoLegs option) => option.InEveryLane<OneLane>().ToTriangles().InLane(0);

    public static double TimeValue(Triangle triangle, double allowance)
    {
        var value = default(VectorLanes);
        new TriangleBatch<VectorLanes>([triangle.InEveryLane<VectorLanes>()], count: 1, allowance).TimeValues(new(ref value));
        return value.First;
    }

    public static PairColumns InColumns(this TwoLegs[] options)
    {
        var columns = new PairColumns(GC.AllocateArray<double>(PairColumns.RoomFor(options.Length), pinned: true));
        foreach (var (i, option) in options.Index())
        {
            columns.Set(i, option);
        }

        return columns;
    }

    public static TriangleFindings[] Findings<T>(TwoLegs[] options)
        where T : unmanaged, ILanes<T>
    {
        var columns = options.InColumns();
        columns.Pad<T>(options.Length);
        var triangles = new TriangleLanes<T>[Lanes.VectorsFor<T>(options.Length)];
        var findings = new FindingLanes<T>[triangles.Length];
        LognormalPair.ToTriangles<T>(columns, start: 0, triangles);
        new TriangleBatch<T>(triangles, options.Length, LognormalBasket.Exact).Derivatives(findings, values: []);
        return [.. options.Select((_, i) => InLane(findings[i / T.Count], i % T.Count))];

        static TriangleFindings InLane(FindingLanes<T> found, int lane) => new()
        {
            Lone = found.Lone.Lane(lane),
            First = found.First.Lane(lane),
            Second = found.Second.Lane(lane),
            FirstFirst = found.FirstFirst.Lane(lane),
            FirstSecond = found.FirstSecond.Lane(lane),
            SecondSecond = found.SecondSecond.Lane(lane),
        };
    }

    /// <summary>The gradients and then the Hessians.</summary>
    public static double[] Derivatives<T>(TwoLegs[] options)
        where T : unmanaged, ILanes<T>
    {
        double[] gradients = new double[2 * options.Length], hessians = new double[4 * options.Length];
        Assert.True(PairDerivatives.TryFind<T>(options.InColumns(), gradients, hessians, calls: [], LognormalBasket.Exact));
        return [.. gradients, .. hessians];
    }
}
