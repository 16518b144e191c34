using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>What one method makes of the marks on one pair at one expiry.</summary>
internal sealed record MarkedExpiry
{
    private readonly Dictionary<Mark, ResolvedMark> resolved;
    private readonly ClaimPricer pricer;
    private readonly MarkScreen screen;
    private readonly Dictionary<Mark, Warning> doubts = [];
    private readonly Lazy<MarkSlopes> slopes;

    public MarkedExpiry(ResolvedMark[] marks, ClaimPricer pricer)
    {
        this.pricer = pricer;
        Marks = [.. marks.Select(mark => mark.Mark).Distinct()];
        Expiry = marks[0].Claim.Expiry;
        resolved = marks.DistinctBy(mark => mark.Mark).ToDictionary(mark => mark.Mark);
        screen = new([.. Marks.Select(mark => resolved[mark].TradeAt(0))], doubts);
        slopes = new(() => new(Joint!));
        if (pricer.MethodFor(legs: 2) != Method.Joint)
        {
            Implied = [.. screen.Kept.Select(mark => Imply(mark.Mark, mark.Mark.Price, doubts)).OfType<ImpliedPoint>()];
        }
        else if (screen.Kept.Length > 0)
        {
            Joint = new(screen.Kept, (mark, correlation) => resolved[mark].TradeAt(correlation), doubts);
            Held = (Joint.Anchor.Correlation, Joint.Meeting.Dependence);
        }
    }

    public Mark[] Marks { get; }

    public double Expiry { get; }

    /// <summary>Null under any other method.</summary>
    public JointMarking? Joint { get; }

    /// <summary>What the joint law takes from the marks. Null under any other method.</summary>
    public (double Correlation, Dependence Dependence)? Held { get; private init; }

    /// <summary>Whether any of the marks could be used.</summary>
    public bool IsUsable => Held is not null || Implied.Length > 0;

    public IEnumerable<Warning> Doubts => doubts.Count == 0 ? [] : Marks.Select(DoubtOf).OfType<Warning>().Distinct();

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
    public MarkedExpiry Nudged(Mark mark, double price)
    {
        if (Joint is null)
        {
            return this with { Implied = Array.ConvertAll(Implied, point => point.Mark == mark ? Imply(mark, price, []) ?? point : point) };
        }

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

        return correlation is { } value ? new(mark, Moneyness.Of(resolved[mark].Claim, ResolvedMark.Legs, Scenario.None), value) : null;

        PositionCorrelation At(double wanted) => new(new(resolved[mark].Resolution), ResolvedMark.Legs, wanted, pricer);
    }

    private sealed record ImpliedPoint(Mark Mark, Moneyness At, double Correlation);
}
