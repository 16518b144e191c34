namespace Pricing.MarketData;

/// <summary>Turns vols by delta, and at-the-money, risk-reversal and butterfly quotes, into vols by strike.</summary>
internal sealed class DeltaReader(QuoteContext context)
{
    public QuoteSet Read()
    {
        var columns = new DeltaColumns(context);
        context.Table.ReportUnknownColumns().ForEach(context.Table.Note);
        var quotes = context.ReadRows(columns.Read);
        var bare = context.BareVolReader(quotes.Where(quote => quote.Label.IsLevel && !quote.HasUnit).Select(quote => quote.Vol));
        if (context.Options.VolUnit is null && quotes.Exists(quote => quote.HasUnit)
            && quotes.Find(quote => !quote.HasUnit && quote.Vol != 0 && !quote.Label.IsLevel) is { } odd)
        {
            throw context.Table.Fail(
                odd.Line,
                FormattableString.Invariant(
                    $"{odd.Label} is {odd.Vol}, but other vols carry a % sign. Add it, or give {context.Names.VolUnit}."));
        }

        var groups = context.Group(
            quotes.ConvertAll(quote => quote.HasUnit ? quote : quote with { Vol = bare(quote.Vol) }),
            quote => quote.Asset,
            quote => quote.Expiry);
        context.RefuseOneForwardFor(groups.Count);
        if (context.Options is not { Spot: null, Yield: null } && groups.DistinctBy(group => group.Asset).Count() > 1)
        {
            throw context.Table.Fail(
                null,
                $"{context.Names.Spot} and {context.Names.Yield} are for one asset, but the file has several. "
                    + $"Choose one with {context.Names.Asset}, or add columns spot and foreign_rate.");
        }

        return context.Finish(
            groups.ConvertAll(group => context.Table.AtLine(group.Quotes[0].Line, () => ToSmile(group.Asset, group.Expiry, group.Quotes))));
    }

    /// <summary>A wrong convention moves every strike without any sign of it, so none is assumed.</summary>
    private void RequireConventions(DeltaMarket market, Dictionary<DeltaLabel, double> vols)
    {
        string Ask(string name, string[] words) => $"{context.Names.Of(name)} {string.Join('|', words)} (or a column {name}_convention)";
        string?[] needs =
        [
            market.Delta is null ? Ask("delta", ConventionWords.Delta) : null,
            market.Atm is null && vols.Keys.Any(label => label.Kind == DeltaKind.AtTheMoney) ? Ask("atm", ConventionWords.Atm) : null,
            market.Butterfly is null && vols.Keys.Any(label => label.Kind == DeltaKind.Butterfly)
                ? Ask("butterfly", ConventionWords.Butterfly)
                : null,
        ];
        if (needs.OfType<string>().ToArray() is [_, ..] missing)
        {
            throw Require.Refused("the quoting convention", $"must be stated. Give {string.Join(", and ", missing)}");
        }

        if (market is { Delta: DeltaConvention.Spot or DeltaConvention.SpotPremiumAdjusted, ForeignDiscount: null })
        {
            throw Require.Refused(
                "a spot delta",
                $"needs the underlying's own rate. Give foreign_rate (or {context.Names.Yield}), or spot and rate beside forward");
        }
    }

    private QuotedSmile? ToSmile(string asset, Expiry expiry, DeltaQuote[] quotes)
    {
        var market = quotes[0].Market;
        Dictionary<DeltaLabel, double> vols = [];
        foreach (var quote in quotes)
        {
            if (quote.Market != market || (!vols.TryAdd(quote.Label, quote.Vol) && vols[quote.Label] != quote.Vol))
            {
                var what = quote.Market != market ? "forward, rate or convention" : $"{quote.Label}";
                throw context.Table.Fail(quote.Line, $"{asset} {expiry} has another {what} on an earlier line, but must have only one.");
            }
        }

        context.Drop("repeated", quotes.Length - vols.Count);
        RequireConventions(market, vols);
        var quoting = new DeltaQuoting(market.Forward, expiry.Years, market.Delta!.Value, market.ForeignDiscount);
        List<VolQuote> byStrike = [.. vols.Where(pair => pair.Key.Kind is DeltaKind.Call or DeltaKind.Put)
            .Select(pair =>
                new VolQuote(quoting.Strike(pair.Key.Kind == DeltaKind.Call ? pair.Key.Delta : -pair.Key.Delta, pair.Value), pair.Value))];

        WingQuote[] wings = [.. vols.Where(
            pair => pair.Key.Kind == DeltaKind.RiskReversal && vols.ContainsKey(pair.Key with { Kind = DeltaKind.Butterfly }))
            .OrderBy(pair => pair.Key.Delta)
            .Select(pair => new WingQuote(pair.Key.Delta, pair.Value, vols[pair.Key with { Kind = DeltaKind.Butterfly }]))];
        context.Drop("risk reversals or butterflies without the other", vols.Keys.Count(label => !label.IsLevel) - 2 * wings.Length);
        if (vols.TryGetValue(new(DeltaKind.AtTheMoney, 0), out var atm))
        {
            byStrike.AddRange(quoting.FromWings(atm, wings, market.Atm!.Value, market.Butterfly ?? ButterflyConvention.Smile).Quotes);
        }
        else
        {
            context.Drop("risk reversals and butterflies without an at-the-money vol", 2 * wings.Length);
        }

        return context.ToSmile(asset, expiry, market.Forward, market.Discount, byStrike);
    }
}
