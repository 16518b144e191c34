using Pricing.Formulas;

namespace Pricing;

/// <summary>Options that may be exercised at any time, on an asset with a constant vol and a continuous yield.</summary>
public static class American
{
    /// <summary>The present value. For an option on a future, the spot is the future's price and the yield is the rate.</summary>
    /// <exception cref="ArgumentException">
    /// An input is out of range, or the rate and the yield are both negative in such a way that exercise has two boundaries.
    /// </exception>
    public static double Price(OptionType type, double spot, double strike, double rate, double yield, double vol, double expiry)
    {
        var european = European(type, Require.Positive(spot), Require.Positive(strike), rate, yield, Require.Positive(vol), expiry);

        // A call is the put with the spot and the strike exchanged, and so too the rate and the yield (McDonald and Schroder).
        var (level, amount, earned, forgone) = type == OptionType.Put ? (spot, strike, rate, yield) : (strike, spot, yield, rate);
        if (expiry == 0 || (earned <= 0 && earned <= forgone))
        {
            return european;
        }

        if (earned < 0)
        {
            throw Require.Unsupported("the option", "has two exercise boundaries, since both the rate and the yield are negative");
        }

        var boundary = new ExerciseBoundary(earned, forgone, vol, expiry);
        var intrinsic = amount - level;
        return level <= amount * boundary.At(expiry)
            ? intrinsic
            : Math.Max(european + amount * boundary.Premium(level / amount), intrinsic);
    }

    /// <summary>What the option is worth beyond the European one.</summary>
    internal static double Premium(OptionType type, double spot, double strike, double rate, double yield, double vol, double expiry) =>
        Price(type, spot, strike, rate, yield, vol, expiry) - European(type, spot, strike, rate, yield, vol, expiry);

    private static double European(OptionType type, double spot, double strike, double rate, double yield, double vol, double expiry) =>
        Carry.DiscountFactor(rate, expiry) * Black.Price(type, Carry.Forward(spot, rate, yield, expiry), strike, vol, expiry);
}
