using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>How one vendor's export of a chain differs from our own layout. To add a vendor, add an entry to <see cref="All"/>.</summary>
/// <param name="Name">What notes call it.</param>
/// <param name="Signature">Columns that together mark its files.</param>
/// <param name="Columns">Our name and its own, as <c>ours=theirs</c>. Of several for one of ours, the first that a file has counts.</param>
internal sealed record Vendor(string Name, string Signature, string Columns = "")
{
    private static readonly TimeSpan DeribitExpiry = TimeSpan.FromHours(8);

    public static Vendor[] All { get; } =
    [
        new(
            "Deribit",
            "instrument_name mark_price",
            "symbol=instrument_name expiry=expiration_timestamp date=timestamp date=creation_timestamp bid=best_bid_price bid=bid_price "
                + "ask=best_ask_price ask=ask_price price=mark_price vol=mark_iv")
        {
            Premium = MarketData.Premium.Underlying,
            ExpiryTime = DeribitExpiry,
        },
        new("Deribit", "iv_bid iv_ask mark ext_value", "symbol=instrument date=timestamp vol=iv_bid")
        {
            Premium = MarketData.Premium.Underlying,
            ExpiryTime = DeribitExpiry,
        },
        new("CME", "bizdt strkpx matdt", "date=bizdt asset=sym strike=strkpx expiry=matdt price=settleprice"),
        new(
            "ICE",
            "trade_date contract_type settlement_price",
            "date=trade_date asset=contract type=contract_type price=settlement_price")
        {
            Dates = DateOrder.MonthFirst,
        },
        new("Barchart", "strike type open_int", "price=latest")
        {
            Title = @"Barchart\.com as of (?<date>\S+)",
            Dates = DateOrder.MonthFirst,
        },
        new("thinkorswim", "strike exp bx ax", "vol=impl_vol")
        {
            Title = @"option quote for (?<asset>\S+) on (?<date>\S+)",
            Section = @"^\d+ [A-Z]{3} \d\d +\(\d+\) +(?<root>.*)",
            Dates = DateOrder.MonthFirst,
        },
        new(
            "OptionsDX",
            "c_bid p_bid expire_date",
            "call_bid=c_bid call_ask=c_ask call_vol=c_iv put_bid=p_bid put_ask=p_ask put_vol=p_iv spot=underlying_last"),
        new(
            "OptionMetrics",
            "exdate cp_flag strike_price",
            "expiry=exdate type=cp_flag bid=best_bid ask=best_offer vol=impl_volatility asset=ticker asset=secid")
        {
            StrikeScale = 1000,
            ListsSaturdays = true,
            Dates = DateOrder.MonthFirst,
        },
        new("Cboe DataShop", "bid_1545 ask_1545", "bid=bid_1545 ask=ask_1545 vol=implied_volatility_1545 spot=underlying_bid_1545"),
        new("Cboe DataShop", "quote_datetime underlying_symbol", "date=quote_datetime spot=underlying_bid"),
        new("iVolatility", "option_symbol option_expiration", "asset=symbol expiry=option_expiration spot=stock_price_close")
        {
            Dates = DateOrder.MonthFirst,
        },
    ];

    /// <summary>The names by which to find their headers.</summary>
    public static IEnumerable<string> Names => All.SelectMany(vendor => $"{vendor.Signature} {vendor.Columns}".Trim().Split(' ', '='));

    /// <summary>What its strikes are multiplied by.</summary>
    public double StrikeScale { get; init; } = 1;

    /// <summary>How its premiums are paid, unless parity should tell.</summary>
    public Premium? Premium { get; init; }

    /// <summary>The time of day, in UTC, at which its options expire. Without it, they expire at the hour of the quotes.</summary>
    public TimeSpan? ExpiryTime { get; init; }

    /// <summary>Whether it dates an option on the Saturday after its last day, as American exchanges did until February 2015.</summary>
    public bool ListsSaturdays { get; init; }

    /// <summary>The order of its dates.</summary>
    public DateOrder Dates { get; init; }

    /// <summary>The pattern of a title or footer, with the groups <c>date</c> and <c>asset</c>.</summary>
    public string? Title { get; init; }

    /// <summary>The pattern of a line that starts a section, with the group <c>root</c>.</summary>
    public string? Section { get; init; }

    /// <summary>Finds the vendor of a table, if it is known, and gives the table's columns our names.</summary>
    public static Vendor? Adopt(TableReader table)
    {
        // A file is still its vendor's when the user has mapped some of its columns.
        HashSet<string> keys = [.. table.Header.Keys, .. table.Header.Names.Select(name => ColumnName.Parse(name).Key)];
        var vendor = Array.Find(All, each => each.Signature.Split(' ').All(name => keys.Contains(ColumnName.Key(name))));
        foreach (var pair in vendor?.Columns.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            table.Header.Alias(pair.Split('=')[0], pair.Split('=')[1]);
        }

        table.ExpectDates(vendor?.Dates ?? DateOrder.Detect);
        return vendor;
    }

    /// <summary>A group of its title, or null.</summary>
    public string? FromTitle(TableReader table, string group) => Title is null ? null : table.Preview
        .Where(row => row.Cells.Filled == 1)
        .Select(row => Regex.Match(row.Cells[row.Cells.FirstFilled], Title, RegexOptions.NonBacktracking).Groups[group])
        .FirstOrDefault(found => found.Success)?.Value;
}
