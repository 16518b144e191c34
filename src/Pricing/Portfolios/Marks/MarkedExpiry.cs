using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>What one method makes of one pair at one expiry: of its own marks, of a smile that it borrows, or of both.</summary>
internal sealed record MarkedExpiry
{
    private readonly Dictionary<Mark, ResolvedMark> resolved;
    private readonly ClaimPricer pricer;
    private readonly MarkGroup? own;
    private readonly Dictionary<Mark, Warning> doubts;
    private readonly Lazy<MarkSlopes> slopes;

    public MarkedExpiry(MarkGroup? own, BorrowedSmile? borrowed, ClaimPricer pricer)
    {
        this.own = own;
        this.pricer = pricer;
        Borrowed = borrowed;
        ResolvedMark[] lent = [.. borrowed?.Points.Values.Select(borrowed.Spread.QuoteAt) ?? []];
        ResolvedMark[] all = [.. own?.Marks ?? [], .. lent];
        Expiry = all[0].Claim.Expiry;
        resolved = all.DistinctBy(mark => mark.Mark).ToDictionary(mark => mark.Mark);
        doubts = own is null ? [] : new(own.Screen.Doubts);

        // Borrowed quotes are not screened, so that they cast no doubt on real ones.
        MarkedTrade[] kept = [.. own?.Screen.Kept ?? [], .. lent.Select(quote => quote.TradeAt(0))];
        if (Method != Method.Joint)
        {
            Implied = [.. kept.Select(mark => Imply(mark.Mark, mark.Mark.Price, doubts)).OfType<ImpliedPoint>()];
        }
        else if (kept.Length > 0)
        {
            var joint = new JointMarking(kept, (mark, correlation) => resolved[mark].TradeAt(correlation), doubts);
            Held = (joint.Anchor.Correlation, joint.Meeting.Dependence);
            Joint = own is null ? null : joint;
        }

        slopes = new(() => new(Joint!));
        Mark[] ownMarks = [.. own?.Marks.Select(mark => mark.Mark) ?? []];
        Marks = [.. ownMarks.Union(borrowed?.Marks ?? [])];
        Doubts = [.. ownMarks.Select(DoubtOf).OfType<Warning>().Union(borrowed?.Doubts ?? [])];
    }

    public Method Method => pricer.MethodFor(legs: 2);

    /// <summary>Its own, and then those that it borrows from.</summary>
    public Mark[] Marks { get; }

    public Warning[] Doubts { get; init; }

    public BorrowedSmile? Borrowed { get; }

    /// <summary>The <see cref="SmileNodes"/> that rest on some mark.</summary>
    public IEnumerable<int> Nodes => (own?.Nodes ?? []).Union(Borrowed?.Points.Keys.ToArray() ?? []);

    public double Expiry { get; }

    /// <summary>The whole fit, which is large. It is kept only under the joint law, and where there are marks of its own.</summary>
    public JointMarking? Joint { get; }

    /// <summary>What the joint law takes from the marks. Null under any other method.</summary>
    public (double Correlation, Dependence Dependence)? Held { get; private init; }

    /// <summary>Whether any of the marks could be used.</summary>
    public bool IsUsable => Held is not null || Implied.Length > 0;

    private ImpliedPoint[] Implied { get; init; } = [];

    public Warning? DoubtOf(Mark mark) => doubts.GetValueOrDefault(mark);

    /// <summary>Linear between the marks, and flat beyond them. Where they are all of the other kind, it is theirs at the money.</summary>
    public double CorrelationAt(Moneyness at)
    {
        if (Held is var (correlation, _))
        {
            return correlation;
        }

        var alike = Array.FindAll(Implied, point => point.At.IsSpread == at.IsSpread);
        var levels = (alike.Length > 0 ? alike : Implied).GroupBy(point => point.At.Level, point => point.Correlation).ToList();
        return TermStructure.Of([.. levels.Select(same => same.Key)], [.. levels.Select(same => same.Average())])
            .At(alike.Length > 0 ? at.Level : 0);
    }

    /// <summary>Its correlations and dependence once one mark's price has taken a very small step. Nothing is fitted again.</summary>
    /// <remarks>It must borrow nothing.</remarks>
    public MarkedExpiry Nudged(Mark mark, double price)
    {
        if (Joint is null)
        {
            return this with { Implied = Array.ConvertAll(Implied, point => point.Mark == mark ? Imply(mark, price, []) ?? point : point) };
        }

        var screen = own!.Screen;
        var moved = screen.Kept.Zip(screen.KeptWith(mark, price)).Where(each => Joint.Usable.Contains(each.First));
        return this with { Held = slopes.Value.After([.. moved.Select(each => each.Second)]) };
    }

    /// <summary>A mark beyond every correlation's price takes the correlation that comes nearest.</summary>
    private ImpliedPoint? Imply(Mark mark, double price, Dictionary<Mark, Warning> found)
    {
        var solved = At(price);
        var correlation = solved.Correlation;
        if (solved.Fault is { } fault)
        {
            correlation = solved is { MinPrice: { } least, MaxPrice: { } most } ? At(Math.Clamp(price, least, most)).Correlation : null;
            var fate = correlation is null ? "is left out" : "is met only as nearly as it can be";
            found[mark] = new(
                WarningKind.DoubtfulMark,
                $"{mark.Name} {fate} under {solved.MethodName}: {fault.Message.TrimEnd('.')}. Check it, or use {Method.Joint.Name}");
        }

        return correlation is { } value ? new(mark, Moneyness.Of(resolved[mark].Claim, ResolvedMark.Legs), value) : null;

        PositionCorrelation At(double wanted) => new(new(resolved[mark].Resolution), ResolvedMark.Legs, wanted, pricer);
    }

    private sealed record ImpliedPoint(Mark Mark, Moneyness At, double Correlation);
}
