using MathNet.Numerics.RootFinding;
using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>What some marks, by their places, would be quoted at under the joint law's prior.</summary>
internal delegate double[] PriorQuotes(int[] marks, MarkAnchor prior);

/// <summary>The prior that the joint law starts from under some marks: the one that prices those nearest the money.</summary>
/// <param name="Distance">The root of 1 − ρ, in which a price is nearly linear.</param>
/// <param name="Roughness">See <see cref="Dependence.Roughness"/>.</param>
/// <param name="Narrowing">The change that is wanted in the log of the first leg's vol over the second's.</param>
internal readonly record struct MarkAnchor(double Distance, double Roughness, double Narrowing)
{
    /// <summary>
    /// Marks within about this many standard deviations of being as near as the nearest share in the anchor, so that it does not jump
    /// when another becomes the nearest.
    /// </summary>
    private const double Width = 0.2;

    /// <summary>Marks that the prior misses by this share of the spread's vol show that the spread has a smile of its own.</summary>
    private const double TellingMiss = 0.02;

    /// <summary>The gap between the legs' risks may explain this share of the spread's vol. The rest is left to the correlation.</summary>
    private const double MostGap = 0.95;

    public double Correlation => Math.Max(1 - Distance * Distance, -1);

    /// <summary>The anchor, and what it would be without roughness.</summary>
    public static (MarkAnchor Rough, MarkAnchor Smooth) Of(MarkedTrade[] marks, PriorQuotes quotes)
    {
        const double Negligible = 1e-12;
        var nearest = marks.Min(mark => mark.Score);
        var says = Array.ConvertAll(marks, SayOf);
        var total = says.Sum();
        int[] all = [.. Enumerable.Range(0, marks.Length)];
        var anchors = Array.FindAll(all, i => says[i] > Negligible * total);
        var weights = Array.ConvertAll(anchors, i => says[i] / total * (IsSpread(marks[i]) ? 1 : -1));
        var narrowing = anchors.Sum(i => says[i] / total * NarrowingFor(marks[i]));

        var smooth = Solved(roughness: 0);
        return (Solved(Math.Tanh(Sums.OfSquares(Misses(all, smooth)) / (TellingMiss * TellingMiss))), smooth);

        double SayOf(MarkedTrade mark)
        {
            var nearness = Math.Exp((nearest * nearest - mark.Score * mark.Score) / (2 * Width * Width));
            return nearness * Math.Pow(mark.Unit / mark.Leeway, 2);
        }

        MarkAnchor Solved(double roughness) =>
            new(RootOrEnd(distance => Sums.Dot(weights, Misses(anchors, new(distance, roughness, narrowing)))), roughness, narrowing);

        // As shares of the spread's vol.
        double[] Misses(int[] places, MarkAnchor prior) =>
            [.. quotes(places, prior).Zip(places, (quote, i) => (quote - marks[i].Mark.Price) / marks[i].Factor / marks[i].Unit)];
    }

    /// <summary>The legs share the narrowing as far as they are guesses.</summary>
    /// <param name="trade">A mark's trade.</param>
    public LegGuess[] GuessesOn(Trade trade)
    {
        var (x, y) = (trade.SmileOf(0).ShareAfterExpiry, trade.SmileOf(1).ShareAfterExpiry);
        var each = x + y > 0 ? Narrowing / (x + y) : 0;
        return [LegGuess.Rescaled(x, each * x), LegGuess.Rescaled(y, -each * y)];
    }

    private static bool IsSpread(MarkedTrade mark) => mark.Call.Amounts[0] * mark.Call.Amounts[1] < 0;

    /// <summary>A spread's vol is at least the gap between its legs' risks, so a mark below that shows that they are more alike.</summary>
    private static double NarrowingFor(MarkedTrade mark)
    {
        var root = Math.Sqrt(mark.Trade.Option.Expiry);
        var (x, y) = (mark.Trade.Risk(0) * root, mark.Trade.Risk(1) * root);
        var excess = IsSpread(mark) ? x - y - Smoothly.Limit(x - y, MostGap * mark.Deviation) : 0;
        return Math.Log((x - excess / 2) / (y + excess / 2) * y / x);
    }

    /// <summary>The distance at which a rising function is zero, or else the end that comes nearest.</summary>
    private static double RootOrEnd(Func<double, double> excess)
    {
        const double Accuracy = 1e-13;
        const int MostSteps = 100;
        var widest = Math.Sqrt(2);
        return excess(0) >= 0 ? 0 : excess(widest) <= 0 ? widest : Brent.FindRoot(excess, 0, widest, Accuracy, MostSteps);
    }
}
