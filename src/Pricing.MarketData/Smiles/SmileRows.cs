using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Reads the rows of one smiles file, and turns those that give prices into vols.</summary>
internal sealed class SmileRows
{
    private static readonly string[] VolNames = ["vol", "volatility", "implied_vol", "implied_volatility", "iv"];

    private readonly TableReader table;
    private readonly MarketState curves;
    private readonly SmileFileTerms stated;
    private readonly Column asset, contract, expiry, expiryDate, forward, strike, vol, normalVol, type, price, bid, ask;
    private readonly DiscountColumns discount;
    private readonly List<SmileFileRow> kept = [];
    private readonly List<(SmileFileRow Quote, OptionPrice Price)> priced = [];
    private int zeroBids, crossed, expired;
    private string? undiscounted;
    private bool hasOtherContract;

    private SmileRows(TableReader table, MarketState curves, SmileFileTerms stated)
    {
        this.table = table;
        this.curves = curves;
        this.stated = stated;
        var header = table.RequireHeader("asset, expiry, forward, strike and vol");
        vol = header.Find(VolNames);
        vol = stated.VolUnit is Unit.Percent ? vol with { Unit = Unit.Percent } : vol;
        normalVol = header.Find("normal_vol");
        type = header.Find(ColumnNames.Type);
        price = header.Find(OptionPrice.Names);
        bid = header.Find("bid");
        ask = header.Find("ask");
        asset = header.Require(ColumnNames.Asset);
        contract = header.Find(ColumnNames.Contract);
        expiry = header.Require(ColumnNames.Expiry);
        forward = contract.IsPresent && !curves.Assets.IsEmpty ? header.Find("forward", "fwd") : header.Require("forward", "fwd");
        strike = header.Require(ColumnNames.Strike);
        discount = new(header);

        // The smiles files that we write have these too.
        expiryDate = header.Keys.Contains("expirydate") ? header.Find("expiry_date") : expiry;
        header.Accept("quoted_vol");

        if (!vol.IsPresent && !normalVol.IsPresent && !price.IsPresent && !(bid.IsPresent && ask.IsPresent))
        {
            throw header.Lacks("vol, nor price, nor both bid and ask", "vol", "price", "bid", "ask");
        }
    }

    /// <summary>The names by which to find the header.</summary>
    public static string[] Names =>
    [
        .. ColumnNames.Asset, .. VolNames, .. ColumnNames.Expiry, .. ColumnNames.Strike,
        "forward", "normal_vol", "type", "price", "bid", "ask",
    ];

    /// <summary>The usable quotes.</summary>
    /// <param name="table">The file.</param>
    /// <param name="curves">A market whose curves give the forwards that rows leave out.</param>
    /// <param name="stated">What the user has said of the file.</param>
    /// <exception cref="InputException">The file, or any row of it, cannot be read.</exception>
    public static List<SmileFileRow> Read(TableReader table, Market? curves = null, SmileFileTerms stated = default) =>
        new SmileRows(table, (curves ?? new()).State, stated).ReadAll();

    private List<SmileFileRow> ReadAll()
    {
        var unread = new UnreadCells(table);
        var misspellings = table.ReportUnknownColumns();
        misspellings.ForEach(table.Note);
        var count = 0;
        table.ForEachRow(TableLimits.QuotesPerFile, row =>
        {
            ReadRow(row, unread.Of(row));
            count++;
        });

        var outOfBounds = priced.Count == 0 ? 0 : InvertPrices();
        if (kept.Count < count)
        {
            var reasons =
                $"{zeroBids} with a zero bid or no ask, {crossed} with the bid above the ask, "
                    + $"{outOfBounds} outside the no-arbitrage bounds";
            table.Note($"dropped {count - kept.Count} of {count} quotes: {reasons}{(expired > 0 ? $", {expired} expired" : "")}.");
        }

        KeepOneDay(unread);
        var misspelt = misspellings.Count == 0 ? null : $"{table.File}: {misspellings[0]}";
        return kept.Count == 0 ? throw table.Fail(null, "the file has no usable quotes.")
            : misspelt is null ? kept
            : kept.ConvertAll(quote => quote with { Warning = quote.Warning ?? misspelt });
    }

    /// <summary>
    /// If an unknown column parts repeated quotes, it is named. If it has the as-of day, only that day's quotes are kept.
    /// </summary>
    private void KeepOneDay(UnreadCells unread)
    {
        if (kept is not [{ Unread.Length: > 0 }, ..])
        {
            return;
        }

        // Beside a date, the years to an expiry differ from day to day.
        var repeats = kept.GroupBy(quote => (quote.Name, quote.ExpiryDate, quote.ExpiryDate is null ? quote.Expiry : 0, quote.Strike))
            .Where(same => same.Any(quote => quote.Vol != same.First().Vol))
            .Select(same => same.Select(quote => quote.Unread).ToArray())
            .ToList();
        if (repeats.Count == 0 || unread.Telling(repeats) is not { } code)
        {
            return;
        }

        var name = CellText.Quote(unread.NameOf(code));
        if (table.Options.AsOf is { } day && kept.Exists(quote => quote.Unread[code] == day.DayNumber))
        {
            var others = kept.RemoveAll(quote => quote.Unread[code] != day.DayNumber);
            table.Note($"kept the quotes whose {name} is {Moment.Iso(day)}, and dropped {others} of other days.");
            return;
        }

        table.Note($"warning: strikes repeat, and column {name} tells them apart, but it is not read. Keep one of its values.");
    }

    private void ReadRow(TableRow row, int[] unread)
    {
        var name = NameIn(row);
        var (years, day) = ExpiryIn(row, name);
        if (years < 0)
        {
            expired++;
            return;
        }

        // Beside a Black vol, which is what a desk's own sheet would show, a normal one is only a remark.
        var isNormal = row.IsMissing(vol) && !row.IsMissing(normalVol);
        var quote = new SmileFileRow(table.File, row.Line, name, years, ForwardIn(row, name, isNormal), LevelIn(row, strike, isNormal))
        {
            ExpiryDate = day,
            Unread = unread,
            DiscountFactor = stated.DiscountFactor?.Invoke(years) ?? discount.Read(row, years)?.Factor,
        };
        if (isNormal)
        {
            kept.Add(quote with { Vol = row.NotNegativeOrNone(normalVol)!.Value, IsNormal = true });
            return;
        }

        var hasNoPrice = row.IsMissing(price) && row.IsMissing(bid) && row.IsMissing(ask);
        if (row.IsMissing(vol) && !(vol.IsPresent && hasNoPrice))
        {
            ReadPrice(row, quote);
            return;
        }

        var given = row.Number(vol, out var isPercent) ?? throw row.Missing(vol);
        var side = type.IsPresent ? CellText.ToOptionType(row.Cells[type.Index]) : null;
        kept.Add(quote with
        {
            Vol = given >= 0 ? given : throw row.Broken(vol, "must not be negative"),
            IsBare = !isPercent && stated.VolUnit is null,
            IsInTheMoney = side is { } known && OptionPrice.IsInTheMoneyAt(known, quote.Forward, quote.Strike),
        });
    }

    /// <summary>For an asset without a curve, a column named contract may hold something else, such as an option's symbol.</summary>
    private Underlying NameIn(TableRow row)
    {
        var name = new Underlying(row.Text(asset) ?? throw row.Missing(asset));
        var month = Result.Of(() => row.Contract(contract));
        if (month.IsOk || curves.Find(name) is not null)
        {
            return name.At(month.OrThrow());
        }

        if (!hasOtherContract)
        {
            hasOtherContract = true;
            table.Note(Invariant($"line {row.Line}: {contract.Name} is no month. There and in any like it, the smile is the asset's own."));
        }

        return name;
    }

    /// <summary>Beside years, a date counts if the day is known, since the years may have been counted from an earlier one.</summary>
    private (double Years, DateOnly? Day) ExpiryIn(TableRow row, Underlying name)
    {
        var readings = DateText.Parse(row.Cells[expiryDate.Index]);
        var mayHavePassed = expiryDate.Index != expiry.Index || name.Contract is not null;
        if (readings.IsDate && row.AsOf is not null && mayHavePassed && row.Time(expiryDate) is { } dated)
        {
            return (row.YearsTo(dated), dated.Date);
        }

        return (row.Years(expiry) ?? throw row.Missing(expiry), readings.DayFirst == readings.MonthFirst ? readings.DayFirst : null);
    }

    private static double LevelIn(TableRow row, Column column, bool isNormal)
    {
        var level = row.Number(column) ?? throw row.Missing(column);
        return isNormal || level > 0 ? level : throw row.Broken(column, "must be positive, unless the row gives normal_vol");
    }

    /// <summary>A curve's forward that does not suit the smile spoils only the positions that read it.</summary>
    private double ForwardIn(TableRow row, Underlying name, bool isNormal)
    {
        if (!row.IsMissing(forward) || name.Contract is not { } month)
        {
            return LevelIn(row, forward, isNormal);
        }

        var curve = curves.Find(name) ?? throw row.Broken(forward, $"must be given, since there is no curve for {name.Asset}");
        return curve.ListingOf(month).Forward;
    }

    private void ReadPrice(TableRow row, SmileFileRow quote)
    {
        var kind = row.Type(type) ?? throw row.Missing(type);
        var factor = quote.Expiry > 0 ? quote.DiscountFactor : throw row.Broken(expiry, "must be positive for a price to have a vol");
        factor ??= curves.Rates is { } rates ? Carry.DiscountFactor(rates.At(quote.Expiry), quote.Expiry) : null;
        if (factor is null && undiscounted is null)
        {
            const string Remark = "prices with neither discount_factor nor rate were taken as undiscounted.";
            table.Note("warning: " + Remark);
            undiscounted = $"{table.File}: {Remark}";
        }

        var isMid = row.IsMissing(price) && bid.IsPresent && ask.IsPresent;
        if ((isMid ? Mid(row) : row.Number(price) ?? throw row.Missing(price)) is { } value)
        {
            var given = new OptionPrice(kind, quote.Forward, quote.Strike, quote.Expiry, value, factor ?? 1);
            var isInTheMoney = OptionPrice.IsInTheMoneyAt(kind, quote.Forward, quote.Strike);
            priced.Add((quote with { Warning = factor is null ? undiscounted : null, IsInTheMoney = isInTheMoney }, given));
        }
    }

    /// <summary>Null, and counted, when the market is not two-sided.</summary>
    private double? Mid(TableRow row)
    {
        var low = row.NotNegativeOrNone(bid) ?? 0;
        var high = row.NotNegativeOrNone(ask) ?? 0;
        zeroBids += low == 0 || high == 0 ? 1 : 0;
        crossed += low > high && high > 0 ? 1 : 0;
        return low > 0 && low <= high ? (low + high) / 2 : null;
    }

    /// <summary>Returns how many prices have no vol. One on its lower bound has vol 0, and says nothing of the smile.</summary>
    private int InvertPrices()
    {
        var before = kept.Count;
        kept.AddRange(
            from each in priced.Zip(OptionPrice.ImpliedVols(priced.Select(row => row.Price)))
            where each.Second is { IsOk: true, Value: > 0 }
            select each.First.Quote with { Vol = each.Second.Value });
        return priced.Count - (kept.Count - before);
    }
}
