using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The arbitrages among a file's smiles, as a sentence or as records.</summary>
internal sealed class ArbitrageReport(IEnumerable<QuotedSmile> smiles)
{
    private readonly (QuotedSmile Smile, Arbitrage Arbitrage, bool HasSpreads)[] found =
    [
        .. from asset in smiles.GroupBy(smile => smile.Asset)
           let byExpiry = Arbitrage.Find(asset.Select(smile => smile.Quotes)).ToLookup(arbitrage => arbitrage.Expiry)
           from smile in asset
           let hasSpreads = smile.Quotes.Quotes.Any(quote => quote.HalfSpread > 0)
           from arbitrage in byExpiry[smile.Quotes.Expiry].OrderBy(arbitrage => arbitrage.Strike)
           select (smile, arbitrage, hasSpreads),
    ];

    public bool IsEmpty => found.Length == 0;

    public string Summary
    {
        get
        {
            if (IsEmpty)
            {
                return "found no butterfly, vertical-spread or calendar arbitrage.";
            }

            var counts = ((ArbitrageKind[])[ArbitrageKind.Butterfly, ArbitrageKind.VerticalSpread, ArbitrageKind.Calendar])
                .Select(kind => $"{found.Count(each => each.Arbitrage.Kind == kind)} {Word(kind)}");
            var spreads = found.Any(each => each.HasSpreads)
                ? $"; {found.Count(each => each.Arbitrage.ExceedsSpread)} beyond the bid-ask spread"
                : "";
            var (smile, largest, _) = found.MaxBy(each => each.Arbitrage.Gain / each.Smile.Quotes.Forward);
            return $"arbitrage at mid prices: {string.Join(", ", counts)}{spreads}. " +
                $"The largest is a {Word(largest.Kind)} that gains {largest.Gain:G3}, at {smile}, strike {largest.Strike:G6}.";
        }
    }

    public void Print(Invocation call)
    {
        using var records = call.OpenRecords(["asset", "expiry", "expiry_date", "kind", "strike", "gain", "beyond_spread"]);
        foreach (var (smile, arbitrage, hasSpreads) in found)
        {
            records.Text(smile.Asset).Number(arbitrage.Expiry).Text(Dates.Iso(smile.ExpiryDate)).Text(Word(arbitrage.Kind))
                .Number(arbitrage.Strike).Number(arbitrage.Gain)
                .Text(!hasSpreads ? null : arbitrage.ExceedsSpread ? "yes" : "no").End();
        }

        records.Complete();
    }

    private static string Word(ArbitrageKind kind) => kind switch
    {
        ArbitrageKind.Butterfly => "butterfly",
        ArbitrageKind.Calendar => "calendar",
        _ => "vertical-spread",
    };
}
