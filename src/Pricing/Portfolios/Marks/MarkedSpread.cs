namespace Pricing.Portfolios;

/// <summary>The calls that differ from one mark only in their strikes. A smile is read from them, or quoted on them.</summary>
/// <param name="like">That mark. Its price does not matter.</param>
internal sealed class MarkedSpread(ResolvedMark like)
{
    /// <summary>How closely a borrowed quote is to be met, as a share of its vol.</summary>
    private const double Tolerance = 0.01;

    private readonly double weight = like.Terms.Legs[0].Weight;

    /// <summary>Per unit of the first leg.</summary>
    public double Forward { get; } = like.Terms.Strike / like.Terms.Legs[0].Weight - like.Point.Away;

    public double Expiry => like.Claim.Expiry;

    /// <inheritdoc cref="ResolvedMark.Inputs"/>
    public object Inputs => like.Inputs;

    /// <inheritdoc cref="ResolvedMark.Ratio"/>
    public double Ratio => like.Ratio;

    /// <inheritdoc cref="Family.IsStaggered"/>
    public bool IsStaggered => Family.IsStaggered(like.Terms, ResolvedMark.Legs);

    /// <summary>The same kind of spread on another member of its family. An average's days move with its contracts.</summary>
    /// <param name="member">That member.</param>
    /// <param name="expiry">Years. An average expires at its last fixing instead.</param>
    /// <param name="ratio">Its <see cref="Ratio"/>.</param>
    /// <exception cref="ArgumentException">The market cannot price it.</exception>
    public MarkedSpread MovedTo(PairKey member, double expiry, double ratio)
    {
        var months = member.MonthsAfter(like.Key);
        Leg[] legs = [Moved(like.Terms.Legs[0], 1, member.First.Name), Moved(like.Terms.Legs[1], ratio, member.Second.Name)];
        var terms = new Contract(legs, strike: 0, like.Terms.HasWindows ? Schedule.AtLastFixing : Schedule.Once(expiry));
        return new(ResolvedMark.Of(new(terms, price: 0), like.Market));

        Leg Moved(Leg leg, double units, Underlying contract)
        {
            if (leg.Window is not { } window)
            {
                return new(units, contract);
            }

            var last = window.Last.AddDays(1).AddMonths(months).AddDays(-1);
            var name = leg.Underlying!.Contract is null ? leg.Underlying : contract;
            return new Leg(units, name).WithAverage(window.First.AddMonths(months), last, window.Days);
        }
    }

    /// <summary>The deviation at each distance above the forward, under what a method made of some marks.</summary>
    public Func<double, double> SmileUnder(MarkedExpiry fit)
    {
        // The laws that it fits are of no further use.
        var pricer = new ClaimPricer(fit.Method);
        return away =>
        {
            var claim = CallAt(away).Claim;
            var at = Moneyness.Of(claim, ResolvedMark.Legs);
            var form = claim.WithCorrelation(ResolvedMark.Legs, fit.CorrelationAt(at)).Form;
            var price = (fit.Held is var (_, held) ? form.WithDependence(held, age: 0) : form).Value(pricer) / Math.Abs(weight);
            return Bachelier.TryImpliedVol(OptionType.Call, 0, Math.Sign(weight) * away, price, 1, out var deviation) && deviation > 0
                ? deviation
                : throw Require.Refused($"the smile of {like.Key}", "has no time value where it is read");
        };
    }

    /// <summary>A mark that puts a point on the smile.</summary>
    public ResolvedMark QuoteAt(SmilePoint point)
    {
        var call = CallAt(point.Away);
        var strike = Math.Sign(weight) * point.Away;
        var scale = call.Claim.PresentValue(Math.Abs(weight));
        var price = scale * Bachelier.Price(OptionType.Call, 0, strike, point.Deviation, expiry: 1);
        var unit = scale * point.Deviation * Gaussian.Density<OneLane>(strike / point.Deviation).First;
        return call with { Mark = new(call.Terms, price, Tolerance * unit, "borrowed") };
    }

    private ResolvedMark CallAt(double away)
    {
        var call = new Mark(new(like.Terms.Legs, weight * (Forward + away), like.Terms.Schedule), price: 0);
        return ResolvedMark.Of(like.Mark.Rate is { } rate ? call.WithRate(rate) : call, like.Market);
    }
}
