using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>Picks the asset and the expiry that the user asked for, among a file's.</summary>
internal sealed class QuoteChoice(QuoteContext context)
{
    private SettingNames Names => context.Names;

    /// <summary>The user's name picks one of several assets, and renames a lone one.</summary>
    public List<(string Asset, T Quotes)> Assets<T>(List<(string Asset, T Quotes)> assets)
    {
        if (context.Options.Asset is not { } wanted || assets.Count == 0)
        {
            return assets;
        }

        if (assets.FindAll(named => AssetName.Key(named.Asset) == AssetName.Key(wanted)) is [_] found)
        {
            return found;
        }

        if (assets is not [var only])
        {
            throw context.Table.Fail(
                null,
                $"{Names.Asset} is {CellText.Quote(wanted)}, "
                    + $"but the file's assets are {Wording.Some(assets.Select(named => named.Asset))}.");
        }

        context.Table.Note($"its only asset, {only.Asset}, is renamed {wanted}.");
        return [(wanted, only.Quotes)];
    }

    public Expiry[] Expiries(Expiry[] sorted, DateOnly day)
    {
        var years = context.AsOf is { } start ? Expiry.FromDate(day, start).Years : double.NaN;
        var later = Array.FindIndex(sorted, expiry => expiry.Date > day || expiry.Years > years);
        return Array.FindAll(sorted, expiry => expiry.Date == day) is [_, ..] quoted ? quoted
            : context.Options.TakesNeighbours && later > 0 ? sorted[(later - 1)..(later + 1)]
            : throw context.Table.Fail(
                null,
                $"{Names.Expiry} is {Moment.Iso(day)}, but the file's expiries are {Wording.Some(sorted.Select(expiry => $"{expiry}"))}" +
                (context.AsOf is null && sorted[0].Date is null ? $": {context.AsOfNeeded}." : "."));
    }
}
