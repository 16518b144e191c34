namespace Pricing;

/// <summary>What all exchange options on two smiles share: their weights do not depend on the forwards.</summary>
internal readonly struct ExchangeMarket
{
    public ExchangeMarket(Convention convention, SmileCurve x, SmileCurve y, double correlation, double expiry)
    {
        Convention = convention;
        X = x;
        Y = y;
        Correlation = correlation;
        Expiry = expiry;
        Span<OneLane> leverages = stackalloc OneLane[2], weights = [0, 0];
        var (fitX, fitY) = (AtmFit.Of(x, expiry, default), AtmFit.Of(y, expiry, default));
        var condition = OptimalityCondition.OfExchange(
            fitX.Level.Value, fitY.Level.Value, fitX.Skew.Value, fitY.Skew.Value, correlation, leverages);
        convention.Weigh(condition, leverages, weights);
        WeightX = WeightChoice.Defined(weights[0].First, condition.Denominator.First);
        WeightY = weights[1].First;
        AtmVolX = Math.Max(fitX.Level.Value, 0);
        AtmVolY = Math.Max(fitY.Level.Value, 0);
    }

    public Convention Convention { get; }
    public SmileCurve X { get; }
    public SmileCurve Y { get; }
    public double Correlation { get; }
    public double Expiry { get; }
    public double WeightX { get; }
    public double WeightY { get; }
    public double AtmVolX { get; }
    public double AtmVolY { get; }
}

internal readonly ref struct ExchangeWork(
    ExchangeMarket market,
    ReadOnlySpan<OptionType> types,
    ReadOnlySpan<double> forwardsX,
    ReadOnlySpan<double> forwardsY,
    Span<double> prices,
    Span<Status> statuses) : ITileWork
{
    private readonly ReadOnlySpan<OptionType> types = types;
    private readonly ReadOnlySpan<double> forwardsX = forwardsX;
    private readonly ReadOnlySpan<double> forwardsY = forwardsY;
    private readonly Span<double> prices = prices;
    private readonly Span<Status> statuses = statuses;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>
    {
        Span<double> volsX = stackalloc double[Lanes.Tile];
        Span<double> volsY = stackalloc double[Lanes.Tile];
        Span<double> correlations = stackalloc double[Lanes.Tile];
        Span<double> expiries = stackalloc double[Lanes.Tile];
        ReadOnlySpan<double> x = forwardsX.Slice(start, count);
        ReadOnlySpan<double> y = forwardsY.Slice(start, count);
        for (var i = 0; i < count; i += T.Count)
        {
            // A bad forward is read at the money, and Margrabe's input check then reports it.
            T moneyness = AreValid(x.At<T>(i), y.At<T>(i)) & Elementary.OddLogRatio(y.At<T>(i), x.At<T>(i));
            T riskX = x.At<T>(i) * market.AtmVolX, riskY = y.At<T>(i) * market.AtmVolY;
            volsX.Set(i, Held(market.X, moneyness * market.WeightX, riskX, riskY));
            volsY.Set(i, Held(market.Y, moneyness * -market.WeightY, riskY, riskX));
            correlations.Set<T>(i, market.Correlation);
            expiries.Set<T>(i, market.Expiry);
        }

        for (var i = 0; market.Convention is CustomConvention custom && i < count; i++)
        {
            if (OneLane.All(AreValid<OneLane>(x[i], y[i])))
            {
                volsX[i] = PointOrNaN(custom, 0, x[i], y[i]);
                volsY[i] = PointOrNaN(custom, 1, y[i], x[i]);
            }
        }

        ReadInPlace(market.X, volsX[..count]);
        ReadInPlace(market.Y, volsY[..count]);
        new Margrabe.Work(types[start..], x, y, volsX, volsY, correlations, expiries, prices[start..], statuses[start..]).Run<T>(0, count);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Held<T>(SmileCurve curve, T point, T risk, T otherRisk)
        where T : unmanaged, ILanes<T> =>
        WingReach.IsAnyBeyond<T>(point, curve.Min, curve.Max) ? WingReach.Held<T>(point, curve.Min, curve.Max, risk / otherRisk) : point;

    private static double PointOrNaN(CustomConvention convention, int leg, double own, double level) =>
        Result.Of(() => convention.PointOf(leg, own, level)).Match(point => point.Value, _ => double.NaN);

    /// <summary>Where a user's function fails, the vol is NaN, and Margrabe's input check reports that element alone.</summary>
    private void ReadInPlace(SmileCurve curve, Span<double> points)
    {
        if (market.Convention is not CustomConvention && !curve.CanFail)
        {
            curve.VolInto(points, points);
        }
        else
        {
            curve.VolOrNaNInto(points, points);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T AreValid<T>(T forwardX, T forwardY)
        where T : unmanaged, ILanes<T> => InputRules.IsPositive(forwardX) & InputRules.IsPositive(forwardY);
}
