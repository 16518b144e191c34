using static Pricing.OptionType;
namespace Pricing.Properties;

[Laws(2000)]
public class MargrabeLaws
{
    [Property]
    internal void ScalingBothForwardsScalesThePrice(
        OptionType type, Level x, Level y, Vol volX, Vol volY, Rho rho, Years expiry, Level factor) => Near(
        factor.Value * Margrabe.Price(type, x.Value, y.Value, volX.Value, volY.Value, rho.Value, expiry.Value),
        Margrabe.Price(type, factor.Value * x.Value, factor.Value * y.Value, volX.Value, volY.Value, rho.Value, expiry.Value),
        2e-15 * factor.Value * Math.Max(x.Value, y.Value));

    [Property]
    internal void SwappingTheLegsTurnsACallIntoAPut(Level x, Level y, Vol volX, Vol volY, Rho rho, Years expiry) => Assert.Equal(
        Margrabe.Price(Call, x.Value, y.Value, volX.Value, volY.Value, rho.Value, expiry.Value),
        Margrabe.Price(Put, y.Value, x.Value, volY.Value, volX.Value, rho.Value, expiry.Value));

    [Property]
    internal void ThePriceFallsAsTheCorrelationRises(
        OptionType type, Level x, Level y, Vol volX, Vol volY, Rho one, Rho other, Years expiry)
    {
        var loose = Margrabe.Price(type, x.Value, y.Value, volX.Value, volY.Value, Math.Min(one.Value, other.Value), expiry.Value);
        AtMost(
            Margrabe.Price(type, x.Value, y.Value, volX.Value, volY.Value, Math.Max(one.Value, other.Value), expiry.Value),
            loose,
            1e-14 * loose);
    }

    [Property]
    internal void ItIsBlackAtTheVolOfTheRatio(OptionType type, Level x, Level y, Vol volX, Vol volY, Lean lean, Years expiry)
    {
        var rho = 0.99 * lean.Value;
        var vol = Math.Sqrt(volX.Value * volX.Value + volY.Value * volY.Value - 2 * rho * volX.Value * volY.Value);
        Near(
            Black.Price(type, x.Value, y.Value, vol, expiry.Value),
            Margrabe.Price(type, x.Value, y.Value, volX.Value, volY.Value, rho, expiry.Value),
            1e-13 * Math.Max(x.Value, y.Value));
    }

    [Property]
    internal void TwinAssetsLeaveTheIntrinsicValue(Level x, Level y, Vol vol, Years expiry) =>
        Assert.Equal(Math.Max(x.Value - y.Value, 0), Margrabe.Price(Call, x.Value, y.Value, vol.Value, vol.Value, 1, expiry.Value));
}
