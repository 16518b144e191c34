using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>A ladder's pair in a market that has marks.</summary>
internal sealed class MarkedLadder(Invocation call, LadderTerms terms, Market market, Moment expiry)
{
    /// <summary>Weights that agree to this share are the same.</summary>
    private const double Same = 1e-6;

    public Market Market => market;

    /// <summary>The market of two files of quotes and a file of marks, or null without the marks.</summary>
    public static Market? MarketOf(LadderTerms terms, string? marksFile, ReadOptions options)
    {
        var market = new Market(terms.X.Day ?? terms.Y.Day ?? options.AsOf)
            .WithSmile(terms.X.Underlying, terms.X.Smile)
            .WithSmile(terms.Y.Underlying, terms.Y.Smile)
            .WithRates(RateCurve.Flat(terms.Rate));
        return marksFile is null ? null : market.WithMarks(Book.ReadMarks(marksFile, market, options));
    }

    /// <summary>Null if the market has no marks.</summary>
    public static MarkedLadder? Find(Invocation call, LadderTerms terms, Market? market, Moment expiry) =>
        market is { Marks.Count: > 0 } ? new(call, terms, market, market.AsOf is null ? terms.Expiry : expiry) : null;

    /// <summary>A position for each rung, which takes its dependence from the marks.</summary>
    public Portfolio Portfolio(IEnumerable<double> rungs) => new(rungs.Select(terms.Option).Select(option =>
    {
        Leg[] legs = [LegOn(terms.X, option.Weights[0]), LegOn(terms.Y, option.Weights[1])];
        return new Position(new(legs, option.Strike, Schedule.Once(expiry), option.Type)).WithRate(terms.Rate);
    }));

    /// <summary>What the marks say of the pair under a method, or null if nothing. How closely they are met is noted.</summary>
    public MarkedCorrelation? View(Method method, double? shift, Action<string> note)
    {
        var fits = MarkNotes.Tell(call, market, method, note);
        var atTheMoney = Portfolio([terms.AtTheMoney]).Price(market, method, call.Run()).Positions[0];
        if (atTheMoney is not { Price: { } price, MarkIds.Count: > 0 })
        {
            note($"none of the marks serves {terms.X.Name} and {terms.Y.Name}.");
            return null;
        }

        var own = fits.FirstOrDefault(fit => fit.Correlation is not null && WeightsOf(fit.Marks[0].Mark) is not null
            && Math.Abs(fit.Expiry!.Value - terms.Expiry) <= Surface.SameExpiry);
        var correlation = own?.Correlation ?? terms.ImplyCorrelation(Method.AtTheMoney, terms.AtTheMoney, price).Correlation ?? 1;
        return new(this, own, correlation, shift) { MarkIds = atTheMoney.MarkIds };
    }

    public IReadOnlyList<SpreadSmile> Family() => market.FamilyOf(terms.X.Underlying, terms.Y.Underlying, call.Run());

    /// <summary>A mark's rung and normal vol, if it is one of the ladder's family of options.</summary>
    public (double Rung, double NormalVol)? Place(MarkFit fit)
    {
        if (WeightsOf(fit.Mark) is not var (x, y) || fit.NormalVol is not { } vol)
        {
            return null;
        }

        var scale = terms.WeightX / x;
        var ratio = -scale * y / terms.WeightY;
        var isOfFamily = terms.IsOverStrikes ? Math.Abs(ratio - 1) <= Same : fit.Mark.Contract.Strike == 0 && ratio > 0;
        return isOfFamily ? (terms.IsOverStrikes ? scale * fit.Mark.Contract.Strike : ratio, Math.Abs(scale) * vol) : null;
    }

    private static Leg LegOn(LadderLeg leg, double weight) => new Leg(weight, leg.Underlying).WithForward(leg.Smile.Forward);

    private (double X, double Y)? WeightsOf(Mark mark) => mark.Contract.Legs.Where(leg => leg.Weight != 0).ToArray() switch
    {
        [var x, var y] when x.Underlying == terms.X.Underlying && y.Underlying == terms.Y.Underlying => (x.Weight, y.Weight),
        [var y, var x] when x.Underlying == terms.X.Underlying && y.Underlying == terms.Y.Underlying => (x.Weight, y.Weight),
        _ => null,
    };
}
