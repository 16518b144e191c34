namespace Pricing.Portfolios;

/// <summary>The marks on one pair at one expiry, before any method has had its say.</summary>
internal sealed class MarkGroup
{
    private readonly Lazy<MarkScreen> screen;
    private readonly Lazy<MarkedSpread?> spread;
    private readonly Lazy<int[]> nodes;

    public MarkGroup(ResolvedMark[] marks)
        : this(marks, like: null)
    {
    }

    private MarkGroup(ResolvedMark[] marks, MarkGroup? like)
    {
        Marks = marks;
        screen = new(() => like is null ? marks[0].Market.Fits.Small.Get(Inputs, _ => NewScreen()) : NewScreen());
        spread = like?.spread ?? new(FindSpread);
        nodes = like?.nodes ?? new(FindNodes);
    }

    public ResolvedMark[] Marks { get; }

    /// <inheritdoc cref="ResolvedMark.Inputs"/>
    public object Inputs => Marks.Select(mark => mark.Inputs).ToValueList();

    public PairKey Key => Marks[0].Key;

    public double Expiry => Marks[0].Claim.Expiry;

    /// <exception cref="ArgumentException">There are too many marks.</exception>
    public MarkScreen Screen => screen.Value;

    /// <summary>That of the usable mark nearest the money. It is null if there is none, or if they are all on baskets.</summary>
    public MarkedSpread? Spread => spread.Value;

    /// <summary>The <see cref="SmileNodes"/> that have a mark nearer to them than to any other.</summary>
    public int[] Nodes => nodes.Value;

    /// <summary>The usable marks on spreads, the nearest the money first.</summary>
    public IEnumerable<ResolvedMark> OnSpreads => Screen.Kept
        .Select(kept => Array.Find(Marks, mark => mark.Mark.Price == kept.Mark.Price && mark.Mark == kept.Mark)!)
        .Where(mark => mark.Ratio < 0)
        .OrderBy(mark => Math.Abs(mark.Point.Away));

    /// <summary>The group once one mark's price has taken a very small step, which moves no mark to another node.</summary>
    public MarkGroup Nudged(Mark moved, double price) =>
        new(Array.ConvertAll(Marks, mark => mark.Mark == moved ? mark with { Mark = moved with { Price = price } } : mark), like: this);

    private MarkScreen NewScreen() => new([.. Marks.DistinctBy(mark => mark.Mark).Select(mark => mark.TradeAt(0))]);

    private MarkedSpread? FindSpread() => OnSpreads.FirstOrDefault() is { } nearest ? new(nearest) : null;

    private int[] FindNodes()
    {
        SmilePoint[] points = [.. OnSpreads.Select(mark => mark.Point)];
        return [.. points.Select(point => SmileNodes.Nearest(point.Away / points[0].Deviation)).Distinct().Order()];
    }
}
