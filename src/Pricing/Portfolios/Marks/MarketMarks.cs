using Pricing.Portfolios;

namespace Pricing;

/// <summary>Fits a market's marks, to show how closely they are met. A <see cref="Portfolio"/> fits those that it needs itself.</summary>
public static class MarketMarks
{
    /// <summary>The fit of each pair and expiry that has marks, in the market in which they were quoted.</summary>
    /// <param name="market">The market.</param>
    /// <param name="method">The default is <see cref="Method.Joint"/>.</param>
    /// <param name="run">How the call runs.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<PairFit> FitMarks(this Market market, Method? method = null, RunOptions? run = null)
    {
        var quoted = Require.Given(market).State.MarkedIn ?? market.State;
        var pricer = new ClaimPricer(method);
        var all = pricer.MarkingOf(quoted).All.ToList();
        var expiries = (
            from surface in all
            from pair in surface.Quotes.Pairs.Values
            from marks in pair.Expiries
            select (Surface: surface, Marks: marks)).ToList();
        var fits = new Job(run).Map(expiries.Count, chunk: 1, i => Fit(expiries[i].Marks, expiries[i].Surface, pricer));
        var unusable = all.SelectMany(surface => surface.Quotes.Unusable).Select(each => Unusable(each.Mark, each.Doubt));
        return new ValueList<PairFit>([.. fits, .. unusable]);
    }

    private static PairFit Unusable(Mark mark, Warning doubt) =>
        new(mark.Contract.CountedLegs[0].Underlying!, mark.Contract.CountedLegs[1].Underlying!, null, [new(mark, null, doubt)]);

    private static PairFit Fit(MarkGroup group, MarkSurface surface, ClaimPricer pricer)
    {
        var key = group.Key;
        var quoted = surface.Quotes.Market;
        var fitted = Result.Of(() => surface.OfTwoLegs.Of(group));
        if (!fitted.IsOk)
        {
            var doubt = new Warning(WarningKind.DoubtfulMark, $"the marks on {key} cannot be fitted: {fitted.Fault.Message.TrimEnd('.')}");
            return new(key.First.Name, key.Second.Name, group.Expiry, group.Marks.Select(mark => new MarkFit(mark.Mark, null, doubt)));
        }

        var fit = fitted.Value;
        MarkFit[] marks = [.. group.Marks.Select(FitOf)];
        return new(key.First.Name, key.Second.Name, group.Expiry, marks)
        {
            Correlation = fit.IsUsable ? fit.CorrelationAt(new(Level: 0, IsSpread: true)) : null,
            Joint = fit.Joint is { } joint ? new(joint.Trade, joint.Law, marks, joint.Meeting.Marks) : null,
        };

        MarkFit FitOf(ResolvedMark mark) => new(mark.Mark, PriceOf(mark.Mark), fit.DoubtOf(mark.Mark))
        {
            NormalVol = mark.TradeAt(0).Deviation is > 0 and var deviation ? deviation / Math.Sqrt(group.Expiry) : null,
        };

        double? PriceOf(Mark mark) =>
            Result.Of(() => pricer.Resolve(mark.Position, quoted).Claims.Sum(pricer.Value)).Match<double?>(price => price, _ => null);
    }
}
