namespace Pricing.Tests;

public class LognormalSpreadTests
{
    private static readonly ReferenceRow[] Published = ReferenceRow.Read("spreads-published.csv");

    [Fact]
    public void ReproducesPublishedPrices() => Assert.All(Published, row =>
    {
        int[] legs = row.Has("spot_3") ? [1, 2, 3] : [1, 2];
        var option = SpreadOption.FromWeights(row["expiry"], row["strike"], legs.Select(leg => row[$"weight_{leg}"]), row.Type);
        var correlation = legs.Length == 2
            ? Correlation.FromPair(row["correlation_12"])
            : Correlation.FromUpperTriangle(row["correlation_12"], row["correlation_13"], row["correlation_23"]);
        var price = Discount(row)
            * LognormalSpread.Price(option, legs.Select(leg => Forward(row, leg)), legs.Select(leg => row[$"vol_{leg}"]), correlation);
        Assert.Equal(row["expected"], price, 1e-9 * row["spot_1"]);
        Assert.Equal(row["published"], price, row["tolerance"] + 1e-9 * row["spot_1"]);
    });

    [Fact]
    public void KirkReproducesHaugsTable()
    {
        var rows = Array.FindAll(Published, row => row.Text("published_by") == "kirk");
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal(
            row["published"],
            Discount(row) * Kirk.Price(
                row.Type,
                Forward(row, 1),
                Forward(row, 2),
                row["strike"],
                row["vol_1"],
                row["vol_2"],
                row["correlation_12"],
                row["expiry"]),
            1e-4));
    }

    [Fact]
    public void PricesStrikesAtWhichKirkFails()
    {
        Assert.Equal(15.987456400625, Math.Exp(-0.04) * LognormalSpread.Price(OptionType.Call, 9, 22, -26, 0.55, 0.6, 0.4, 2), 1e-9 * 22);
        Assert.Equal(2.6114861490134, Math.Exp(-0.02) * LognormalSpread.Price(OptionType.Put, 6, 18, -18, 0.5, 0.65, 0.3, 1), 1e-9 * 18);
        Assert.Contains(
            "forwardY + strike",
            Assert.Throws<FaultException>(() => Kirk.Price(OptionType.Put, 6, 18, -18, 0.5, 0.65, 0.3, 1)).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 9, 70, 60, 0.3, 0.3, 0.03, 1.6510073313547)]
    [InlineData(-1, 4, 55, 50, 0.3, 0.2, 0.02, 10.732739609242)]
    public void PricesPerfectCorrelation(
        double correlation, double strike, double x, double y, double volX, double volY, double rate, double expected) =>
        Assert.Equal(
            expected, Math.Exp(-rate) * LognormalSpread.Price(OptionType.Call, x, y, strike, volX, volY, correlation, 1), 1e-9 * x);

    [Theory]
    [InlineData(1e-250)]
    [InlineData(1e250)]
    public void AnyUnitOfMoneyWillDo(double unit)
    {
        double Pair(double scale, double correlation) =>
            LognormalSpread.Price(OptionType.Call, 100 * scale, 70 * scale, 30 * scale, 0.3, 0.4, correlation, 1) / scale;
        double Three(double scale) =>
            LognormalSpread.Price(
                SpreadOption.FromWeights(1, 3 * scale, [1, -2, -0.37]),
                [96 * scale, 34 * scale, 72 * scale],
                [0.48, 0.52, 0.4],
                Correlation.FromUpperTriangle(0.78, 0.45, 0.3)) / scale;
        Assert.Equal(Pair(1, 0.5), Pair(unit, 0.5), 1e-9);
        Assert.Equal(Pair(1, 0.999), Pair(unit, 0.999), 1e-9);
        Assert.Equal(Three(1), Three(unit), 1e-9);
    }

    [Theory]
    [InlineData(1e-200, 5)]
    [InlineData(1e-12, 5)]
    [InlineData(90, 100)]
    public void ExtremeVolsGiveTheLimits(double vol, double expected)
    {
        Assert.Equal(expected, LognormalSpread.Price(OptionType.Call, 100, 90, 5, vol, vol / 2, 0.3, 1), 1e-7);
        Assert.Equal(
            expected,
            LognormalSpread.Price(
                SpreadOption.FromWeights(1, 5, [1, -1, -1]),
                [100, 50, 40],
                [vol, vol / 2, vol / 3],
                Correlation.FromUpperTriangle(0.3, 0.2, 0.1)),
            1e-7);
    }

    [Fact]
    public void SeventeenLegsAreRefusedUnlessOneHasNoWeight()
    {
        double Price(double lastWeight) => LognormalSpread.Price(
            SpreadOption.FromWeights(1, -1, [.. Enumerable.Repeat(1.0, 16), lastWeight]),
            Enumerable.Repeat(10.0, 17),
            Enumerable.Repeat(0.2, 17),
            Correlation.FromUpperTriangle(new double[136]));
        Assert.Contains("at most 16", Assert.Throws<FaultException>(() => Price(1)).Message, StringComparison.Ordinal);
        Assert.Equal(161, Price(0));
    }

    [Fact]
    public void ABadElementSpoilsNoNeighbour()
    {
        var results = LognormalSpread.PriceAll(
            [.. Enumerable.Repeat(OptionType.Call, 6), (OptionType)7, OptionType.Put],
            [100, 100, 100, 100, 100, 100, 100, 100],
            [-1, 90, 90, 90, 90, 90, 90, 90],
            [5, double.NaN, 5, 5, 5, 5, 5, 5],
            [0.3, 0.3, -0.3, 0.3, 0.3, 0.3, 0.3, 0.3],
            [0.2, 0.2, 0.2, 200, 0.2, 0.2, 0.2, 0.2],
            [0.5, 0.5, 0.5, 0.5, 1.2, 0.5, 0.5, 0.5],
            [1, 1, 1, 1, 1, -1, 1, 1]);
        Assert.Equal(
            ["forwardY is -1", "strike is NaN", "volX is -0.3", "volY is 200", "correlation is 1.2", "expiry is -1", "type is 7"],
            results[..^1].Select(result => result.Fault.Message.Split(',')[0]));
        Assert.Equal(LognormalSpread.Price(OptionType.Put, 100, 90, 5, 0.3, 0.2, 0.5, 1), results[^1].Value);
    }

    [Fact]
    public void TheSpanFormAllocatesNothing()
    {
        const int Count = 600;
        double[] Column(double first, double last) => MathNet.Numerics.Generate.LinearSpaced(Count, first, last);
        var (types, prices, statuses) = (new OptionType[Count], new double[Count], new Status[Count]);
        var (x, y, strikes, volsX, volsY, correlations, expiries) =
            (Column(100, 100), Column(95, 60), Column(0, 40), Column(0.3, 0.3), Column(0.2, 0.5), Column(0, 1), Column(1, 1));
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            LognormalSpread.PriceInto(types, x, y, strikes, volsX, volsY, correlations, expiries, prices, statuses);
            Bachelier.PriceInto(types, x, y, strikes, expiries, prices, statuses);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    private static double Forward(ReferenceRow row, int leg) =>
        Carry.Forward(row[$"spot_{leg}"], row["rate"], row[$"yield_{leg}"], row["expiry"]);

    private static double Discount(ReferenceRow row) => Carry.DiscountFactor(row["rate"], row["expiry"]);
}
