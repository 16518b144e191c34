using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>The columns of an option chain: a call and a put on each row as Cboe exports them, or one option a row.</summary>
internal sealed class ChainColumns
{
    private readonly QuoteContext context;
    private readonly Column asset, expiry, strike, root, style, spot;
    private readonly ChainSide[] sides;
    private readonly bool isOnSpread;

    /// <summary>The root that the current section's title gives.</summary>
    private string? sectionRoot;

    /// <param name="context">The file.</param>
    /// <param name="isOnSpread">Whether the options are on a spread, whose strikes have either sign.</param>
    public ChainColumns(QuoteContext context, bool isOnSpread = false)
    {
        this.context = context;
        this.isOnSpread = isOnSpread;
        var (table, header) = (context.Table, context.Table.Header);
        asset = header.Find(QuoteContext.AssetNames);
        strike = ChainSide.HasSymbols(header) ? header.Find(ColumnNames.Strike) : header.Require(ColumnNames.Strike);
        sides = ChainSide.In(table);
        root = header.Find("root", "option_root");
        style = header.Find("style", "exercise_style", "exercise", "option_style");
        spot = header.Find("spot", "underlying_price");
        expiry = header.Find(ColumnNames.QuoteExpiry) is { IsPresent: true } named ? named : ExpiryByItsDates(table);
        Unread = new(table);
        if (context.Vendor?.Section is not null)
        {
            table.StartsSection = StartsSection;
            StartsSection(table.Preview.Take(table.HeaderIndex).LastOrDefault()?.Cells[0] ?? "");
        }
    }

    public static string[] Names =>
        [.. ColumnNames.Strike, .. ColumnNames.Type, .. ChainSide.Names, .. ChainSide.OtherNames, .. Vendor.Names];

    public UnreadCells Unread { get; }

    public static bool Fits(Header header) => header.Keys.Any(ColumnName.AnyOf(ChainSide.Names))
        && (header.Keys.Any(ColumnName.AnyOf(ColumnNames.Strike)) || ChainSide.HasSymbols(header));

    public IEnumerable<ListedOption> Read(TableRow row)
    {
        var unread = Unread.Of(row);
        foreach (var side in sides)
        {
            var symbol = OptionSymbol.Parse(row.Text(side.Symbol));
            var (level, suffix) = Strike(row, symbol);
            var kind = row.Type(side.Type) ?? side.Usual ?? suffix ?? symbol?.Type ?? throw Require.Refused(
                "the row", "does not say whether it is a call or a put. Add a column type, or write the strike as 61.50C");
            if (suffix is not null && suffix != kind)
            {
                throw row.Broken(strike, $"the row is a {(kind == OptionType.Call ? "call" : "put")}");
            }

            var when = context.ReadExpiry(row, expiry, symbol?.Expiry);
            var family = (row.Text(root) ?? symbol?.Root ?? sectionRoot ?? "").ToUpperInvariant();
            yield return new(row.Text(asset), when, family, kind, level, Price(row, side.Bid), Price(row, side.Ask))
            {
                IsAmerican = IsAmerican(row),
                OwnVol = IfPositive(row, side.Vol),
                Spot = IfPositive(row, spot),
                Unread = unread,
            };
        }
    }

    /// <summary>A column of dates whose name, though not one that we know, speaks of expiry.</summary>
    private static Column ExpiryByItsDates(TableReader table)
    {
        var first = table.Preview.ElementAtOrDefault(table.HeaderIndex + 1);
        var columns = from place in table.Header.Unread
                      where Regex.IsMatch(table.Header.Keys[place], "exp|matur") && first is not null
                      where ExpiryCells.IsDate(first!, new("expiry", place))
                      select table.Header.At(place);
        return columns.FirstOrDefault(Column.Absent("expiry"));
    }

    /// <summary>Barchart marks a settlement price with an s.</summary>
    private static double Price(TableRow row, Column column) => row.IsMissing(column) ? 0
        : (row.Cells[column.Index] is [.., >= '0' and <= '9', 's'] ? row.NumberBeforeLetter(column) : row.Number(column))
            is >= 0 and <= QuoteContext.LargestAmount and { } price ? price
        : throw row.Broken(column, "must be a price that is not negative");

    /// <summary>For cells that only check or refine a reading, and so may hold anything.</summary>
    private static double? IfPositive(TableRow row, Column column) =>
        NumberText.Parse(row.Cells[column.Index]).IsNumber && Result.Of(() => row.Fraction(column)) is { IsOk: true, Value: > 0 } number
            ? number.Value
            : null;

    private bool IsAmerican(TableRow row) => context.Options.Exercise is { } stated
        ? stated == Exercise.American
        : ColumnName.Key(row.Cells[style.Index]) is "a" or "am" or "amer" or "american";

    private bool StartsSection(string title)
    {
        var match = Regex.Match(title, context.Vendor!.Section!, RegexOptions.NonBacktracking);
        sectionRoot = match.Success ? match.Groups["root"].Value : sectionRoot;
        return match.Success;
    }

    /// <summary>The strike, and the type if it ends in one, as 61.50C does.</summary>
    private (double Strike, OptionType? Type) Strike(TableRow row, OptionSymbol? symbol)
    {
        if (!strike.IsPresent)
        {
            return (symbol?.Strike is > 0 and { } named ? named : throw row.Missing(strike), null);
        }

        var text = row.Cells[strike.Index];
        var suffix = text is [.., not (>= 'A' and <= 'Z' or >= 'a' and <= 'z'), 'C' or 'c' or 'P' or 'p']
            ? CellText.ToOptionType(text.AsSpan(^1..))
            : null;
        var level = (suffix is null ? row.Number(strike) : row.NumberBeforeLetter(strike)) / context.StrikeScale;
        return level is not (>= -QuoteContext.LargestAmount and <= QuoteContext.LargestAmount)
            ? throw row.Broken(strike, "must be a number")
            : level > 0 || isOnSpread ? (level.Value, suffix)
            : throw row.Broken(strike, "must be a positive number. A chain of options on a spread has no smile, and is read as marks");
    }
}
