using Pricing.Portfolios;

namespace Pricing;

/// <summary>A market's marks as a whole: the surface that they form, and how far their quotes leave it in doubt.</summary>
public static class MarketSurfaces
{
    /// <summary>
    /// The smiles of a spread's family: the spreads on the same assets whose contracts are as many months apart. They run from the
    /// earlier to the later of this one and the marked ones. It is empty if none is marked, and leaves out any that cannot be priced.
    /// </summary>
    /// <param name="market">The market.</param>
    /// <param name="first">The contract that the spread is long.</param>
    /// <param name="second">The contract that it is short.</param>
    /// <param name="run">How the call runs.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<SpreadSmile> FamilyOf(
        this Market market, Underlying first, Underlying second, RunOptions? run = null)
    {
        var isSwapped = Require.Given(first) > Require.Given(second);
        var key = isSwapped ? new PairKey(new(second, 0), new(first, 0)) : new(new(first, 0), new(second, 0));
        var surface = new ClaimPricer(method: null).MarkingOf(Require.Given(market).State).On((key.First.Name.Key, key.Second.Name.Key));
        if (surface?.Quotes.FamilyOf(key) is not { } family)
        {
            return ValueList<SpreadSmile>.Empty;
        }

        int[] months = [0, .. family.Pairs.Select(pair => pair.Key.MonthsAfter(key))];
        var earliest = months.Min();
        var smiles = new Job(run)
            .Map(months.Max() - earliest + 1, chunk: 1, i => Result.Of(() => SmileOf(key.Later(earliest + i), isSwapped, surface, family)));
        return smiles.Select(smile => smile.IsOk ? smile.Value : null).OfType<SpreadSmile>().ToValueList();
    }

    /// <summary>The market with every mark lower by its tolerance, which is at its bid if it was given a bid and an ask.</summary>
    public static Market WithMarksAtBid(this Market market) => WithMarksMoved(Require.Given(market).State, side: -1);

    /// <summary>The market with every mark higher by its tolerance, which is at its ask if it was given a bid and an ask.</summary>
    public static Market WithMarksAtAsk(this Market market) => WithMarksMoved(Require.Given(market).State, side: 1);

    private static Market WithMarksMoved(MarketState market, int side)
    {
        var quoted = market.MarkedIn ?? market;
        var marks = quoted.Marks.Select(mark => mark with { Price = Math.Max(mark.Price + side * ToleranceOf(mark), 0) }).ToValueList();
        return new(market with { Marks = marks, MarkedIn = market.MarkedIn is null ? null : quoted with { Marks = marks } });

        double ToleranceOf(Mark mark) => mark.Tolerance
            ?? Result.Of(() => ResolvedMark.Of(mark, quoted).TradeAt(0)).Match(trade => trade.Tolerance * trade.Factor, _ => 0);
    }

    private static SpreadSmile? SmileOf(PairKey key, bool isSwapped, MarkSurface surface, Family family)
    {
        var own = surface.Quotes.Pairs.GetValueOrDefault(key)?.Expiries.LastOrDefault(marks => marks.Spread is not null);
        var fit = own is null ? null : surface.OfTwoLegs.Of(own);
        if (fit is null && family.EndOf(key) is > 0 and var end)
        {
            fit = surface.Borrowed(key, end, isStaggered: false, surface.OfTwoLegs, warnings: [])?.Early;
        }

        if (fit is null)
        {
            return null;
        }

        var spread = own?.Spread ?? fit.Borrowed!.Spread;
        var vols = SmileNodes.Read(spread.SmileUnder(fit)).Select(point => point.Deviation / Math.Sqrt(spread.Expiry));
        return isSwapped
            ? new(key.Second.Name, key.First.Name, spread.Expiry, own is not null, SmileNodes.Scores, vols.Reverse().Select(PerSecond))
            : new(key.First.Name, key.Second.Name, spread.Expiry, own is not null, SmileNodes.Scores, vols);

        double PerSecond(double vol) => vol / -spread.Ratio;
    }
}
