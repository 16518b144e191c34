using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>A row of a smiles file, as a vol.</summary>
/// <param name="Source">The file that it came from.</param>
/// <param name="Line">Its line there.</param>
/// <param name="Expiry">Years.</param>
/// <param name="ExpiryDate">The day of the expiry, if the row shows it.</param>
/// <param name="Forward">The smile's forward.</param>
/// <param name="Strike">The strike.</param>
/// <param name="DiscountFactor">To the expiry, if the row gives it or a rate.</param>
/// <param name="Vol">The Black vol, given or implied.</param>
/// <param name="IsInTheMoney">Whether the vol is implied by an in-the-money price, which says little about it.</param>
/// <param name="Warning">What a book row that uses its smile should be told.</param>
internal readonly record struct SmileFileRow(
    string Source, int Line, double Expiry, DateOnly? ExpiryDate, double Forward, double Strike, double? DiscountFactor, double Vol = 0, bool IsInTheMoney = false, string? Warning = null);

/// <summary>Reads the rows of one smiles file, and turns those that give prices into vols.</summary>
internal sealed class SmileRows
{
    private static readonly string[] AssetNames = ["asset", "underlying"];
    private static readonly string[] VolNames = ["vol", "volatility", "implied_vol", "implied_volatility", "iv"];

    private readonly TableReader table;
    private readonly Column asset, expiry, expiryDate, forward, strike, vol, type, price, bid, ask;
    private readonly DiscountColumns discount;
    private readonly List<(string Asset, SmileFileRow Quote, PriceQuote Price)> priced = [];
    private readonly List<string> warnings = [];
    private int zeroBids, crossed;
    private string? undiscounted;

    private SmileRows(TableReader table)
    {
        this.table = table;
        var header = table.RequireHeader("asset, expiry, forward, strike and vol");
        (vol, type, price, bid, ask) = (header.Find(VolNames), header.Find(ContractColumns.TypeNames), header.Find("price"), header.Find("bid"), header.Find("ask"));
        (asset, expiry) = (header.Require(AssetNames), header.Require(ContractColumns.ExpiryNames));
        (forward, strike) = (header.Require("forward", "fwd"), header.Require(ContractColumns.StrikeNames));
        discount = new(header);

        // The smiles files that we write have these too.
        expiryDate = header.Keys.Contains("expirydate") ? header.Find("expiry_date") : expiry;
        header.Accept("quoted_vol");

        if (!vol.IsPresent && !price.IsPresent && !(bid.IsPresent && ask.IsPresent))
        {
            throw header.Lacks("vol, nor price, nor both bid and ask", "vol", "price", "bid", "ask");
        }
    }

    /// <summary>The names by which to find the header.</summary>
    public static string[] Names => [.. AssetNames, .. VolNames, .. ContractColumns.ExpiryNames, .. ContractColumns.StrikeNames, "forward", "type", "price", "bid", "ask"];

    /// <summary>Hands each usable quote to <paramref name="add"/>, with its asset's name.</summary>
    /// <exception cref="InputException">The file, or any row of it, cannot be read.</exception>
    public static void Read(TableReader table, Action<string, SmileFileRow> add) => new SmileRows(table).ReadAll(add);

    private static double Positive(TableRow row, Column column) => row.Number(column) switch
    {
        null => throw row.Missing(column),
        <= 0 => throw row.Broken(column, "must be positive"),
        { } value => value,
    };

    private void ReadAll(Action<string, SmileFileRow> add)
    {
        var misspellings = table.ReportUnknownColumns();
        misspellings.ForEach(table.Note);
        var misspelt = misspellings.Count == 0 ? null : $"{table.File}: {misspellings[0]}";
        var (count, kept) = (0, 0);
        void Keep(string name, SmileFileRow quote)
        {
            add(name, quote with { Warning = quote.Warning ?? misspelt });
            kept++;
        }

        foreach (var row in table.Rows())
        {
            try
            {
                ReadRow(row, Keep);
            }
            catch (ArgumentException fault)
            {
                throw table.Fail(row.Line, fault.Message);
            }

            if (++count > TableLimits.QuotesPerFile)
            {
                throw table.Fail(row.Line, Invariant($"the file has more than {TableLimits.QuotesPerFile:N0} quotes, which is the limit."));
            }
        }

        var outOfBounds = priced.Count == 0 ? 0 : InvertPrices(Keep);
        if (kept < count)
        {
            table.Note(Invariant(
                $"dropped {count - kept} of {count} quotes: {zeroBids} with a zero bid or no ask, {crossed} with the bid above the ask, {outOfBounds} outside the no-arbitrage bounds."));
        }

        if (kept == 0)
        {
            throw table.Fail(null, "the file has no usable quotes.");
        }
    }

    private void ReadRow(TableRow row, Action<string, SmileFileRow> keep)
    {
        var name = row.Text(asset) ?? throw row.Missing(asset);
        var years = row.Years(expiry) ?? throw row.Missing(expiry);
        var day = DateText.Parse(row.Cells[expiryDate.Index]) is var date && date.DayFirst == date.MonthFirst ? date.DayFirst : null;
        var quote = new SmileFileRow(table.File, row.Line, years, day, Positive(row, forward), Positive(row, strike), discount.Read(row, years)?.Factor);
        var hasPrice = !row.IsMissing(price);
        if (!row.IsMissing(vol) || (vol.IsPresent && !hasPrice && row.IsMissing(bid) && row.IsMissing(ask)))
        {
            warnings.Clear();
            var given = row.Vol(vol, warnings) ?? throw row.Missing(vol);
            keep(name, quote with { Vol = given, Warning = warnings.Count == 0 ? null : Invariant($"{table.File}, line {row.Line}: {warnings[0]}") });
            return;
        }

        var kind = row.Type(type) ?? throw row.Missing(type);
        var factor = years > 0 ? quote.DiscountFactor : throw row.Broken(expiry, "must be positive for a price to have a vol");
        if (factor is null && undiscounted is null)
        {
            const string Remark = "prices with neither discount_factor nor rate were taken as undiscounted.";
            table.Note("warning: " + Remark);
            undiscounted = $"{table.File}: {Remark}";
        }

        if ((hasPrice || !(bid.IsPresent && ask.IsPresent) ? row.Number(price) ?? throw row.Missing(price) : Mid(row)) is { } value)
        {
            priced.Add((name, quote with { Warning = factor is null ? undiscounted : null }, new(kind, quote.Forward, quote.Strike, years, value, factor ?? 1)));
        }
    }

    /// <summary>Null, and counted, when the market is not two-sided.</summary>
    private double? Mid(TableRow row)
    {
        double Side(Column column) => row.IsMissing(column) ? 0 : row.Number(column) is >= 0 and var value ? value : throw row.Broken(column, "must not be negative");

        double low = Side(bid), high = Side(ask);
        zeroBids += low == 0 || high == 0 ? 1 : 0;
        crossed += low > high && high > 0 ? 1 : 0;
        return low > 0 && low <= high ? (low + high) / 2 : null;
    }

    /// <summary>Returns how many prices have no vol. One on its lower bound has vol 0, and says nothing of the smile.</summary>
    private int InvertPrices(Action<string, SmileFileRow> keep)
    {
        var inverted = PriceQuote.Invert([.. priced.Select(row => row.Price)]);
        var dropped = 0;
        for (var i = 0; i < inverted.Length; i++)
        {
            var (name, quote, given) = priced[i];
            if (inverted[i] is ( > 0 and var implied, Status.Ok))
            {
                keep(name, quote with { Vol = implied, IsInTheMoney = given.Type == OptionType.Call ? given.Strike < given.Forward : given.Strike > given.Forward });
            }
            else
            {
                dropped++;
            }
        }

        return dropped;
    }
}
