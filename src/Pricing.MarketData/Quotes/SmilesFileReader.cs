namespace Pricing.MarketData;

/// <summary>Takes the quotes of a smiles file, so that they too can be checked, fitted, inverted and put in a ladder.</summary>
internal sealed class SmilesFileReader(QuoteContext context)
{
    /// <summary>A list of prices with its own forwards needs no parity, and one of vols is no chain.</summary>
    public static bool Fits(Header header) => header.Keys.Any(ColumnName.AnyOf(ColumnNames.Strike))
        && (ChainColumns.Fits(header)
            ? header.Keys.Any(ColumnName.AnyOf("forward", "fwd"))
            : header.Keys.Any(ColumnName.AnyOf([.. SmileRows.Names.Except(ColumnNames.Strike)])));

    public QuoteSet Read()
    {
        Unit? unit = context.Options.VolUnit switch { VolUnit.Percent => Unit.Percent, VolUnit.Fraction => Unit.Plain, _ => null };
        var rows = SmileRows.Read(context.Table, stated: new(unit, context.DiscountFactor));
        if (rows.Find(row => row.IsNormal) is { } normal)
        {
            throw context.Table.Fail(normal.Line, "normal vols are read only in a market's smiles, and here every vol must be Black's.");
        }

        var quotes = from same in rows.GroupBy(quote => quote.Name.Key)
                     let asset = same.First().Name.Asset
                     from smile in FileSmile.Group(asset, [.. same], context.Table.Options.OnNote)
                     from index in Enumerable.Range(0, smile.Strikes.Count)
                     select (Asset: asset, Smile: smile, Strike: smile.Strikes[index], Vol: smile.Vols[index]);
        var groups = context.Group([.. quotes], quote => quote.Asset, quote => ExpiryOf(quote.Smile));
        context.RefuseOneForwardFor(groups.Count);
        return context.Finish(groups.ConvertAll(group =>
        {
            // A smile moves with its forward, as it does under a book's.
            var smile = group.Quotes[0].Smile;
            var forward = context.Options.Forward ?? smile.Forward;
            var moved = group.Quotes.Select(quote => (forward / smile.Forward * quote.Strike, quote.Vol));
            return context.ToSmile(group.Asset, group.Expiry, forward, smile.DiscountFactor, context.Positive(moved));
        }));
    }

    private Expiry ExpiryOf(FileSmile smile) =>
        smile.ExpiryDate is { } date ? new(smile.Expiry, date) : Expiry.FromYears(smile.Expiry, context.AsOf);
}
