namespace Pricing;

/// <summary>
/// How a <see cref="JointMarking"/> moves with its marks' prices, from the fit's own derivatives. A mark moves its own target, and
/// through the anchor the prior's correlation and roughness. The slopes in those two are found once, and serve every mark.
/// </summary>
internal sealed class MarkSlopes
{
    /// <summary>A slope errs by about this share of itself.</summary>
    private const double Step = 1e-7;

    private readonly JointMarking marking;
    private readonly MarkAnchor anchor;
    private readonly PriorQuotes smoothQuotes, roughQuotes;
    private readonly Dependence farther, rougher;

    public MarkSlopes(JointMarking marking)
    {
        this.marking = marking;
        anchor = marking.Anchor;
        smoothQuotes = Tangent(anchor.SmoothDistance, atRoughness: 0);
        roughQuotes = Tangent(anchor.Distance, anchor.Roughness);
        farther = marking.MeetingAt(anchor.Distance + StepFrom(anchor.Distance), anchor.Roughness, marking.Meeting).Dependence;
        rougher = marking.MeetingAt(anchor.Distance, anchor.Roughness + Step, marking.Meeting).Dependence;
    }

    /// <summary>The correlation and the dependence after a very small move, to first order.</summary>
    /// <param name="moved">What each of the marking's usable marks has become.</param>
    public (double Correlation, Dependence Dependence) After(MarkedTrade[] moved)
    {
        var after = MarkAnchor.Of(
            moved, (marks, distance, roughness) => (roughness == 0 ? smoothQuotes : roughQuotes)(marks, distance, roughness));
        var meeting = marking.Meeting;
        var dependence = meeting.With([.. meeting.Marks.Select(TargetOf)])
            .Moved(meeting.Dependence, farther, (after.Distance - anchor.Distance) / StepFrom(anchor.Distance))
            .Moved(meeting.Dependence, rougher, (after.Roughness - anchor.Roughness) / Step);
        return (MarkAnchor.CorrelationAt(after.Distance), dependence);

        MarkTarget TargetOf(MarkTarget before, int i) =>
            new(before.Call, before.Price + (moved[i].Price - marking.Usable[i].Price), moved[i].Leeway, moved[i].Unit);
    }

    /// <summary>Toward a correlation of 0. Near 1 it is longer, so that rounding the correlation does not spoil it.</summary>
    private static double StepFrom(double distance)
    {
        const double LeastDistance = 1e-3;
        return distance < 1 ? Step / Math.Sqrt(Math.Max(distance, LeastDistance)) : -Step;
    }

    private PriorQuotes Tangent(double atDistance, double atRoughness)
    {
        int[] all = [.. Enumerable.Range(0, marking.Usable.Length)];
        var step = StepFrom(atDistance);
        var quotes = marking.PriorQuotes(all, atDistance, atRoughness);
        var ifFarther = marking.PriorQuotes(all, atDistance + step, atRoughness);
        var ifRougher = marking.PriorQuotes(all, atDistance, atRoughness + Step);
        return (marks, distance, roughness) => Array.ConvertAll(marks, i => quotes[i]
            + (ifFarther[i] - quotes[i]) * (distance - atDistance) / step
            + (ifRougher[i] - quotes[i]) * (roughness - atRoughness) / Step);
    }
}
