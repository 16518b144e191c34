using Pricing.Methods;

namespace Pricing.Properties;

/// <summary>Early exercise, and prices that may be negative.</summary>
[Laws(30)]
public class ExerciseLaws
{
    private static readonly Method[] Methods = [Method.Joint, Method.SharedVol, Method.Copula, Method.Bounded];

    [Property]
    internal void AnAmericanIsWorthAtLeastTheEuropeanAndItsExerciseValue(Desk desk, Lean away, bool isSpread, byte pick)
    {
        Leg[] legs = isSpread ? [new(1, "power", "J27"), new(-1, "gas", "J27")] : [new(1, "power", "J27")];
        var european = new Contract(legs, (isSpread ? 0 : 102) + 40 * away.Value, new DateOnly(2027, 3, 23), desk.Type);
        var values =
            new Portfolio([new(european), new(european.AsAmerican())]).Price(desk.Market, Methods[pick % Methods.Length]).Positions;
        var (early, exercised) = (values[1].Price.Value, (desk.Type == OptionType.Call ? -40 : 40) * away.Value);

        AtMost(values[0].Price.Value, early);
        AtMost(exercised, early, 1e-9);

        // Early exercise of futures gains no more than the interest.
        AtMost(early, values[0].Price.Value * Math.Exp(0.1 * desk.Rate.Value * 71 / 365), 1e-3);
    }

    [Property]
    internal void TheShiftOfANegativeLegHardlyMovesAPrice(Asset hub, Lean skew, Lean rho, Lean away, byte pick)
    {
        double[] strikes = [-60, -30, 0, 30, 60];
        var basin =
            Smile.FromNormalQuotes(-5, 0.5, strikes, strikes.Select(strike => 25 + 0.05 * skew.Value * strike + 5e-4 * strike * strike));
        var lognormal = hub.Smile(0.5, forward: 100);
        var trade = new Trade(SpreadOption.Spread(0.5, 105 + 20 * away.Value), lognormal, basin, 0.8 * rho.Value);
        var method = Methods[pick % Methods.Length];
        var (small, large) = (new NormalShift(trade, totalVol: 4e-3).Shifted, new NormalShift(trade, totalVol: 2.5e-4).Shifted);

        Assert.InRange(large.Smiles[1].Forward / small.Smiles[1].Forward, 15, 17);
        Near(method.Price(large).Price, method.Price(small).Price, 2e-3 * 25 * Math.Sqrt(0.5));
    }
}
