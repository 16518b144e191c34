namespace Pricing.Properties;

/// <summary>Two futures curves with a smile on each contract but one, and a book of every kind of contract on them.</summary>
internal sealed record Desk(Asset Power, Asset Gas, Lean Rho, Share Decay, Lean Strike, Lean Quantity, Share Rate, OptionType Type)
{
    public static readonly DateOnly Today = new(2027, 1, 11);
    public static readonly ContractMonth[] Months = [new(2027, 3), new(2027, 4), new(2027, 5), new(2027, 6)];

    public Market Market => On(Today);

    public static Leg[] Legs => [new(1, "power"), new(-1.1, "gas")];

    public Portfolio Book => new(
    [
        new(new([new(1, "power", "J27"), new(-1.1, "gas", "K27")], 10 * Strike.Value, new DateOnly(2027, 3, 15), Type), 3 * Quantity.Value),
        new(new Contract([new(1, "gas", "H27"), new(-1, "gas", "M27")], Strike.Value, new DateOnly(2027, 2, 15)).AsStraddle(), 2),
        new(new(Legs, 5 * Strike.Value, Schedule.Daily(new(2027, 3, 30), new(2027, 4, 2)), Type), -1),
        new Position(new([new Leg(1).WithSpot(100, 0.02).WithVol(0.3), new(-1, "gas", "J27")], 0, 0.2)).WithCorrelation(0.4),
    ]);

    /// <summary>The same quotes on any day, with every forward grown and every vol raised.</summary>
    public Market On(DateOnly day, double growth = 1, double volShift = 0, double rateShift = 0)
    {
        var market = new Market(day).WithRates(RateCurve.Flat(0.1 * Rate.Value + rateShift))
            .WithCorrelation("power", "gas", 0.8 * Rho.Value).WithCorrelation("gas", "gas", 0.9);
        foreach (var (name, asset) in new[] { ("power", Power), ("gas", Gas) })
        {
            Future[] curve =
            [
                .. Months.Select((month, i) => new Future(month, growth * (100 + 2 * i), new(2027, month.Month - 1, 26), Decay.Value))
            ];
            market = market.WithCurve(name, curve);
            foreach (var future in curve.Where(future => future.Contract.Month != 5))
            {
                var quoted = asset.Smile((future.LastTrade.DayNumber - 3 - Today.DayNumber) / 365.0, future.Forward);
                var expiry = (future.LastTrade.DayNumber - 3 - day.DayNumber) / 365.0;
                market = market.WithSmile(
                    new(name, future.Contract),
                    Smile.FromQuotes(future.Forward, expiry, quoted.QuotedStrikes, quoted.QuotedVols).Shifted(volShift));
            }
        }

        return market;
    }
}
