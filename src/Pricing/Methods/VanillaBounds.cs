using System.Numerics.Tensors;
using Pricing.Formulas;
using static System.FormattableString;

namespace Pricing.Methods;

/// <summary>
/// The least and the most that an option can be worth under any joint law, from static hedges in vanillas struck within the quotes.
/// The payoff is (U − V)⁺, where U is the riskiest leg less the strike. For any level t it lies between (U − t)⁺ − (V − t)⁺ and
/// (U − t)⁺ + (t − V)⁺.
/// </summary>
internal readonly record struct VanillaBounds(double Lower, double Upper)
{
    /// <summary>Up to this total vol, a leg is near enough to normal for the cheap tests.</summary>
    public const double MostNormalTotalVol = 0.5;

    /// <summary>Hedges are struck within this many standard deviations.</summary>
    private const double Reach = 4;

    /// <summary>A few levels clear most prices, and only those near a bound get the rest.</summary>
    public const int FewLevels = 8, ManyLevels = 56;

    // As shares of the riskiest leg's value at the money: what the few levels may miss of each bound, and a breach worth a word.
    private const double LowerSlack = 0.05, UpperSlack = 0.2, Tolerance = 0.003;

    /// <summary>
    /// A cheap test of the price of two legs at some flat vols. Near the money, two nearly normal legs are at a bound when they move as
    /// one. Their spread's vol here is well between what that would give at any of the smiles' <see cref="Smile.NearVols"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool IsWellInside(Trade trade, double volX, double volY)
    {
        const double Margin = 1.25;
        var (x, y) = (trade.SmileOf(0), trade.SmileOf(1));
        var (amountX, amountY) = (trade.Option.CallWeight(0) * x.Forward, trade.Option.CallWeight(1) * y.Forward);
        var normalVol = Margrabe.VolOfSum<OneLane>(amountX * volX, amountY * volY, trade.Correlation.UpperSpan[0]).First;
        var rootOfExpiry = Math.Sqrt(trade.Option.Expiry);
        var (leastX, mostX) = (Math.Abs(amountX) * x.NearVols.Least, Math.Abs(amountX) * x.NearVols.Most);
        var (leastY, mostY) = (Math.Abs(amountY) * y.NearVols.Least, Math.Abs(amountY) * y.NearVols.Most);
        return Math.Abs(amountX + amountY - trade.CallStrike) < normalVol * rootOfExpiry
            && double.MaxNative(volX, volY) * rootOfExpiry <= MostNormalTotalVol
            && normalVol > double.MaxNative(mostX - leastY, mostY - leastX) * Margin
            && normalVol * Margin < leastX + leastY;
    }

    public static bool IsWellInsideAtTheMoney(Trade trade) => IsWellInside(trade, trade.SmileOf(0).AtmVol, trade.SmileOf(1).AtmVol);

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
                HedgeCalls(trade.SmileOf(leg), amounts[leg], strikes, calls);
                covers.AddMultiple(1, calls);
                mainStrikes.AddMultiple(-1, strikes);
            }
        }

        // Now `calls` are those on U, and `covers` the puts on V. A hedge struck beyond the quotes is NaN, and does not count.
        HedgeCalls(trade.SmileOf(main), amounts[main], mainStrikes, calls);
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

    /// <summary>Writes the values of (amount·S/F − strike)⁺ at strikes signed like the amount, or NaN where there is no quote.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void HedgeCalls(Smile smile, double amount, ReadOnlySpan<double> strikes, Span<double> calls)
    {
        // Black's formula is given a forward of 1, and answers a vol of NaN with NaN.
        var count = strikes.Length;
        Span<double> ratios = stackalloc double[count], vols = stackalloc double[count];
        Span<double> forwards = stackalloc double[count], expiries = stackalloc double[count];
        Span<OptionType> types = stackalloc OptionType[count];
        for (var i = 0; i < count; i++)
        {
            (types[i], forwards[i], expiries[i]) = (amount > 0 ? OptionType.Call : OptionType.Put, 1, smile.Expiry);
            ratios[i] = strikes[i] / amount;
            var point = Elementary.Log<OneLane>(ratios[i]).First;
            vols[i] = OneLane.All(InputRules.IsPositive<OneLane>(ratios[i])) && smile.Covers(point) ? point : double.NaN;
        }

        smile.Curve.VolOrNaNInto(vols, vols);
        Black.PriceInto(types, forwards, ratios, vols, expiries, calls, stackalloc Status[count]);
        TensorPrimitives.Multiply(calls, Math.Abs(amount), calls);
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
