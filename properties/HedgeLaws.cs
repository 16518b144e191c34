namespace Pricing.Properties;

/// <summary>Futures and swaps agree with the options that they hedge.</summary>
[Laws(20)]
public class HedgeLaws
{
    private static readonly DateOnly First = new(2027, 3, 22), Last = new(2027, 4, 6);

    [Property]
    internal void ACallLessAPutIsTheSwap(Desk desk, bool isMargined)
    {
        (Leg[] Legs, Schedule Schedule)[] kinds =
        [
            ([new(1, "power", "J27"), new(-1.1, "gas", "K27")], new DateOnly(2027, 3, 15)),
            ([new(1, "gas", "Q2-27")], new DateOnly(2027, 3, 15)),
            ([new(1, "gas"), new Leg(-1, "gas").WithOffset(1)], Schedule.Monthly(First, Last, expiryLag: 4)),
            (Desk.Legs, Schedule.Daily(new(2027, 3, 30), new(2027, 4, 2))),
            (Desk.Legs, Schedule.MonthlyAverage(First, Last)),
        ];
        var strike = 10 * desk.Strike.Value;
        Assert.All(kinds, kind => Near(
            Value(Contract.Swap(kind.Legs, strike, kind.Schedule)),
            Value(new(kind.Legs, strike, kind.Schedule)) - Value(new(kind.Legs, strike, kind.Schedule, OptionType.Put)),
            1e-4));

        double Value(Contract contract) =>
            ValueOf((isMargined ? contract.AsMargined() : contract).WithPaymentLag(3), desk.Market);
    }

    [Property]
    internal void ASwapOnAStripIsTheSumOfItsMonths(Desk desk)
    {
        var market = desk.Market;
        var strike = 10 * desk.Strike.Value;
        (DateOnly From, DateOnly To)[] months = [(First, new(2027, 3, 31)), (new(2027, 4, 1), Last)];

        Near(
            Swap(Desk.Legs, Schedule.Daily(First, Last)),
            months.Sum(month => Swap(Desk.Legs, Schedule.Daily(month.From, month.To))),
            1e-10);
        Near(
            Swap(Desk.Legs, Schedule.MonthlyAverage(First, Last)),
            months.Sum(month => Swap(Desk.Legs.Select(leg => leg.WithAverage(month.From, month.To)), Schedule.AtLastFixing)),
            1e-10);

        double Swap(IEnumerable<Leg> legs, Schedule schedule) => ValueOf(Contract.Swap(legs, strike, schedule), market);
    }

    /// <summary>Each contract is moved alone, so a delta in the wrong bucket would show.</summary>
    [Law(10)]
    internal void ABookHedgedByItsDeltasInLotsIsFlat(Desk desk)
    {
        const double LotSize = 50, Step = 1e-4;
        var market = desk.Market.Assets.Aggregate(
            desk.Market, (before, asset) => before.WithCurve(asset, before.CurveOf(asset).Select(old => Sized(old, move: 0))));
        var swap = new Position(Contract.Swap(Desk.Legs, 1, Schedule.MonthlyAverage(First, Last)), 2);
        var quarter = new Position(new([new(1, "gas", "Q2-27")], 104, new DateOnly(2027, 3, 15)));
        Position[] book = [.. desk.Book.Positions.Take(3), swap, quarter];
        var buckets = new Portfolio(book).Risk(market, Method.Lookup).Totals(RiskBy.Contract).Buckets;
        var hedged = new Portfolio([.. book, .. buckets.Select(Hedge)]);

        Assert.Contains(buckets, bucket => Math.Abs(bucket.Delta) > 0.3);
        Assert.All(buckets, bucket => Near(0, (ValueAt(bucket.Underlying, Step) - ValueAt(bucket.Underlying, -Step)) / (2 * Step), 1e-3));

        Position Hedge(RiskBucket bucket) =>
            new(Contract.Future([new(1, bucket.Underlying)], market.ForwardOf(bucket.Underlying)), -bucket.DeltaLots.Value * LotSize);

        double ValueAt(Underlying name, double move) => hedged.Value(Moved(name, move), Method.Lookup);

        Market Moved(Underlying name, double move) =>
            market.WithCurve(name.Asset, [Sized(market.CurveOf(name.Asset).Single(old => old.Contract == name.Contract), move)]);

        static Future Sized(Future old, double move) => new(old.Contract, old.Forward + move, old.LastTrade, old.VolDecay, LotSize);
    }

    private static double ValueOf(Contract contract, Market market) => new Portfolio([new(contract)]).Value(market, Method.Lookup);
}
