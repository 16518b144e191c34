namespace Pricing.Numerics;

/// <summary>A point at which only a few coordinates are not zero.</summary>
internal readonly ref struct SparsePoint(ReadOnlySpan<int> axes, ReadOnlySpan<double> values)
{
    public ReadOnlySpan<int> Axes { get; } = axes;

    public ReadOnlySpan<double> Values { get; } = values;
}

/// <summary>The mean of a function of independent normal variables, as a weighted sum over some nodes.</summary>
internal abstract class NormalMean
{
    public delegate double Integrand(SparsePoint point);

    public delegate void NodeVisitor(SparsePoint point, double weight);

    public double Mean { get; protected set; }

    /// <summary>An estimate of the error, which is usually well above the true one.</summary>
    public double Error { get; protected set; }

    /// <summary>Visits each node with its weight, to take the means of other functions on the same nodes.</summary>
    public abstract void ForEachNode(NodeVisitor visit);
}
