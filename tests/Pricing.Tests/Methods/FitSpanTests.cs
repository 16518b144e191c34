namespace Pricing.Tests;

public sealed class FitSpanTests
{
    private static readonly Smile X = Smile.FromQuotes(100, 0.5, [70, 85, 100, 115, 140], [0.37, 0.33, 0.3, 0.285, 0.28]);
    private static readonly Smile Y = Smile.FromQuotes(90, 0.5, [60, 75, 90, 105, 130], [0.3, 0.27, 0.25, 0.245, 0.25]);

    private delegate int SpanCall(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        Span<double> destination,
        Span<Status> statuses);

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void PricesAreThoseOfSingleCalls(bool isJoint, bool isFlat)
    {
        var (x, y) = isFlat ? (Smile.Flat(100, 0.5, 0.3), Smile.Flat(90, 0.5, 0.25)) : (X, Y);
        var (call, method) = (SpanCallOf(isJoint, x, y), isJoint ? Method.Joint : Method.SharedVol);
        var cases = (
            from type in new[] { OptionType.Call, OptionType.Put }
            from forward in new[] { 0.5, 80, 130 }
            from strike in new[] { -20.0, 0, 7, 95 }
            select (type, forward, strike)).ToList();
        var prices = new double[cases.Count];

        var faults = call(
            [.. cases.Select(each => each.type)],
            [.. cases.Select(_ => 105.0)],
            [.. cases.Select(each => each.forward)],
            [.. cases.Select(each => each.strike)],
            prices,
            new Status[prices.Length]);

        Assert.Equal(0, faults);
        Assert.All(cases, (each, i) => Assert.Equal(
            method.Price(SpreadOption.Spread(0.5, each.strike, each.type), x.WithForward(105), y.WithForward(each.forward), 0.6).Price,
            prices[i],
            1e-12));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BadElementsGetAStatusAndNothingIsAllocated(bool isJoint)
    {
        var call = SpanCallOf(isJoint, X, Y);
        OptionType[] types = [OptionType.Call, OptionType.Put, (OptionType)7, OptionType.Call, OptionType.Call];
        double[] forwardsX = [100, 100, 100, -1, 100], forwardsY = [90, 90, 90, 90, 90], strikes = [5, 0, 5, 5, double.NaN];
        var (prices, statuses) = (new double[5], new Status[5]);
        call(types, forwardsX, forwardsY, strikes, prices, statuses);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var faults = call(types, forwardsX, forwardsY, strikes, prices, statuses);

        Assert.Equal((0, 3), (GC.GetAllocatedBytesForCurrentThread() - before, faults));
        Assert.Equal([Status.Ok, Status.Ok, Status.InvalidType, Status.InvalidForward, Status.InvalidStrike], statuses);
        Assert.Equal([false, false, true, true, true], prices.Select(double.IsNaN));
    }

    [Fact]
    public void AFitToThreeSmilesIsRefused()
    {
        var fit = SharedVolFit.FromSmiles([X, Y, X], Correlation.FromUpperTriangle(0.5, 0.5, 0.5));

        Assert.ThrowsAny<ArgumentException>(() => fit.PriceInto([], [], [], [], [], []));
    }

    private static SpanCall SpanCallOf(bool isJoint, Smile x, Smile y) =>
        isJoint ? JointFit.FromPair(x, y, 0.6).PriceInto : SharedVolFit.FromPair(x, y, 0.6).PriceInto;
}
