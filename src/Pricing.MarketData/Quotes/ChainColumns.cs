using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>One listed option. A bid or an ask that is missing is 0, and a lone price is both.</summary>
internal sealed record ListedOption(string? Asset, Expiry Expiry, string Root, OptionType Type, double Strike, double Bid, double Ask)
{
    public bool IsUsable => Bid > 0 && Ask >= Bid;

    public double Mid => (Bid + Ask) / 2;
}

/// <summary>The columns of an option chain: a call and a put on each row as Cboe exports them, or one option a row.</summary>
internal sealed partial class ChainColumns
{
    private static readonly string[] PriceNames = ["price", "mid", "settle", "settlement", "last", "last_price"];

    private readonly QuoteContext context;
    private readonly Column asset, expiry, strike, type;
    private readonly Side[] sides;
    private readonly Notation notation;
    private readonly bool isOnSpread;

    /// <param name="context">The file.</param>
    /// <param name="isOnSpread">Whether the options are on a spread, whose strikes have either sign.</param>
    public ChainColumns(QuoteContext context, bool isOnSpread = false)
    {
        this.context = context;
        this.isOnSpread = isOnSpread;
        var header = context.Table.Header;
        asset = header.Find(QuoteContext.AssetNames);
        expiry = header.Find(ColumnNames.QuoteExpiry);
        strike = header.Require(ColumnNames.Strike);
        sides = NamedSides(header) ?? RepeatedSides(header) ?? [OneSide(header)];
        type = sides.Length == 1 ? header.Find(ColumnNames.Type) : new("type", -1);
        notation = new([.. context.Table.Preview.Select(row => row.Cells)], null, context.Table.Options);
    }

    public static string[] Names =>
    [
        .. ColumnNames.Strike, .. ColumnNames.Type, .. PriceNames,
        "bid", "ask", "calls", "puts", "call_bid", "call_ask", "put_bid", "put_ask",
    ];

    public static bool Fits(Header header) =>
        header.Keys.Any(ColumnName.AnyOf([.. PriceNames, "bid", "ask", "call_bid"]))
            && header.Keys.Any(ColumnName.AnyOf(ColumnNames.Strike));

    public IEnumerable<ListedOption> Read(TableRow row)
    {
        var (level, suffix) = Strike(row);
        var when = context.ReadExpiry(row, expiry);
        foreach (var side in sides)
        {
            var symbol = OptionSymbol().Match(row.Text(side.Symbol) ?? "");
            var kind = side.Type ?? row.Type(type) ?? suffix ?? CellText.ToOptionType(symbol.Groups[2].ValueSpan)
                ?? throw Require.Refused(
                    "the row", "does not say whether it is a call or a put. Add a column type, or write the strike as 61.50C");
            if (suffix is not null && suffix != kind)
            {
                throw row.Broken(strike, $"the row is a {(kind == OptionType.Call ? "call" : "put")}");
            }

            yield return new(
                row.Text(asset), when, symbol.Groups[1].Value.ToUpperInvariant(), kind, level, Price(row, side.Bid), Price(row, side.Ask));
        }
    }

    /// <summary>The root and the type in an OCC symbol, such as NDXP221212C08000000.</summary>
    [GeneratedRegex(@"^([A-Za-z][A-Za-z0-9.]{0,7}?) *[0-9]{6}([CPcp])[0-9]+")]
    private static partial Regex OptionSymbol();

    private static double Price(TableRow row, Column column) => row.IsMissing(column) ? 0
        : row.Number(column) is >= 0 and <= QuoteContext.LargestAmount and { } price ? price
        : throw row.Broken(column, "must be a price that is not negative");

    private static Side[]? NamedSides(Header header) => !header.Find("call_bid").IsPresent ? null :
    [
        new(OptionType.Call, header.Require("call_bid"), header.Require("call_ask"), header.Find("calls")),
        new(OptionType.Put, header.Require("put_bid"), header.Require("put_ask"), header.Find("puts")),
    ];

    /// <summary>
    /// Calls stand to the left of puts unless the header says otherwise. A data frame renames the second bid to <c>Bid.1</c>.
    /// </summary>
    private static Side[]? RepeatedSides(Header header)
    {
        List<Column> bids = [.. header.FindAll("bid"), .. header.FindAll("bid_1")];
        List<Column> asks = [.. header.FindAll("ask"), .. header.FindAll("ask_1")];
        if (bids.Count < 2)
        {
            return null;
        }

        if (bids.Count != 2 || asks.Count != 2)
        {
            throw header.Lacks("ask for each bid, one for calls and one for puts");
        }

        var calls = header.Find("calls");
        var puts = header.Find("puts");
        var left = puts.IsPresent && puts.Index < calls.Index ? 1 : 0;
        return [new(OptionType.Call, bids[left], asks[left], calls), new(OptionType.Put, bids[1 - left], asks[1 - left], puts)];
    }

    private Side OneSide(Header header)
    {
        var symbol = header.Find("symbol", "contract_symbol", "contract");
        if (header.Find("bid").IsPresent || header.Find("ask").IsPresent)
        {
            return new(null, header.Require("bid"), header.Require("ask"), symbol);
        }

        var price = header.Require(PriceNames);
        context.Table.Note($"there is no bid and ask, so prices come from {header.Names[price.Index]}. They must all be of one moment.");
        return new(null, price, price, symbol);
    }

    /// <summary>The strike, and the type if it ends in one, as 61.50C does.</summary>
    private (double Strike, OptionType? Type) Strike(TableRow row)
    {
        var text = row.Cells[strike.Index];
        var suffix = text is [.., not (>= 'A' and <= 'Z' or >= 'a' and <= 'z'), 'C' or 'c' or 'P' or 'p']
            ? CellText.ToOptionType(text[^1..])
            : null;
        double? level;
        if (suffix is null)
        {
            level = row.Number(strike);
        }
        else
        {
            var digits = new Cells();
            for (var i = 0; i <= strike.Index; i++)
            {
                digits.Add(i == strike.Index ? text[..^1] : "");
            }

            level = new TableRow(digits, notation).Number(strike);
        }

        return level is not (>= -QuoteContext.LargestAmount and <= QuoteContext.LargestAmount)
            ? throw row.Broken(strike, "must be a number")
            : level > 0 || isOnSpread ? (level.Value, suffix)
            : throw row.Broken(strike, "must be a positive number. A chain of options on a spread has no smile, and is read as marks");
    }

    private sealed record Side(OptionType? Type, Column Bid, Column Ask, Column Symbol);
}
