namespace Pricing.Tests;

/// <summary>Curves without smiles, for the tests of hedges and listed terms. A contract's forward is its base plus its month.</summary>
internal static class ListedDesk
{
    public const double Rate = 0.04;

    /// <summary>A Monday.</summary>
    public static readonly DateOnly Today = new(2027, 2, 8);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Oil ends on the 20th before its month, gas on the 25th before, and power with its own month.</summary>
    public static Market On(DateOnly day, double oil = 70, int rollDays = 0)
    {
        return new Market(day).WithRates(RateCurve.Flat(Rate))
            .WithCurve("oil", Curve(oil, start => start.AddMonths(-1).AddDays(19)))
            .WithCurve("gas", Curve(3, start => start.AddMonths(-1).AddDays(24)))
            .WithCurve("power", Curve(50, start => start.AddMonths(1).AddDays(-1)));

        IEnumerable<Future> Curve(double level, Func<DateOnly, DateOnly> lastTrade) => Enumerable.Range(1, 13)
            .Select(month => (Start: Day(1, 1).AddMonths(month - 1), Forward: level + month))
            .Select(each => new Future(ContractMonth.Of(each.Start), each.Forward, lastTrade(each.Start), 0, lotSize: 1000, rollDays))
            .Where(future => future.LastTrade >= day);
    }

    public static DateOnly Day(int month, int day) => new(2027, month, day);

    public static double Discount(DateOnly payment) => Math.Exp(-Rate * (payment.DayNumber - Today.DayNumber) / 365);

    public static PositionValue Valued(Contract contract, Market market = null) =>
        new Portfolio([new(contract)]).Risk(market ?? On(Today)).Positions[0];

    public static double PriceOf(Contract contract, Market market = null) => new Portfolio([new(contract)]).Value(market ?? On(Today));

    public static PnlParts Explained(Contract contract, Market from, Market to) =>
        new Portfolio([new(contract)]).Explain(from, to).Positions[0].Value;
}
