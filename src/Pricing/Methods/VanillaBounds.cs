using static System.FormattableString;

namespace Pricing;

/// <summary>
/// The least and the most that an option can be worth under any joint law, from static hedges in vanillas struck within the quotes.
/// The payoff is (U − V)⁺, where U is the riskiest leg less the strike. For any level t it lies between (U − t)⁺ − (V − t)⁺ and
/// (U − t)⁺ + (t − V)⁺.
/// </summary>
internal readonly record struct VanillaBounds(double Lower, double Upper)
{
    /// <summary>Hedges are struck within this many standard deviations.</summary>
    private const double Reach = 4;

    /// <summary>A few levels clear most prices, and only those near a bound get the rest.</summary>
    private const int FewLevels = 8, ManyLevels = 56;

    // As shares of the riskiest leg's value at the money: what the few levels may miss of each bound, and a breach worth a word.
    private const double LowerSlack = 0.05, UpperSlack = 0.2, Tolerance = 0.003;

    /// <summary>Whether the legs are near enough to normal for the cheap tests.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IsNearlyNormal<T>(T largestVol, T rootOfExpiry)
        where T : unmanaged, ILanes<T>
    {
        const double MostTotalVol = 0.5;
        return largestVol * rootOfExpiry <= MostTotalVol;
    }

    /// <summary>
    /// A cheap test of the price of two legs at some flat vols. Near the money, two nearly normal legs are at a bound when they move as
    /// one. Their spread's vol here is well between what that would give at any of the smiles' <see cref="Smile.NearVols"/>.
    /// </summary>
    /// <param name="money">How far the forwards are in the money.</param>
    /// <param name="normalVol">The spread's, at the flat vols.</param>
    /// <param name="largestVol">The larger of those.</param>
    /// <param name="rootOfExpiry">The square root of the expiry.</param>
    /// <param name="x">The first leg's near vols, times the size of its amount.</param>
    /// <param name="y">The second's.</param>
    [MethodImpl(AggressiveInlining)]
    public static T IsWellInside<T>(T money, T normalVol, T largestVol, T rootOfExpiry, (T Least, T Most) x, (T Least, T Most) y)
        where T : unmanaged, ILanes<T>
    {
        const double Margin = 1.25;
        return (T.Abs(money) < normalVol * rootOfExpiry) & IsNearlyNormal(largestVol, rootOfExpiry)
            & (normalVol > (x.Most - y.Least) * Margin) & (normalVol > (y.Most - x.Least) * Margin)
            & (normalVol * Margin < x.Least + y.Least);
    }

    /// <summary>That test, for a trade on two legs at their at-the-money vols.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool IsWellInsideAtTheMoney(Trade trade)
    {
        var (x, y) = (trade.SmileOf(0), trade.SmileOf(1));
        var first = CallForm.Amount(trade.Option, 0, x.Forward);
        var second = CallForm.Amount(trade.Option, 1, y.Forward);
        return OneLane.All(IsWellInside<OneLane>(
            first + second - trade.CallStrike,
            Margrabe.VolOfSum<OneLane>(first * x.AtmVol, second * y.AtmVol, trade.Correlation[0, 1]),
            Math.Max(x.AtmVol, y.AtmVol),
            Math.Sqrt(trade.Option.Expiry),
            (Math.Abs(first) * x.NearVols.Least, Math.Abs(first) * x.NearVols.Most),
            (Math.Abs(second) * y.NearVols.Least, Math.Abs(second) * y.NearVols.Most)));
    }

    /// <summary>The warning for a price that lies outside the bounds.</summary>
    /// <param name="trade">A trade without zero weights.</param>
    /// <param name="price">Its undiscounted price.</param>
    /// <param name="advice">A method to use instead.</param>
    public static Warning? Check(Trade trade, double price, Method advice)
    {
        var main = trade.RiskiestLeg();
        var deviation = Math.Min(trade.SmileOf(main).AtmVol * Math.Sqrt(trade.Option.Expiry), 1);
        var unit = Gaussian.Peak * Math.Abs(trade.Option.WeightSpan[main]) * trade.SmileOf(main).Forward * deviation;
        if (unit == 0 || Of(trade, FewLevels).Holds(price, LowerSlack * unit, UpperSlack * unit))
        {
            return null;
        }

        var bounds = Of(trade, ManyLevels);
        if (bounds.Holds(price, -Tolerance * unit, -Tolerance * unit))
        {
            return null;
        }

        var breach = price < bounds.Lower
            ? Invariant($"{100 * (1 - price / bounds.Lower):G3}% below the least")
            : Invariant($"{100 * (price / bounds.Upper - 1):G3}% above the most");
        return new(WarningKind.OutsideBounds, $"the price is {breach} that the legs' own options allow: use {advice.Name}");
    }

    [MethodImpl(AggressiveOptimization)]
    public static VanillaBounds Of(Trade trade, int levels)
    {
        var amounts = trade.CallAmounts();
        var main = trade.RiskiestLeg();
        var money = Sums.Of(amounts) - trade.CallStrike;
        Span<double> mainStrikes = stackalloc double[levels];
        Span<double> strikes = stackalloc double[levels];
        Span<double> calls = stackalloc double[levels];
        Span<double> covers = stackalloc double[levels];
        mainStrikes.Fill(trade.CallStrike);
        covers.Clear();
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            if (leg != main)
            {
                FillStrikes(trade, amounts, leg, main, strikes);
                Lanes.Run(new HedgeCalls(trade.SmileOf(leg), amounts[leg], strikes, calls), levels);
                covers.AddMultiple(1, calls);
                mainStrikes.AddMultiple(-1, strikes);
            }
        }

        // Now `calls` are those on U, and `covers` the puts on V. A hedge struck beyond the quotes is NaN, and does not count.
        Lanes.Run(new HedgeCalls(trade.SmileOf(main), amounts[main], mainStrikes, calls), levels);
        var upper = double.PositiveInfinity;
        var lower = Math.Max(money, 0);
        var falls = 0.0;
        var previous = money;
        for (var i = 0; i < levels; i++)
        {
            var forwardOnU = amounts[main] - mainStrikes[i];
            var callsOnV = covers[i] + forwardOnU - money;
            var gap = calls[i] - callsOnV;
            if (!double.IsNaN(gap))
            {
                upper = double.MinNative(upper, calls[i] + covers[i]);
                lower = double.MaxNative(lower, gap);
                falls += double.MaxNative(previous - gap, 0);
                previous = gap;
            }
        }

        // With two legs, call spreads between any levels can be combined. Their best is the price when the legs move as one.
        return new(trade.Legs == 2 ? falls + Math.Max(previous, 0) : lower, upper);
    }

    /// <summary>Strikes on one of V's legs, in its own signed amounts, that make V's level rise.</summary>
    private static void FillStrikes(Trade trade, double[] amounts, int leg, int main, Span<double> strikes)
    {
        var smile = trade.SmileOf(leg);
        var reach = Reach * smile.AtmVol * Math.Sqrt(trade.Option.Expiry);
        var lowest = Math.Max(-reach, smile.Curve.Min);
        var highest = Math.Min(reach, smile.Curve.Max);
        if (trade.Legs == 2)
        {
            // Levels are not spent where the main leg has no quotes.
            var quotes = trade.SmileOf(main).Curve;
            var one = Partner(quotes.Min);
            var other = Partner(quotes.Max);
            lowest = Math.Max(lowest, Math.Min(one, other));
            highest = Math.Max(Math.Min(highest, Math.Max(one, other)), lowest);
        }

        var (first, last) = amounts[leg] < 0 ? (lowest, highest) : (highest, lowest);
        var growth = Math.Exp((last - first) / (strikes.Length - 1));
        var strike = amounts[leg] * Math.Exp(first);
        for (var i = 0; i < strikes.Length; i++, strike *= growth)
        {
            strikes[i] = strike;
        }

        double Partner(double logMoneyness) =>
            Math.Log(Math.Max((trade.CallStrike - amounts[main] * Math.Exp(logMoneyness)) / amounts[leg], 0));
    }

    private bool Holds(double price, double lowerMargin, double upperMargin) =>
        price >= Lower + lowerMargin && price <= Upper - upperMargin;
}
