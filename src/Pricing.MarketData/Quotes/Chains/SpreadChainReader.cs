namespace Pricing.MarketData;

/// <summary>Turns a chain of options on a spread into marks.</summary>
internal sealed class SpreadChainReader(QuoteContext context, Leg[] legs, double? tolerance)
{
    public Mark[] Read()
    {
        var expiries = new ChainSelection(context).Expiries();
        if (expiries.Select(group => group.Asset).Distinct().ToList() is [_, _, ..] names)
        {
            throw context.Table.Fail(null, $"the file holds {Wording.Some(names)}. Choose one with {context.Names.Asset}.");
        }

        Mark[] marks = [.. expiries.SelectMany(group => OutOfTheMoney(group.Quotes).Select(option => ToMark(option, group.Expiry)))];
        context.Report(marks.Length > 0 ? Wording.Counted(marks.Length, "mark") : null, "no quote gives a mark");
        return marks;
    }

    /// <summary>Of a call and a put at one strike, the cheaper is out of the money, and so the better quoted.</summary>
    private List<ListedOption> OutOfTheMoney(ListedOption[] listed)
    {
        var usable = context.Usable(listed);
        var byOption = usable.GroupBy(option => (option.Type, option.Strike));
        if (byOption.FirstOrDefault(same => same.DistinctBy(option => option.Mid).Skip(1).Any()) is { } repeated)
        {
            throw context.Table.Fail(null, FormattableString.Invariant(
                $"strike {repeated.Key.Strike} has two different quotes at {repeated.First().Expiry}, but must have one."));
        }

        List<ListedOption> kept = [.. usable.GroupBy(option => option.Strike).Select(same => same.MinBy(option => option.Mid)!)];
        context.Drop("in the money or repeated", usable.Length - kept.Count);
        return [.. kept.OrderBy(option => option.Strike)];
    }

    private Mark ToMark(ListedOption option, Expiry expiry)
    {
        var contract = new Contract(legs, option.Strike, expiry.Date is { } day ? Schedule.Once(day) : expiry.Years, option.Type);
        var halfSpread = option.Ask > option.Bid ? (option.Ask - option.Bid) / 2 : (double?)null;
        var id = FormattableString.Invariant($"{expiry} {option.Strike}{(option.Type == OptionType.Call ? 'C' : 'P')}");
        var mark = new Mark(contract, option.Mid, tolerance ?? halfSpread, id);
        return context.Rate(expiry.Years) is { } rate ? mark.WithRate(rate) : mark;
    }
}
