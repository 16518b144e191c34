using static Pricing.OptionType;
namespace Pricing.Properties;

[Laws(2000)]
public class BlackLaws
{
    [Property]
    internal void ACallIsThePutWithForwardAndStrikeSwapped(Level forward, Level strike, Vol vol, Years expiry) =>
        Assert.Equal(
            Black.Price(Call, forward.Value, strike.Value, vol.Value, expiry.Value),
            Black.Price(Put, strike.Value, forward.Value, vol.Value, expiry.Value));

    [Property]
    internal void ACallLessAPutIsTheForwardLessTheStrike(Level forward, Level size, Lean side, Vol vol, Years expiry)
    {
        var strike = size.Value * side.Value;
        var gap = Black.Price(Call, forward.Value, strike, vol.Value, expiry.Value)
            - Black.Price(Put, forward.Value, strike, vol.Value, expiry.Value);
        Near(forward.Value - strike, gap, 1e-15 * (forward.Value + size.Value));
    }

    [Property]
    internal void ACallLiesBetweenItsIntrinsicValueAndTheForward(Level forward, Level strike, Vol vol, Years expiry)
    {
        var price = Black.Price(Call, forward.Value, strike.Value, vol.Value, expiry.Value);
        AtMost(Math.Max(forward.Value - strike.Value, 0), price);
        AtMost(price, forward.Value, 3e-16 * forward.Value);
    }

    [Property]
    internal void ACallRisesWithVolAndFallsWithTheStrike(Level forward, Level strike, Vol vol, Years expiry, Share rise)
    {
        var price = Black.Price(Call, forward.Value, strike.Value, vol.Value, expiry.Value);
        AtMost(price, Black.Price(Call, forward.Value, strike.Value, vol.Value + rise.Value / 100, expiry.Value), 1e-14 * price);
        AtMost(Black.Price(Call, forward.Value, strike.Value * (1 + rise.Value / 100), vol.Value, expiry.Value), price, 1e-14 * price);
    }

    [Property]
    internal void WithoutVarianceAnOptionIsWorthItsIntrinsicValue(Level forward, Level strike, Vol vol, Years expiry)
    {
        Assert.Equal(Math.Max(strike.Value - forward.Value, 0), Black.Price(Put, forward.Value, strike.Value, 0, expiry.Value));
        Assert.Equal(Math.Max(forward.Value - strike.Value, 0), Black.Price(Call, forward.Value, strike.Value, vol.Value, 0));
    }

    [Property]
    internal void TheImpliedVolOfAPriceGivesThatPriceBack(OptionType type, Level forward, Level strike, Vol vol, Years expiry)
    {
        var years = Math.Clamp(expiry.Value, 1e-6, 4);
        var price = Black.Price(type, forward.Value, strike.Value, vol.Value, years);
        if (price < (type == Call ? forward.Value : strike.Value))
        {
            var implied = Black.ImpliedVol(type, forward.Value, strike.Value, price, years);
            var vega = Black.Greeks(type, forward.Value, strike.Value, vol.Value, years).Vega;
            Near(price, Black.Price(type, forward.Value, strike.Value, implied, years), 4e-15 * (price + vega * vol.Value) + 1e-300);
        }
        else
        {
            Assert.False(Black.TryImpliedVol(type, forward.Value, strike.Value, price, years, out _));
        }
    }

    [Property]
    internal void TheGreeksAreTheSlopesOfThePrice(OptionType type, Lean distance, Share size, Share time)
    {
        const double Step = 1e-4;
        var (vol, expiry) = (0.05 + size.Value, 0.05 + 3 * time.Value);
        var strike = 100 * Math.Exp(3 * distance.Value * vol * Math.Sqrt(expiry));
        var greeks = Black.Greeks(type, 100, strike, vol, expiry);
        Near((Price(100 + Step, vol, expiry) - Price(100 - Step, vol, expiry)) / (2 * Step), greeks.Delta, 1e-6);
        Near(
            (Black.Greeks(type, 100 + Step, strike, vol, expiry).Delta - Black.Greeks(type, 100 - Step, strike, vol, expiry).Delta)
                / (2 * Step),
            greeks.Gamma,
            1e-8);
        Near((Price(100, vol + Step, expiry) - Price(100, vol - Step, expiry)) / (2 * Step), greeks.Vega, 1e-3);
        Near((Price(100, vol, expiry - Step) - Price(100, vol, expiry + Step)) / (2 * Step), greeks.Theta, 1e-3);

        double Price(double forward, double vol, double expiry) => Black.Price(type, forward, strike, vol, expiry);
    }
}
