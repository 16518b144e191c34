using Pricing.Formulas.Baskets;

namespace Pricing.Models;

/// <summary>The options that a <see cref="Model"/> prices without simulation.</summary>
internal static class ExactPrices
{
    /// <summary>What computes the price, or null when no formula does.</summary>
    public static Func<double>? Formula(Model model, ModelTrade trade) => (model.Variance, trade.Legs) switch
    {
        _ when trade.Call.IsDecided => () => trade.Call.Intrinsic,
        (HestonVariance, [var leg]) => () => Vanilla(model.LawOf(leg, trade.Expiry), trade.Amounts[0], trade.Strike),
        (HestonVariance heston, [var x, var y]) when trade.Strike == 0 && model.NuOf(x) == model.NuOf(y) =>
            () => Vanilla(RatioLaw(model, heston, x, y, trade.Expiry), trade.Amounts[0], -trade.Amounts[1]),
        _ when trade.Legs.Length <= LognormalBasket.MostLegs && trade.Legs.All(leg => model.NuOf(leg) == 0) => () =>
            trade.ConstantVolPrice(model),
        _ => null,
    };

    /// <summary>The amount and the strike have the same sign, which is negative for a put.</summary>
    private static double Vanilla(HestonLaw law, double amount, double strike) =>
        HestonPricer.Price(law, amount > 0 ? OptionType.Call : OptionType.Put, Math.Abs(amount), Math.Abs(strike));

    /// <summary>With Y as the numeraire, X/Y is a Heston asset too, and the change of measure shifts the mean reversion.</summary>
    private static HestonLaw RatioLaw(Model model, HestonVariance heston, int first, int second, double expiry)
    {
        var x = model.Legs[first];
        var y = model.Legs[second];
        var nu = model.NuOf(first);
        var scale = Math.Sqrt(
            ((x.Scale - y.Scale) * (x.Scale - y.Scale)) + (2 * (1 - model.Correlation[first, second]) * x.Scale * y.Scale));
        var volCorrelation = scale > 0 ? Math.Clamp((x.Loading - y.Loading) / scale, -1, 1) : 0;
        return heston.Law(scale, volCorrelation, nu, expiry, tilt: nu * y.Loading);
    }
}
