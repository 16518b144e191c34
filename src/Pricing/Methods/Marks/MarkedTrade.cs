using static System.FormattableString;

namespace Pricing;

/// <summary>A mark as the undiscounted price of a trade. Its own price is <c>Shift + Factor</c> times that.</summary>
internal sealed record MarkedTrade(Mark Mark, Trade Trade, double Factor, double Shift)
{
    /// <summary>As a share of the spread's vol.</summary>
    private const double UsualTolerance = 0.002;

    /// <summary>A mark further from the money than this many standard deviations is measured in the units of one there.</summary>
    private const double FarthestScore = 3;

    public CallForm Call { get; } = Trade.AsCall();

    public double Price => (Mark.Price - Shift) / Factor;

    /// <summary>The spread's normal standard deviation at that price, or 0 if it has no time value.</summary>
    public double Deviation => Bachelier.TryImpliedVol(OptionType.Call, Call.Forward, strike: 0, Price, expiry: 1, out var vol) ? vol : 0;

    /// <summary>Its distance from the money, in standard deviations.</summary>
    public double Score => Math.Abs(Call.Forward) / Deviation;

    /// <summary>Its normal vega times its vol.</summary>
    public double Unit => Deviation * Gaussian.Density<OneLane>(Math.Min(Score, FarthestScore)).First;

    public double Tolerance => Mark.Tolerance / Factor ?? (Deviation > 0 ? UsualTolerance * Unit : 0);

    /// <param name="mark">The mark.</param>
    /// <param name="trade">Its option. Of a straddle, that is either half.</param>
    /// <param name="discountFactor">To its payment.</param>
    /// <param name="excess">What that option is worth beyond the trade, undiscounted.</param>
    public static MarkedTrade Of(Mark mark, Trade trade, double discountFactor, double excess = 0) => mark.Contract.IsStraddle
        ? new(mark, trade, 2 * discountFactor, discountFactor * (2 * excess - trade.AsCall().Forward))
        : new(mark, trade, discountFactor, discountFactor * excess);

    /// <summary>A price of the trade, as the mark would quote it.</summary>
    public string AsQuoted(double price) => Invariant($"{Shift + Factor * price:G6}");

    /// <summary>A warning that names the mark and its price, and goes on with "but".</summary>
    public Warning Doubt(string rule) => new(WarningKind.DoubtfulMark, Invariant($"{Mark.Name} is {Mark.Price:G6}, but {rule}"));
}

/// <summary>A call that a fit should price, to within a tolerance. Misses count in the unit.</summary>
internal readonly record struct MarkTarget(CallForm Call, double Price, double Tolerance, double Unit);
