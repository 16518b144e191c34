namespace Pricing.MarketData;

/// <summary>All that a row of a delta table says beside its vols. The rows of one smile must agree on it.</summary>
internal sealed record DeltaMarket(
    double Forward, double? Discount, double? ForeignDiscount, DeltaConvention? Delta, AtmConvention? Atm, ButterflyConvention? Butterfly);

internal sealed record DeltaQuote(int Line, string Asset, Expiry Expiry, DeltaMarket Market, DeltaLabel Label, double Vol, bool HasUnit);

/// <summary>The columns of a delta table: a column for each quote, or a row for each under <c>quote</c> and <c>vol</c>.</summary>
internal sealed class DeltaColumns
{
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
        asset = header.Find(QuoteContext.AssetNames);

        // A grid's tenors often stand under an empty corner.
        expiry = header.Find(ColumnNames.QuoteExpiry) is { IsPresent: true } named ? named
            : header.Keys[0].Length == 0 && context.Table.Preview.Any(row => TableRow.Tenor(row.Cells[0]) is not null)
                ? header.At(0, "expiry")
            : Column.Absent("expiry");
        forward = header.Find("forward", "fwd");
        spot = header.Find("spot");
        yield = header.Find("foreign_rate", "yield");
        discount = new(header);
        delta = header.Find("delta_convention");
        atm = header.Find("atm_convention");
        butterfly = header.Find("butterfly_convention");
        labelled = DeltaColumn.In(context.Table);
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

    /// <summary>A label, or a signed delta as a decimal: 0.25 for a call and -0.25 for a put.</summary>
    private DeltaLabel Label(TableRow row) =>
        DeltaLabel.Parse(row.Text(label) ?? "") is { } named ? named
        : NumberText.Parse(row.Cells[label.Index]).IsNumber && row.Fraction(label) is > -1 and < 1 and not 0 and { } signed
            ? new(signed > 0 ? DeltaKind.Call : DeltaKind.Put, Math.Abs(signed))
        : throw row.Broken(label, $"must be like {DeltaLabel.Examples}, or a signed delta such as -0.25");

    /// <summary>Covered interest parity, forward × discount = spot × foreign discount, supplies whichever of the four is missing.</summary>
    private DeltaMarket Market(TableRow row, double years)
    {
        var options = context.Options;
        var domestic = discount.Read(row, years)?.Factor ?? context.DiscountFactor(years);
        double? foreign = ((row.IsMissing(yield) ? null : row.Rate(yield)) ?? options.Yield) is { } rate
            ? Carry.DiscountFactor(rate, years)
            : null;
        var level = Level(row, spot) ?? options.Spot;
        var outright = options.Forward ?? Level(row, forward) ?? level * foreign / domestic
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
