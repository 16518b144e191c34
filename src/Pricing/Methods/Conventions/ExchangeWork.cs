using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods.Conventions;

/// <summary>Runs <see cref="AlosCoulon"/> over spans of exchange options on two smiles, whose weights are the same for all.</summary>
internal readonly ref struct ExchangeWork : ITileWork
{
    private readonly Convention convention;
    private readonly Leg x, y;
    private readonly double correlation, expiry;

    public ExchangeWork(Convention convention, SmileCurve curveX, SmileCurve curveY, double correlation, double expiry)
    {
        var (fitX, fitY) = (AtmFit.Of(curveX, expiry, default), AtmFit.Of(curveY, expiry, default));
        Span<OneLane> weights = [0, 0];
        Span<LegTerms<OneLane>> legs =
        [
            new() { Amount = 1, AtmVol = fitX.Level.Value, Skew = fitX.Skew.Value },
            new() { Amount = -1, AtmVol = fitY.Level.Value, Skew = fitY.Skew.Value },
        ];
        var terms = new SpreadTerms<OneLane>(legs, [1, correlation, correlation, 1], strike: 0);
        convention.Weigh(terms, weights);
        if (convention is OptimalConvention && double.IsNaN(weights[0].First))
        {
            throw OptimalConvention.AtPole(terms.OptimalWeight().Denominator.First);
        }

        (this.convention, this.correlation, this.expiry) = (convention, correlation, expiry);
        x = new(curveX, weights[0].First, Math.Max(fitX.Level.Value, 0));
        y = new(curveY, weights[1].First, Math.Max(fitY.Level.Value, 0));
    }

    public required ReadOnlySpan<OptionType> Types { get; init; }
    public required ReadOnlySpan<double> ForwardsX { get; init; }
    public required ReadOnlySpan<double> ForwardsY { get; init; }
    public required Span<double> Prices { get; init; }
    public required Span<Status> Statuses { get; init; }

    /// <summary>Where a forward is bad or a user's function fails, Margrabe's checks report that element alone.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>
    {
        // The vols' spans first hold the points.
        Span<double> volsX = stackalloc double[Lanes.Tile], volsY = stackalloc double[Lanes.Tile];
        Span<double> correlations = stackalloc double[Lanes.Tile], expiries = stackalloc double[Lanes.Tile];
        ReadOnlySpan<double> forwardsX = ForwardsX[start..], forwardsY = ForwardsY[start..];
        for (var i = 0; i < count; i += T.Count)
        {
            T forwardX = forwardsX.At<T>(i), forwardY = forwardsY.At<T>(i);
            T pointX = AlosCoulon.LookupPoints(x.Weight, forwardX, forwardY).X;
            T pointY = AlosCoulon.LookupPoints(y.Weight, forwardX, forwardY).Y;
            T isValid = InputRules.IsPositive(forwardX) & InputRules.IsPositive(forwardY);
            T riskX = forwardX * x.AtmVol, riskY = forwardY * y.AtmVol;
            volsX.Set(i, x.Held(T.Select(isValid, pointX, 0), riskX, riskY));
            volsY.Set(i, y.Held(T.Select(isValid, pointY, 0), riskY, riskX));
            correlations.Set<T>(i, correlation);
            expiries.Set<T>(i, expiry);
        }

        // A user's convention has no weights, so the points of valid forwards are still NaN.
        for (var i = 0; convention is CustomConvention custom && i < count; i++)
        {
            volsX[i] = double.IsNaN(volsX[i]) ? custom.PointOrNaN(0, forwardsX[i], forwardsY[i]) : 0;
            volsY[i] = double.IsNaN(volsY[i]) ? custom.PointOrNaN(1, forwardsY[i], forwardsX[i]) : 0;
        }

        ReadInPlace(x.Curve, volsX[..count]);
        ReadInPlace(y.Curve, volsY[..count]);
        new Margrabe.Work(Types[start..], forwardsX, forwardsY, volsX, volsY, correlations, expiries, Prices[start..], Statuses[start..])
            .Run<T>(0, count);
    }

    private void ReadInPlace(SmileCurve curve, Span<double> points)
    {
        if (convention is CustomConvention || curve.CanFail)
        {
            curve.VolOrNaNInto(points, points);
        }
        else
        {
            curve.VolInto(points, points);
        }
    }

    private readonly record struct Leg(SmileCurve Curve, double Weight, double AtmVol)
    {
        [MethodImpl(AggressiveInlining)]
        public T Held<T>(T point, T risk, T otherRisk)
            where T : unmanaged, ILanes<T> =>
            T.Any((point < Curve.Min) | (point > Curve.Max)) ? WingReach.Held<T>(point, Curve.Min, Curve.Max, risk / otherRisk) : point;
    }
}
