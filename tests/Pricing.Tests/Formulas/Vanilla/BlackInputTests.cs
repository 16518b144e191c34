using static Pricing.OptionType;

namespace Pricing.Tests;

public class BlackInputTests
{
    [Theory]
    [InlineData(-3, 100, 0.2, 1, "forward is -3, but must be positive")]
    [InlineData(100, double.NaN, 0.2, 1, "strike is NaN, but must be a finite number")]
    [InlineData(100, 100, -0.2, 1, "vol is -0.2, but must not be negative")]
    [InlineData(100, 100, 0.2, -1, "expiry is -1, but must not be negative")]
    [InlineData(1e305, 100, 0.2, 1, "forward is 1E+305, but must be at most 1e300")]
    public void AnErrorNamesTheValueAndTheRule(double forward, double strike, double vol, double expiry, string message)
    {
        Assert.Contains(message, Assert.Throws<FaultException>(() => Black.Price(Call, forward, strike, vol, expiry)).Message);
        var results = Black.PriceAll([Put, Call], [90, forward], [100, strike], [0, vol], [1, expiry]);
        Assert.Equal(10, results[0].Value);
        Assert.Contains(message, results[1].Fault.Message);
        Assert.Throws<InvalidOperationException>(() => results[1].Value);
    }

    [Fact]
    public void EachBadQuoteGetsItsOwnStatus()
    {
        var (vols, statuses) = (new double[6], new Status[6]);
        var bad = Black.ImpliedVolInto(
            [Call, Call, Call, (OptionType)2, Put, Call],
            [110, 110, 110, 110, 110, 110],
            [100, 100, 100, 100, -1, 100],
            [9, 110, 10, 12, 1, 12],
            [1, 1, 1, 1, 1, 0],
            vols,
            statuses);
        Assert.Equal(
            [
                Status.PriceBelowIntrinsic, Status.PriceAboveMaximum, Status.Ok,
                Status.InvalidType, Status.InvalidStrike, Status.InvalidExpiry,
            ],
            statuses);
        Assert.Equal([double.NaN, double.NaN, 0, double.NaN, double.NaN, double.NaN], vols);
        Assert.Equal(5, bad);
        Assert.Contains(
            "at least the intrinsic value 10", Assert.Throws<FaultException>(() => Black.ImpliedVol(Call, 110, 100, 9, 1)).Message);
    }

    [Fact]
    public void AnIntrinsicValueThatRoundingLoweredHasVolZero() => Assert.Equal(0, Black.ImpliedVol(Call, 100.2, 90, 10.2, 1));

    [Fact]
    public void TheSmallestPricesStillHaveAVol() =>
        Assert.Equal(1e-300, Black.Price(Call, 100, 200, Black.ImpliedVol(Call, 100, 200, 1e-300, 1), 1), 1e-311);

    [Fact]
    public void MargrabeNamesTheLegAtFault()
    {
        Assert.Contains("forwardY is 0", Assert.Throws<FaultException>(() => Margrabe.Price(Call, 100, 0, 0.2, 0.2, 0, 1)).Message);
        Assert.Contains("correlation is 1.2", Margrabe.PriceAll([Call], [100], [90], [0.2], [0.2], [1.2], [1])[0].Fault.Message);
    }

    [Fact]
    public void SpansMustMatchAndStayApart()
    {
        double[] values = [100, 100], prices = new double[2];
        Assert.Contains(
            "vols has 1 elements",
            Assert.Throws<FaultException>(
                () => Black.PriceInto([Call, Put], values, values, [0.2], values, prices, new Status[2])).Message);
        Assert.Contains(
            "overlaps",
            Assert.Throws<FaultException>(
                () => Black.PriceInto([Call, Put], prices, values, values, values, prices, new Status[2])).Message);
    }

    [Fact]
    public void SpanCallsAllocateNothing()
    {
        const int Count = 515;
        double[] levels = Filled(100), vols = Filled(0.3), ones = Filled(1), answers = new double[Count];
        var (types, statuses, greeks) = (new OptionType[Count], new Status[Count], new VanillaGreeks[Count]);
        var (x, y) = (Markets.Skewed(100, 0.3, -0.2), Markets.Skewed(100, 0.25, 0.1));
        RunAll();
        var before = GC.GetAllocatedBytesForCurrentThread();
        RunAll();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void RunAll()
        {
            Black.PriceInto(types, levels, levels, vols, ones, answers, statuses);
            Black.GreeksInto(types, levels, levels, vols, ones, greeks, statuses);
            Black.ImpliedVolInto(types, levels, levels, ones, ones, answers, statuses);
            Margrabe.PriceInto(types, levels, levels, vols, vols, vols, ones, answers, statuses);
            x.VolInto(vols, answers);
            Method.Bounded.ExchangeInto(types, levels, levels, x, y, 0.5, 0.5, answers, statuses);
        }

        static double[] Filled(double value) => [.. Enumerable.Repeat(value, Count)];
    }
}
