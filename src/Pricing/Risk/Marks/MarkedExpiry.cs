namespace Pricing;

/// <summary>What one method makes of the marks on one pair at one expiry.</summary>
internal sealed class MarkedExpiry
{
    private readonly Dictionary<Mark, Warning> doubts;
    private readonly List<(Moneyness At, double Correlation)> implied = [];

    public MarkedExpiry(ResolvedMark[] marks, ClaimPricer pricer)
    {
        Marks = marks;
        var byMark = marks.DistinctBy(mark => mark.Mark).ToDictionary(mark => mark.Mark);
        var screen = new MarkScreen([.. byMark.Values.Select(mark => mark.TradeAt(0))]);
        doubts = new(screen.Doubts);
        if (pricer.ForTwoLegs != Method.Joint)
        {
            Array.ForEach(screen.Kept, mark => Imply(byMark[mark.Mark], pricer));
        }
        else if (screen.Kept.Length > 0)
        {
            Joint = new(screen, (mark, correlation) => byMark[mark].TradeAt(correlation));
            Joint.Doubts.ToList().ForEach(doubt => doubts[doubt.Key] = doubt.Value);
        }
    }

    public ResolvedMark[] Marks { get; }

    public double Expiry => Marks[0].Claim.Expiry;

    /// <summary>Null under any other method.</summary>
    public JointMarking? Joint { get; }

    /// <summary>Whether any of the marks could be used.</summary>
    public bool IsUsable => Joint is not null || implied.Count > 0;

    public IEnumerable<Warning> Doubts => Marks.Select(mark => DoubtOf(mark.Mark)).OfType<Warning>().Distinct();

    public Warning? DoubtOf(Mark mark) => doubts.GetValueOrDefault(mark);

    /// <summary>Linear between the marks, and flat beyond them. Where they are all of the other kind, it is theirs at the money.</summary>
    public double CorrelationAt(Moneyness at)
    {
        if (Joint is not null)
        {
            return Joint.Correlation;
        }

        var alike = implied.FindAll(point => point.At.IsSpread == at.IsSpread);
        var levels = (alike.Count > 0 ? alike : implied).GroupBy(point => point.At.Level, point => point.Correlation).ToList();
        return TermStructure.Of([.. levels.Select(same => same.Key)], [.. levels.Select(same => same.Average())])
            .At(alike.Count > 0 ? at.Level : 0);
    }

    /// <summary>A mark beyond every correlation's price takes the correlation that comes nearest.</summary>
    private void Imply(ResolvedMark mark, ClaimPricer pricer)
    {
        var solved = At(mark.Mark.Price);
        var correlation = solved.Correlation;
        if (solved.Fault is { } fault)
        {
            correlation = solved is { MinPrice: { } least, MaxPrice: { } most }
                ? At(Math.Clamp(mark.Mark.Price, least, most)).Correlation
                : null;
            var fate = correlation is null ? "is left out" : "is met only as nearly as it can be";
            doubts[mark.Mark] = new(
                WarningKind.DoubtfulMark, $"{mark.Mark.Name} {fate} under {solved.MethodName}: {fault.Message.TrimEnd('.')}");
        }

        if (correlation is { } found)
        {
            implied.Add((Moneyness.Of(mark.Claim, isSwapped: false, Scenario.None), found));
        }

        PositionCorrelation At(double price) => new(mark.Resolution, ResolvedMark.Legs, price, pricer);
    }
}
