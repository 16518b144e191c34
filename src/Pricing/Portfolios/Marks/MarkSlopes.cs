using Pricing.Methods.Joint;
using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>
/// How a <see cref="JointMarking"/> moves with its marks' prices, from the fit's own derivatives. A mark moves its own target, and it
/// moves the anchor. The slopes in the anchor are found once, and serve every mark.
/// </summary>
internal sealed class MarkSlopes
{
    /// <summary>A slope errs by about this share of itself.</summary>
    private const double Step = 1e-7;

    private readonly JointMarking marking;
    private readonly PriorQuotes smoothQuotes, roughQuotes;

    /// <summary>The dependence after each of the anchor's <see cref="Steps"/>.</summary>
    private readonly Dependence[] stepped;

    public MarkSlopes(JointMarking marking)
    {
        this.marking = marking;
        smoothQuotes = Tangent(marking.SmoothAnchor);
        roughQuotes = Tangent(marking.Anchor);
        stepped = Array.ConvertAll(Steps(marking.Anchor), anchor => marking.MeetingAt(anchor, near: marking.Meeting).Dependence);
    }

    /// <summary>The correlation and the dependence after a very small move, to first order.</summary>
    /// <param name="moved">What each of the marking's usable marks has become.</param>
    public (double Correlation, Dependence Dependence) After(MarkedTrade[] moved)
    {
        var (anchor, _) = MarkAnchor.Of(moved, (marks, prior) => (prior.Roughness == 0 ? smoothQuotes : roughQuotes)(marks, prior));
        var meeting = marking.Meeting;
        var dependence = meeting.With([.. meeting.Marks.Select(TargetOf)]);
        foreach (var (after, count) in stepped.Zip(StepsBetween(marking.Anchor, anchor)))
        {
            dependence = dependence.Moved(meeting.Dependence, after, count);
        }

        return (anchor.Correlation, dependence);

        MarkTarget TargetOf(MarkTarget before, int i) =>
            new(before.Call, before.Price + (moved[i].Price - marking.Usable[i].Price), moved[i].Leeway, moved[i].Unit);
    }

    /// <summary>The anchor after a step along each of its axes.</summary>
    private static MarkAnchor[] Steps(MarkAnchor start) =>
    [
        start with { Distance = start.Distance + DistanceStep(start) },
        start with { Roughness = start.Roughness + Step },
        start with { Narrowing = start.Narrowing + Step },
    ];

    /// <summary>How many of each of those steps lead from one anchor to another.</summary>
    private static double[] StepsBetween(MarkAnchor start, MarkAnchor end) =>
    [
        (end.Distance - start.Distance) / DistanceStep(start),
        (end.Roughness - start.Roughness) / Step,
        (end.Narrowing - start.Narrowing) / Step,
    ];

    /// <summary>Toward a correlation of 0. Near 1 it is longer, so that rounding the correlation does not spoil it.</summary>
    private static double DistanceStep(MarkAnchor start)
    {
        const double LeastDistance = 1e-3;
        return start.Distance < 1 ? Step / Math.Sqrt(Math.Max(start.Distance, LeastDistance)) : -Step;
    }

    private PriorQuotes Tangent(MarkAnchor at)
    {
        int[] all = [.. Enumerable.Range(0, marking.Usable.Length)];
        var quotes = marking.PriorQuotes(all, at);
        var afterSteps = Array.ConvertAll(Steps(at), anchor => marking.PriorQuotes(all, anchor));
        return (marks, prior) =>
        {
            var counts = StepsBetween(at, prior);
            return Array.ConvertAll(marks, i => quotes[i] + afterSteps.Zip(counts, (after, count) => (after[i] - quotes[i]) * count).Sum());
        };
    }
}
