using Pricing.Formulas;
using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>A mark as the undiscounted price of a trade. Its own price is <c>Shift + Factor</c> times that.</summary>
internal sealed class MarkedTrade(Mark mark, Trade trade, double factor, double shift)
{
    /// <summary>As a share of the spread's vol.</summary>
    private const double UsualTolerance = 0.002;

    /// <summary>Tolerances count as at least this share of the spread's vol, which keeps a fit well posed.</summary>
    private const double LeastTolerance = 1e-4;

    /// <summary>A conflict widens a tolerance by this many times itself, so that a fit need not strain to come near.</summary>
    private const double Loosening = 3;

    /// <summary>A mark further from the money than this many standard deviations is measured in the units of one there.</summary>
    private const double FarthestScore = 3;

    public Mark Mark => mark;

    public Trade Trade => trade;

    public double Factor => factor;

    public CallForm Call { get; } = trade.AsCall();

    public double Price => (Mark.Price - shift) / Factor;

    /// <summary>The spread's normal standard deviation at that price, or 0 if it has no time value.</summary>
    public double Deviation { get; } =
        Bachelier.TryImpliedVol(OptionType.Call, trade.AsCall().Forward, 0, (mark.Price - shift) / factor, 1, out var vol) ? vol : 0;

    /// <summary>Its distance from the money, in standard deviations.</summary>
    public double Score => Math.Abs(Call.Forward) / Deviation;

    /// <summary>Its normal vega times its vol.</summary>
    public double Unit => Deviation * Gaussian.Density<OneLane>(Math.Min(Score, FarthestScore)).First;

    public double Tolerance => Mark.Tolerance / Factor ?? (Deviation > 0 ? UsualTolerance * Unit : 0);

    /// <summary>How far its price lies outside what the other marks allow, beyond all their tolerances.</summary>
    public double Conflict { get; private init; }

    /// <summary>How far from its price a fit may be.</summary>
    public double Leeway => Math.Max(Tolerance, LeastTolerance * Unit) + Loosening * Conflict;

    /// <param name="mark">The mark.</param>
    /// <param name="trade">Its option. Of a straddle, that is either half.</param>
    /// <param name="discountFactor">To its payment.</param>
    /// <param name="excess">What that option is worth beyond the trade, undiscounted.</param>
    public static MarkedTrade Of(Mark mark, Trade trade, double discountFactor, double excess = 0) => mark.Contract.IsStraddle
        ? new(mark, trade, 2 * discountFactor, discountFactor * (2 * excess - trade.AsCall().Forward))
        : new(mark, trade, discountFactor, discountFactor * excess);

    /// <summary>The same mark at another quoted price.</summary>
    public MarkedTrade WithQuote(double price) => new(Mark with { Price = price }, Trade, Factor, shift);

    public MarkedTrade WithConflict(double conflict) =>
        conflict == Conflict ? this : new(Mark, Trade, Factor, shift) { Conflict = conflict };

    /// <summary>A price of the trade, as the mark would quote it.</summary>
    public double QuoteOf(double price) => shift + Factor * price;

    /// <inheritdoc cref="QuoteOf"/>
    public string AsQuoted(double price) => Invariant($"{QuoteOf(price):G6}");

    /// <summary>A warning that names the mark and its price, goes on with "but", and ends with what to do.</summary>
    public Warning Doubt(string rule, string advice) =>
        new(WarningKind.DoubtfulMark, Invariant($"{Mark.Name} is {Mark.Price:G6}, but {rule}: {advice}"));
}
