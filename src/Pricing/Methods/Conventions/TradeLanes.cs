using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods.Conventions;

/// <summary>Trades with the same number of legs and no zero weights, one to a lane. Spare lanes repeat the last.</summary>
internal sealed class TradeLanes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LegTerms<T>[] legs;
    private readonly T[] correlations;
    private readonly T strike, rootOfExpiry;

    /// <summary>Whether all the trades have the same curves, none of which can fail, so that a leg can be read for all at once.</summary>
    private readonly bool sharesCurves = T.Count > 1;

    /// <param name="trades">At most a vector of them.</param>
    [MethodImpl(AggressiveOptimization)]
    public TradeLanes(Trade[] trades)
    {
        Trades = trades;
        legs = new LegTerms<T>[trades[0].Legs];
        correlations = new T[legs.Length * legs.Length];
        for (var lane = 0; lane < T.Count; lane++)
        {
            var trade = trades[Math.Min(lane, trades.Length - 1)];
            strike.SetLane(lane, trade.CallStrike);
            rootOfExpiry.SetLane(lane, Math.Sqrt(trade.Option.Expiry));
            for (int leg = 0, pair = 0; leg < legs.Length; leg++)
            {
                var smile = trade.SmileOf(leg);
                ref var terms = ref legs[leg];
                terms.Amount.SetLane(lane, CallForm.Amount(trade.Option, leg, smile.Forward));
                terms.Forward.SetLane(lane, smile.Forward);
                terms.AtmVol.SetLane(lane, smile.AtmVol);
                terms.Skew.SetLane(lane, smile.AtmSkew);
                terms.LowestQuote.SetLane(lane, smile.Curve.Min);
                terms.HighestQuote.SetLane(lane, smile.Curve.Max);
                sharesCurves &= lane == 0 ? !smile.Curve.CanFail : ReferenceEquals(smile.Curve, trades[0].SmileOf(leg).Curve);
                for (var later = leg + 1; later < legs.Length; later++)
                {
                    correlations[later * legs.Length + leg].SetLane(lane, trade.Correlation.UpperSpan[pair++]);
                }
            }
        }
    }

    public Trade[] Trades { get; }

    public int Legs => legs.Length;

    public SpreadTerms<T> Terms
    {
        [MethodImpl(AggressiveInlining)]
        get => new(legs, correlations, strike);
    }

    public T RootOfExpiry => rootOfExpiry;

    /// <summary>
    /// Writes the vols at one or more sets of points, each with a point for every leg. A point that is NaN gives NaN, and so does a user's
    /// function that fails, if it is forgiven.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void VolsAt(ReadOnlySpan<T> points, Span<T> vols, bool forgives)
    {
        var sets = points.Length / legs.Length;
        Span<double> reads = stackalloc double[sets * T.Count];
        for (var leg = 0; leg < legs.Length; leg++)
        {
            var isAtOnce = sharesCurves;
            for (var set = 0; set < sets; set++)
            {
                T point = points[set * legs.Length + leg];
                reads.Set(set * T.Count, point);
                isAtOnce &= T.All(T.Equal(point, point));
            }

            if (isAtOnce)
            {
                Trades[0].SmileOf(leg).Curve.VolInto(reads, reads);
            }

            for (var i = 0; !isAtOnce && i < reads.Length; i++)
            {
                var lane = i % T.Count;
                reads[i] = lane < Trades.Length ? VolAt(Trades[lane].SmileOf(leg).Curve, reads[i]) : reads[i - 1];
            }

            for (var set = 0; set < sets; set++)
            {
                vols[set * legs.Length + leg] = reads.At<T>(set * T.Count);
            }
        }

        double VolAt(SmileCurve curve, double point) => double.IsNaN(point) ? point : forgives ? curve.VolOrNaN(point) : curve.Vol(point);
    }

    /// <summary>The strikes of a leg's points.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T StrikesAt(int leg, T points)
    {
        var strikes = T.Min(legs[leg].Forward * Elementary.Exp(points), double.MaxValue);

        // A vanilla is read at its own strike, which would lose bits on the way through its logarithm.
        for (var lane = 0; legs.Length == 1 && lane < Trades.Length; lane++)
        {
            var own = Trades[lane].Option.Strike / Trades[lane].Option.WeightSpan[0];
            strikes.SetLane(lane, own > 0 ? own : strikes.Lane(lane));
        }

        return strikes;
    }

    /// <summary>The vol of the payoff, were the legs to move in straight lines at these vols.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T NormalVol(ReadOnlySpan<T> vols)
    {
        if (Legs == 2)
        {
            return Margrabe.VolOfSum(legs[0].Amount * vols[0], legs[1].Amount * vols[1], Terms.Correlation(1, 0));
        }

        var exposures = Exposures(vols, stackalloc T[Legs]);
        T variance = 0;
        for (var leg = 0; leg < Legs; leg++)
        {
            variance += exposures[leg] * vols[leg];
        }

        return T.Sqrt(T.Max(variance, 0));
    }

    /// <summary>Half the derivative of that vol's square in each leg's vol.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Span<T> Exposures(scoped ReadOnlySpan<T> vols, Span<T> destination)
    {
        Span<T> risks = stackalloc T[Legs];
        for (var leg = 0; leg < Legs; leg++)
        {
            risks[leg] = legs[leg].Amount * vols[leg];
        }

        for (var leg = 0; leg < Legs; leg++)
        {
            destination[leg] = Terms.Covariance(leg, risks) * legs[leg].Amount;
        }

        return destination;
    }
}
