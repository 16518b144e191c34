using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>All that a row of a delta table says beside its vols. The rows of one smile must agree on it.</summary>
internal sealed record DeltaMarket(
    double Forward, double? Discount, double? ForeignDiscount, DeltaConvention? Delta, AtmConvention? Atm, ButterflyConvention? Butterfly);

internal sealed record DeltaQuote(int Line, string Asset, Expiry Expiry, DeltaMarket Market, DeltaLabel Label, double Vol, bool HasUnit);

/// <summary>The columns of a delta table: a column for each quote, or a row for each under <c>quote</c> and <c>vol</c>.</summary>
internal sealed class DeltaColumns
{
    // A forward lies within this share of the spot, and this much more a year.
    private const double SpotGap = 0.05, HighestCarry = 1;

    private static readonly string[] VolNames = ["vol", "volatility", "implied_vol", "value"];
    private static readonly string[] LabelNames = ["quote", "delta"];

    private readonly QuoteContext context;
    private readonly Column asset, expiry, forward, spot, yield, label, vol, delta, atm, butterfly;
    private readonly DiscountColumns discount;
    private readonly DeltaColumn[] labelled;

    public DeltaColumns(QuoteContext context)
    {
        this.context = context;
        var header = context.Table.Header;
        var block = DeltaBlock.In(context.Table);
        expiry = block.Expiry;
        asset = block.Find(header, QuoteContext.AssetNames);
        forward = block.Find(header, "forward", "fwd");
        spot = block.Find(header, "spot");
        yield = block.Find(header, "foreign_rate", "yield");
        discount = new(header);
        delta = header.Find("delta_convention");
        atm = header.Find("atm_convention");
        butterfly = header.Find("butterfly_convention");
        labelled = DeltaColumn.In(context.Table, block);
        (label, vol) = labelled.Length > 0
            ? (Column.Absent("quote"), Column.Absent("vol"))
            : (header.Require(LabelNames), header.Require(VolNames));
    }

    public static string[] Names =>
        [.. VolNames, "quote", "forward", "spot", "foreign_rate", "delta_convention", "atm_convention", "butterfly_convention"];

    public static bool Fits(Header header) =>
        !header.Keys.Contains("strike")
            && (header.Keys.Any(ColumnName.AnyOf(LabelNames)) || header.Keys.Any(key => DeltaLabel.Parse(key) is not null));

    public IEnumerable<DeltaQuote> Read(TableRow row)
    {
        if (IsScratch(row))
        {
            context.Drop("in rows with nothing in the grid's columns");
            yield break;
        }

        var when = context.ReadExpiry(row, expiry);
        var market = Market(row, Math.Max(0, when.Years));
        var name = asset.IsPresent ? row.Text(asset) ?? throw row.Missing(asset) : context.DefaultAsset;
        foreach (var (quoted, column, ask) in labelled.Length > 0 ? labelled : [new(Label(row), vol, vol)])
        {
            if (row.IsMissing(column) != row.IsMissing(ask))
            {
                context.Drop("without a bid or an ask");
            }
            else if (!row.IsMissing(column))
            {
                var (low, high) = (row.Number(column, out var hasUnit)!.Value, row.Fraction(ask)!.Value);
                var value = low <= high ? (low + high) / 2 : throw row.Broken(ask, "must not be below the bid");
                yield return value > 0 || !quoted.IsLevel
                    ? new(row.Line, name, when, market, quoted, value, hasUnit)
                    : throw row.Broken(column, "must be a positive vol");
            }
        }
    }

    private static T? Stated<T>(TableRow row, Column column, string[] words)
        where T : struct, Enum
    {
        if (row.IsMissing(column))
        {
            return null;
        }

        var key = ColumnName.Key(row.Cells[column.Index]).Replace("premium", "", StringComparison.Ordinal);
        var index = Array.FindIndex(words, word => ColumnName.Key(word) == key);
        return index >= 0 ? Enum.GetValues<T>()[index] : throw row.Broken(column, $"must be one of {string.Join(", ", words)}");
    }

    private static double? Level(TableRow row, Column column) => row.IsMissing(column) ? null : row.Positive(column);

    /// <summary>People do sums in a sheet's spare cells.</summary>
    private bool IsScratch(TableRow row) =>
        labelled.Length > 0 && row.IsEmpty(expiry) && Array.TrueForAll(labelled, quote => row.IsEmpty(quote.Bid) && row.IsEmpty(quote.Ask));

    /// <summary>A label, or a signed delta as a decimal: 0.25 for a call and -0.25 for a put.</summary>
    private DeltaLabel Label(TableRow row) =>
        DeltaLabel.Parse(row.Text(label) ?? "") is { } named ? named
        : NumberText.Parse(row.Cells[label.Index]).IsNumber && row.Fraction(label) is > -1 and < 1 and not 0 and { } signed
            ? new(signed > 0 ? DeltaKind.Call : DeltaKind.Put, Math.Abs(signed))
        : throw row.Broken(label, $"must be like {DeltaLabel.Examples}, or a signed delta such as -0.25");

    /// <summary>Dealers quote a forward in points over the spot, whose size differs from pair to pair.</summary>
    private double? Outright(TableRow row, double? spotLevel, double years)
    {
        if (row.IsMissing(forward) || row.Number(forward) is not { } given)
        {
            return null;
        }

        var isInPoints = Regex.IsMatch(context.Table.Header.Names[forward.Index], "pts|pips|points", RegexOptions.IgnoreCase);
        if (given <= 0 || isInPoints)
        {
            throw row.Broken(forward, "must be a positive price, and not forward points. Add points to the spot");
        }

        return spotLevel is { } level && Math.Abs(Math.Log(given / level)) > SpotGap + HighestCarry * years
            ? throw row.Broken(forward, Invariant($"the spot is {level}. If these are forward points, add them to the spot. ")
                + $"If it is right, leave the spot out, or hide it with {context.Names.Map} spot=")
            : given;
    }

    /// <summary>Covered interest parity, forward × discount = spot × foreign discount, supplies whichever of the four is missing.</summary>
    private DeltaMarket Market(TableRow row, double years)
    {
        var options = context.Options;
        var domestic = discount.Read(row, years)?.Factor ?? context.DiscountFactor(years);
        double? foreign = ((row.IsMissing(yield) ? null : row.Rate(yield)) ?? options.Yield) is { } rate
            ? Carry.DiscountFactor(rate, years)
            : null;
        var level = Level(row, spot) ?? options.Spot;
        var outright = options.Forward ?? Outright(row, level, years) ?? level * foreign / domestic
            ?? throw Require.Refused("the row", "has no forward. Give forward, or spot with rate and foreign_rate");
        return new(
            outright,
            domestic ?? level * foreign / outright,
            foreign ?? outright * domestic / level,
            Stated<DeltaConvention>(row, delta, ConventionWords.Delta) ?? options.Delta,
            Stated<AtmConvention>(row, atm, ConventionWords.Atm) ?? options.Atm,
            Stated<ButterflyConvention>(row, butterfly, ConventionWords.Butterfly) ?? options.Butterfly);
    }
}
