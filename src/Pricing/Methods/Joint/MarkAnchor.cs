using MathNet.Numerics.RootFinding;

namespace Pricing;

/// <summary>What some marks would be quoted at under the joint law's prior.</summary>
/// <param name="marks">Their places.</param>
/// <param name="distance">The root of 1 − ρ, in which a price is nearly linear.</param>
/// <param name="roughness">See <see cref="Dependence.Roughness"/>.</param>
internal delegate double[] PriorQuotes(int[] marks, double distance, double roughness);

/// <summary>The prior that the joint law starts from under some marks: the one that prices those nearest the money.</summary>
/// <param name="Distance">The root of 1 − ρ.</param>
/// <param name="Roughness">See <see cref="Dependence.Roughness"/>.</param>
/// <param name="SmoothDistance">What the distance is without roughness.</param>
internal readonly record struct MarkAnchor(double Distance, double Roughness, double SmoothDistance)
{
    /// <summary>
    /// Marks within about this many standard deviations of being as near as the nearest share in the anchor, so that it does not jump
    /// when another becomes the nearest.
    /// </summary>
    private const double Width = 0.2;

    /// <summary>Marks that the prior misses by this share of the spread's vol show that the spread has a smile of its own.</summary>
    private const double TellingMiss = 0.02;

    public static double CorrelationAt(double distance) => Math.Max(1 - distance * distance, -1);

    public static MarkAnchor Of(MarkedTrade[] marks, PriorQuotes quotes)
    {
        const double Negligible = 1e-12;
        var nearest = marks.Min(mark => mark.Score);
        var says = Array.ConvertAll(marks, SayOf);
        var greatest = says.Max();
        int[] all = [.. Enumerable.Range(0, marks.Length)];
        var anchors = Array.FindAll(all, i => says[i] > Negligible * greatest);
        var weights = Array.ConvertAll(anchors, i => says[i] / greatest * -Math.Sign(marks[i].Call.Amounts[0] * marks[i].Call.Amounts[1]));

        var smooth = DistanceAt(roughness: 0);
        var rough = Math.Tanh(Sums.OfSquares(Misses(all, smooth, roughness: 0)) / (TellingMiss * TellingMiss));
        return new(DistanceAt(rough), rough, smooth);

        double SayOf(MarkedTrade mark)
        {
            var nearness = Math.Exp((nearest * nearest - mark.Score * mark.Score) / (2 * Width * Width));
            return nearness * Math.Pow(mark.Unit / mark.Leeway, 2);
        }

        double DistanceAt(double roughness) => RootOrEnd(distance => Sums.Dot(weights, Misses(anchors, distance, roughness)));

        // As shares of the spread's vol.
        double[] Misses(int[] places, double distance, double roughness) =>
            [.. quotes(places, distance, roughness).Zip(places, (quote, i) => (quote - marks[i].Mark.Price) / marks[i].Factor / marks[i].Unit)];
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
