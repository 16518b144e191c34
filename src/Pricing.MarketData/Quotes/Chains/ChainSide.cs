namespace Pricing.MarketData;

/// <summary>The columns of one option in a chain's row. A row has one side, or one for the call and one for the put.</summary>
/// <param name="Usual">The side's type, unless the row says.</param>
/// <param name="Type">Where the row says.</param>
/// <param name="Bid">The bid, or a lone price.</param>
/// <param name="Ask">The ask, or that price again.</param>
/// <param name="Symbol">The option's symbol.</param>
/// <param name="Vol">The file's own implied vol.</param>
internal sealed record ChainSide(OptionType? Usual, Column Type, Column Bid, Column Ask, Column Symbol, Column Vol)
{
    private static readonly Column None = Column.Absent("none");
    private static readonly string[] PriceNames =
        ["price", "mid", "settle", "settlement", "settle_price", "settlement_price", "mark", "last", "last_price", "premium"];

    private static readonly string[] VolNames = ["vol", "iv", "implied_vol", "implied_volatility"];
    private static readonly string[] SymbolNames = ["symbol", "option_symbol", "contract_symbol", "contract", "instrument"];

    /// <summary>A file with any of these has prices.</summary>
    public static string[] Names => [.. PriceNames, "bid", "ask", "call_bid", "call_price", "call"];

    public static string[] OtherNames => [.. SymbolNames, "calls", "puts", "put", "call_ask", "put_bid", "put_ask", "put_price"];

    public static bool HasSymbols(Header header) => header.Keys.Any(ColumnName.AnyOf(SymbolNames));

    public static ChainSide[] In(TableReader table)
    {
        var header = table.Header;
        var isPriceChosen = Array.Exists(table.Options.Map, entry => ColumnName.Key(entry.Key) == "price") && header.Keys.Contains("price");
        var sides = Named(header) ?? Repeated(header) ?? [Single(header, isPriceChosen)];
        if (sides[0].Bid == sides[0].Ask)
        {
            table.Note($"prices come from {header.Names[sides[0].Bid.Index]}, and not from bids and asks. They must all be of one moment.");
        }

        return sides;
    }

    private static ChainSide[]? Named(Header header)
    {
        var hasBids = header.Find("call_bid").IsPresent;
        return hasBids || (header.Keys.Any(ColumnName.AnyOf("call_price", "call")) && !header.Keys.Contains("bid"))
            ? [Side(OptionType.Call, "call"), Side(OptionType.Put, "put")]
            : null;

        ChainSide Side(OptionType type, string name)
        {
            var bid = hasBids ? header.Require($"{name}_bid") : header.Require($"{name}_price", name);
            var ask = hasBids ? header.Require($"{name}_ask") : bid;
            return new(type, None, bid, ask, header.Find($"{name}s"), header.Find($"{name}_vol", $"{name}_iv"));
        }
    }

    /// <summary>
    /// Calls stand to the left of puts unless the header or the rows say otherwise. A data frame renames the second bid to <c>Bid.1</c>.
    /// </summary>
    private static ChainSide[]? Repeated(Header header)
    {
        var bids = Both("bid");
        var asks = Both(header.Keys.Contains("ask") ? "ask" : "offer");
        if (bids.Count == 0)
        {
            bids = asks = PriceNames.Select(Both).FirstOrDefault(found => found.Count > 0) ?? [];
        }

        if (bids.Count < 2)
        {
            return null;
        }

        if (bids.Count != 2 || asks.Count != 2)
        {
            throw header.Lacks("ask for each bid, one for calls and one for puts");
        }

        var (calls, puts) = (header.Find("calls"), header.Find("puts"));
        var (types, vols) = (Both("type"), VolNames.Select(Both).FirstOrDefault(found => found.Count > 0) ?? []);
        var left = puts.IsPresent && puts.Index < calls.Index ? 1 : 0;
        return [Side(OptionType.Call, left, calls), Side(OptionType.Put, 1 - left, puts)];

        List<Column> Both(string name) => [.. header.FindAll(name), .. header.FindAll($"{name}_1")];

        ChainSide Side(OptionType type, int i, Column symbol) =>
            new(type, types.Count == 2 ? types[i] : None, bids[i], asks[i], symbol, vols.Count == 2 ? vols[i] : None);
    }

    private static ChainSide Single(Header header, bool isPriceChosen)
    {
        var hasBids = !isPriceChosen && (header.Find("bid").IsPresent || header.Find("ask").IsPresent);
        var bid = hasBids ? header.Require("bid") : header.Require(PriceNames);
        var ask = hasBids ? header.Require("ask", "offer") : bid;

        // Some files call the underlying's ticker its symbol, and have the option's beside it.
        var symbol = header.Find(header.Keys.Contains("optionsymbol") ? ["option_symbol"] : SymbolNames);
        return new(null, header.Find(ColumnNames.Type), bid, ask, symbol, header.FindAll(VolNames).FirstOrDefault(None));
    }
}
