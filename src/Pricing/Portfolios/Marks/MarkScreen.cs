using Pricing.Methods;

namespace Pricing.Portfolios;

/// <summary>Checks the marks of one pair and expiry against the smiles and each other, by static hedges alone.</summary>
internal sealed class MarkScreen
{
    /// <summary>A fit's work grows with the square of their number.</summary>
    private const int MostMarks = 200;

    /// <summary>
    /// Smiles are uncertain too. So a mark is left out only if it is beyond their bounds by more than this share of what the riskiest
    /// leg's option is worth at the money. A smile that is a guess at the mark's expiry adds its share.
    /// </summary>
    private const double SmileSlack = 0.1;

    /// <summary>Weights or strikes that differ by less than this share of the first leg's amount are the same.</summary>
    private const double Same = 1e-9;

    private readonly Pricer copula = Method.Copula.NewPricer();
    private readonly Dictionary<Mark, Warning> doubts = [];

    /// <param name="marks">The marks, with their legs in one order.</param>
    /// <exception cref="ArgumentException">There are too many.</exception>
    public MarkScreen(IReadOnlyList<MarkedTrade> marks)
    {
        Require.Within(marks.Count, 0, MostMarks, "the number of marks on one pair and expiry");
        var possible = marks.Where(IsPossible).Select(Point.Of);
        Point[] points = [.. possible.OrderBy(point => point.Strike).ThenBy(point => point.Ratio).ThenBy(point => point.Price)];
        Kept = Array.ConvertAll(points, point => Compared(point, points, doubts));
    }

    /// <summary>The marks that can be used, in an order that does not depend on the one given.</summary>
    public MarkedTrade[] Kept { get; }

    /// <summary>What is wrong with each doubtful mark.</summary>
    public IReadOnlyDictionary<Mark, Warning> Doubts => doubts;

    /// <summary>What those that are <see cref="Kept"/> become when one's price takes a very small step, which starts no conflict.</summary>
    public MarkedTrade[] KeptWith(Mark moved, double price)
    {
        var marks = Array.ConvertAll(Kept, mark => mark.Mark == moved ? mark.WithQuote(price) : mark);
        var points = Array.ConvertAll(marks, Point.Of);
        return [.. marks.Select((mark, i) => Kept[i].Conflict > 0 ? Compared(points[i], points, []) : mark)];
    }

    /// <summary>The range at 0 of a convex function, from some points on it and the limits of its slope.</summary>
    private static (double Lower, double Upper) Between(IEnumerable<Neighbour> known, double leastSlope, double mostSlope)
    {
        const int Neighbours = 2;
        var all = known.OrderBy(each => Math.Abs(each.At)).ToList();
        var left = all.Where(each => each.At < -Same).Take(Neighbours).ToList();
        var right = all.Where(each => each.At > Same).Take(Neighbours).ToList();
        var lowers = all.Select(each => each.Point.Bid - each.At * (each.At > 0 ? mostSlope : leastSlope));
        var uppers = all.Select(each => each.Point.Ask - each.At * (each.At > 0 ? leastSlope : mostSlope));
        foreach (var side in new[] { left, right })
        {
            if (side is [var near, var far] && Math.Abs(far.At - near.At) > Same)
            {
                lowers = lowers.Append(double.Lerp(near.Point.Bid, far.Point.Ask, near.At / (near.At - far.At)));
            }
        }

        if (left is [var before, ..] && right is [var after, ..])
        {
            uppers = uppers.Append(double.Lerp(before.Point.Ask, after.Point.Ask, before.At / (before.At - after.At)));
        }

        return (lowers.Append(double.NegativeInfinity).Max(), uppers.Append(double.PositiveInfinity).Min());
    }

    /// <summary>A call is convex in its strike, where it falls by at most 1, and in its second leg's amount, where it rises so.</summary>
    private static MarkedTrade Compared(Point point, Point[] all, Dictionary<Mark, Warning> doubts)
    {
        var others = Array.FindAll(all, other => !ReferenceEquals(other, point));
        var sameRatio = others.Where(other => Math.Abs(other.Ratio - point.Ratio) <= Same);
        var sameStrike = others.Where(other => Math.Abs(other.Strike - point.Strike) <= Same);
        var byStrike = Between(sameRatio.Select(other => new Neighbour(other.Strike - point.Strike, other)), leastSlope: -1, mostSlope: 0);
        var byRatio = Between(sameStrike.Select(other => new Neighbour(other.Ratio - point.Ratio, other)), leastSlope: 0, mostSlope: 1);
        var lower = Math.Max(byStrike.Lower, byRatio.Lower);
        var upper = Math.Min(byStrike.Upper, byRatio.Upper);
        var conflict = Math.Max(lower - point.Ask, point.Bid - upper);
        var mark = point.Mark;
        if (conflict <= Same)
        {
            return mark.WithConflict(0);
        }

        var least = mark.AsQuoted(Math.Max(point.TradePrice(lower), mark.Call.Intrinsic));
        var rule = lower > upper
            ? "the other marks contradict each other there"
            : $"the other marks allow only {least} to {mark.AsQuoted(point.TradePrice(upper))}";
        doubts[mark.Mark] = mark.Doubt($"{rule}, so it is met only loosely", "check them, or widen their tolerances");
        return mark.WithConflict(conflict * point.Size);
    }

    /// <summary>From hedges within the quotes. Where no such hedge covers the option, the smiles' wings have to serve.</summary>
    private (double Lower, double Upper) BoundsOn(Trade trade)
    {
        var (lower, upper) = VanillaBounds.Of(trade, VanillaBounds.ManyLevels);
        if (double.IsFinite(upper))
        {
            return (lower, upper);
        }

        var withWings = PriceBounds.Of(trade, copula);
        return (withWings.Lower, withWings.Upper);
    }

    private bool IsPossible(MarkedTrade mark)
    {
        var trade = mark.Trade;
        var bounds = BoundsOn(trade);
        var breach = Math.Max(bounds.Lower - mark.Price, mark.Price - bounds.Upper) - mark.Tolerance;
        var legsValue = Gaussian.Peak * trade.Risk(trade.RiskiestLeg()) * Math.Sqrt(trade.Option.Expiry);
        var slack = SmileSlack + trade.Smiles.Max(smile => smile.ShareAfterExpiry);
        var isKept = mark.Deviation > 0 && !mark.Call.IsDecided && breach <= slack * legsValue;
        if (!isKept || (breach > 0 && !trade.HasLaterSmile))
        {
            var rule = breach > 0
                ? $"the legs' smiles allow only {mark.AsQuoted(bounds.Lower)} to {mark.AsQuoted(bounds.Upper)}"
                : "it has no time value that a correlation could move";
            doubts[mark.Mark] = mark.Doubt(isKept ? rule : $"{rule}, so it is left out", "check its price and terms against the smiles");
        }

        return isKept;
    }

    /// <summary>Another mark, and how far it lies from the one in hand.</summary>
    private sealed record Neighbour(double At, Point Point);

    /// <summary>A mark as the call on one of its first leg's amount, plus a ratio of the second's, less a strike.</summary>
    private sealed record Point(MarkedTrade Mark, double Size, double Ratio, double Strike, double Price, double Parity)
    {
        public double Bid { get; } = Price - Mark.Tolerance / Size;

        public double Ask { get; } = Price + Mark.Tolerance / Size;

        public static Point Of(MarkedTrade mark)
        {
            var first = mark.Call.Amounts[0];
            var size = Math.Abs(first);
            var parity = first > 0 ? 0 : mark.Call.Forward;
            return new(mark, size, mark.Call.Amounts[1] / first, mark.Call.Strike / first, (mark.Price - parity) / size, parity);
        }

        public double TradePrice(double price) => price * Size + Parity;
    }
}
