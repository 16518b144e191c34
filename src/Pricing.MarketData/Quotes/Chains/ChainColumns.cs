using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>The columns of an option chain: a call and a put on each row as Cboe exports them, or one option a row.</summary>
internal sealed class ChainColumns
{
    private readonly QuoteContext context;
    private readonly Column asset, expiry, strike, root, style, spot;
    private readonly ChainSide[] sides;
    private readonly ChainClock clock;

    /// <summary>The root that the current section's title gives.</summary>
    private string? sectionRoot;

    public ChainColumns(QuoteContext context)
    {
        this.context = context;
        var (table, header) = (context.Table, context.Table.Header);
        asset = header.Find(QuoteContext.AssetNames);
        strike = ChainSide.HasSymbols(header) ? header.Find(ColumnNames.Strike) : header.Require(ColumnNames.Strike);
        sides = ChainSide.In(table);
        root = header.Find("root", "option_root");
        style = header.Find("style", "exercise_style", "exercise", "option_style");
        spot = header.Find("spot", "underlying_price");
        expiry = header.Find(ColumnNames.QuoteExpiry) is { IsPresent: true } named ? named : ExpiryByItsDates(table);
        clock = new(context);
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
        if (IsTheFuture(row))
        {
            context.Drop("of the future itself");
            yield break;
        }

        var unread = Unread.Of(row);
        foreach (var side in sides)
        {
            var symbol = OptionSymbol.Parse(row.Text(side.Symbol));
            var (level, suffix) = Strike(row, symbol);
            var kind = TypeIn(row, side.Type) ?? side.Usual ?? suffix ?? symbol?.Type ?? throw Require.Refused(
                "the row", "does not say whether it is a call or a put. Add a column type, or write the strike as 61.50C");
            if (suffix is not null && suffix != kind)
            {
                throw row.Broken(strike, $"the row is a {(kind == OptionType.Call ? "call" : "put")}");
            }

            var when = clock.End(row, context.ReadExpiry(row, expiry, symbol?.Expiry));
            var family = (row.Text(root) ?? symbol?.Root ?? sectionRoot ?? "").ToUpperInvariant();
            yield return new(row.Text(asset), when, family, kind, level, Price(row, side.Bid), Price(row, side.Ask))
            {
                Line = row.Line,
                Exercise = context.Options.Exercise ?? StyleIn(row),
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

    /// <summary>Barchart marks a settlement price with an s. CME writes CAB for one of less than a tick.</summary>
    private static double Price(TableRow row, Column column) => row.IsMissing(column) || row.Cells[column.Index] is "CAB" ? 0
        : (row.Cells[column.Index] is [.., >= '0' and <= '9', 's'] ? row.NumberBeforeLetter(column) : row.Number(column))
            is >= 0 and <= QuoteContext.LargestAmount and { } price ? price
        : throw row.Broken(column, "must be a price that is not negative");

    /// <summary>For cells that only check or refine a reading, and so may hold anything.</summary>
    private static double? IfPositive(TableRow row, Column column) =>
        NumberText.Parse(row.Cells[column.Index]).IsNumber && Result.Of(() => row.Fraction(column)) is { IsOk: true, Value: > 0 } number
            ? number.Value
            : null;

    /// <summary>A file of settlements lists the future among its options, with no strike, and as neither a call nor a put.</summary>
    private bool IsTheFuture(TableRow row) => sides is [{ Type.IsPresent: true } side] && strike.IsPresent
        && (row.IsMissing(strike) || NumberText.Parse(row.Cells[strike.Index]).WithPoint == 0)
        && (row.IsMissing(side.Type) || Result.Of(() => TypeIn(row, side.Type)) is { IsOk: false });

    /// <summary>Under the FIX protocol's heading, which CME uses, 1 is a call and 0 a put.</summary>
    private OptionType? TypeIn(TableRow row, Column column) => row.Cells[column.Index] switch
    {
        "1" when IsFixHeading(column) => OptionType.Call,
        "0" when IsFixHeading(column) => OptionType.Put,
        _ => row.Type(column),
    };

    private bool IsFixHeading(Column column) => ColumnName.Key(context.Table.Header.Names[column.Index]) is "putcall" or "putorcall";

    private Exercise? StyleIn(TableRow row) => row.Word(style) switch
    {
        "" => null,
        "a" or "am" or "amer" or "american" => Exercise.American,
        "e" or "eu" or "eur" or "euro" or "european" => Exercise.European,
        _ => throw row.NotAmong(style, "American or European"),
    };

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
        return level is >= -QuoteContext.LargestAmount and <= QuoteContext.LargestAmount
            ? (level.Value, suffix)
            : throw row.Broken(strike, "must be a number");
    }
}
