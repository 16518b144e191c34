namespace Pricing.Portfolios;

/// <summary>The marks on two assets as a market sees them, before any method has had its say.</summary>
internal sealed class AssetMarks
{
    private readonly Dictionary<int, Family> families;

    public AssetMarks(IEnumerable<Mark> marks, MarketState market)
    {
        Market = market;
        var resolved = marks.Select(mark => (Mark: mark, Result: Result.Of(() => ResolvedMark.Of(mark, market)))).ToList();
        Pairs = resolved.Where(each => each.Result.IsOk).Select(each => each.Result.Value)
            .GroupBy(mark => mark.Key)
            .ToDictionary(same => same.Key, same => new MarkedPair(same.Key, same));
        families = Pairs.Values.Where(pair => pair.Key.MonthsApart is not null)
            .GroupBy(pair => pair.Key.MonthsApart!.Value)
            .ToDictionary(same => same.Key, same => new Family(same, market));
        Unusable =
        [
            .. from each in resolved
               where !each.Result.IsOk
               let message = $"{each.Mark.Name} is left out: {each.Result.Fault!.Message.TrimEnd('.')}. Mend it, or remove it"
               select (each.Mark, new Warning(WarningKind.DoubtfulMark, message)),
        ];
    }

    /// <summary>The market in which they were quoted.</summary>
    public MarketState Market { get; }

    public Dictionary<PairKey, MarkedPair> Pairs { get; }

    /// <summary>Those that this market cannot use.</summary>
    public (Mark Mark, Warning Doubt)[] Unusable { get; }

    public Family? FamilyOf(PairKey key) => key.MonthsApart is { } months ? families.GetValueOrDefault(months) : null;
}
