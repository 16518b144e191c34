using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>What the readers of every layout share: the table, the user's word on it, and the count of dropped quotes.</summary>
internal sealed class QuoteContext
{
    public const double LargestAmount = 1e100;

    private const int MostSmiles = 5_000;

    private const double LongestExpiry = 100;

    private readonly SortedDictionary<string, int> dropped = new(StringComparer.Ordinal);
    private readonly RateCurve? rates;
    private readonly QuoteDays days;

    public QuoteContext(TableReader table, QuoteOptions options)
    {
        Table = table;
        if (options is { Rate: not null, RatesFile: not null } or { Forward: not null, Spot: not null })
        {
            throw table.Fail(null, options.Forward is null || options.Spot is null
                ? $"give {Names.Rate} or {Names.RatesFile}, not both."
                : $"give {Names.Forward} or {Names.Spot}, not both.");
        }

        Vendor = Vendor.Adopt(table);
        Options = options.Expiry is { } listed ? options with { Expiry = ChainClock.LastDay(Vendor, listed) } : options;
        StrikeScale = options.StrikeScale ?? Vendor?.StrikeScale ?? 1;
        if (Vendor is not null)
        {
            table.Note(Invariant($"read as {Vendor.Name} exports it{(StrikeScale == 1 ? "" : $", with strikes times {StrikeScale}")}."));
        }

        days = new(table);
        var titled = TitleDate.Of(table, Vendor);
        AsOf = days.Day ?? titled;
        if (titled is { } day && table.Options.AsOf is not null && day != AsOf)
        {
            table.Note($"the title is dated {Moment.Iso(day)}, but expiries are counted from {Names.AsOf}.");
        }

        if (options.RatesFile is { } path)
        {
            using var ratesTable = TableReader.Open(path, table.Options.ForAnotherFile() with { AsOf = AsOf }, RatesFile.IsKnown);
            rates = RatesFile.Read(ratesTable, options.ExpiryUnit);
        }
    }

    public static string[] AssetNames => ["asset", "pair", "currency_pair", "underlying", "underlying_symbol"];

    public TableReader Table { get; }

    public QuoteOptions Options { get; }

    public DateOnly? AsOf { get; }

    /// <summary>The column that dates the quotes.</summary>
    public Column Dates => days.Column;

    /// <summary>Whose export the file is, if that is known.</summary>
    public Vendor? Vendor { get; }

    /// <summary>What a chain's strikes are written times.</summary>
    public double StrikeScale { get; }

    /// <summary>The asset of a file that names none.</summary>
    public string DefaultAsset => Options.Asset ?? Vendor?.FromTitle(Table, "asset") ?? Path.GetFileNameWithoutExtension(Table.File);

    public SettingNames Names => Table.Options.Names;

    public string AsOfNeeded => $"give {Names.AsOf} DATE, the day of the quotes";

    public bool HasRate => Options.Rate is not null || rates is not null;

    public double? Rate(double years) => Options.Rate ?? rates?.At(years);

    public double? DiscountFactor(double years) => Rate(years) is { } rate ? Carry.DiscountFactor(rate, years) : null;

    public void Drop(string reason, int count = 1)
    {
        if (count > 0)
        {
            dropped[reason] = dropped.GetValueOrDefault(reason) + count;
        }
    }

    /// <summary>
    /// The rows, each read by a function. One that cannot be read makes the file unusable, since the rest of its smile would mislead.
    /// </summary>
    public List<T> ReadRows<T>(Func<TableRow, IEnumerable<T>> read)
    {
        List<T> all = [];
        Table.ForEachRow(int.MaxValue, row =>
        {
            all.AddRange(days.Keeps(row) ? read(row) : []);
            if (all.Count > TableLimits.QuotesPerFile)
            {
                throw Table.Fail(row.Line, Invariant($"the file has more than {TableLimits.QuotesPerFile:N0} quotes, which is the limit."));
            }
        });

        days.Finish();
        return all;
    }

    /// <summary>A row's expiry, or else its symbol's, or else the user's.</summary>
    public Expiry ReadExpiry(TableRow row, Column column, DateOnly? inSymbol = null)
    {
        if (row.IsEmpty(column) && inSymbol is { } named)
        {
            return Expiry.FromDate(named, AsOf ?? throw Require.Refused("the symbol's expiry", $"has no day to count from: {AsOfNeeded}"));
        }

        if (!column.IsPresent)
        {
            return Options.Expiry is { } given && AsOf is { } start
                ? Expiry.FromDate(given, start)
                : throw Table.Fail(
                    null,
                    $"the file has no column expiry. Give {Names.Expiry} "
                        + $"DATE{(AsOf is null ? $" and {Names.AsOf} DATE, the day of the quotes" : "")}, or {Names.Map} expiry=NAME.");
        }

        return ExpiryCells.IsDate(row, column)
            ? Expiry.FromDate(
                row.Date(column)!.Value, AsOf ?? throw row.Broken(column, $"the file has no date to count from: {AsOfNeeded}"))
            : Expiry.FromYears(row.Years(column) ?? throw row.Missing(column), AsOf);
    }

    /// <summary>Splits quotes into smiles, and leaves out those that have expired or that the user did not ask for.</summary>
    public List<(string Asset, Expiry Expiry, T[] Quotes)> Group<T>(List<T> quotes, Func<T, string> asset, Func<T, Expiry> expiry)
    {
        var groups = (from named in new QuoteChoice(this).Assets(
            quotes.GroupBy(quote => AssetName.Key(asset(quote)), (_, same) => (asset(same.First()), same)).ToList())
                      from same in named.Quotes.GroupBy(quote => Math.Round(expiry(quote).Years / Surface.SameExpiry))
                          .OrderBy(same => same.Key)
                      select (named.Asset, Expiry: expiry(same.First()), Quotes: same.ToArray())).ToList();
        if (groups.Count > MostSmiles)
        {
            throw Table.Fail(null, Invariant($"the file has {groups.Count:N0} smiles, but the limit is {MostSmiles:N0}."));
        }

        // A strike may have a call and a put.
        if (groups.Find(group => group.Quotes.Length > 2 * TableLimits.QuotesPerSmile) is { Quotes: not null } dense)
        {
            throw TooManyStrikes(dense.Asset, dense.Expiry);
        }

        if (Options.Expiry is { } day && groups.Count > 0)
        {
            var chosen = new QuoteChoice(this)
                .Expiries([.. groups.Select(group => group.Expiry).Distinct().OrderBy(expiry => expiry.Years)], day);
            groups.RemoveAll(group => !chosen.Contains(group.Expiry));
        }

        if (groups.Find(group => group.Expiry.Years > LongestExpiry) is { Quotes: not null } far)
        {
            throw Table.Fail(null, Invariant($"an expiry is {far.Expiry}, but must be at most {LongestExpiry} years away."));
        }

        Drop("expired", groups.Where(group => group.Expiry.Years <= 0).Sum(group => group.Quotes.Length));
        return groups.FindAll(group => group.Expiry.Years > 0);
    }

    public void RefuseOneForwardFor(int smiles)
    {
        if (Options.Forward is not null && smiles > 1)
        {
            throw Table.Fail(
                null,
                Invariant(
                    $"{Names.Forward} is for one smile, but the file has {smiles}. Choose one with {Names.Expiry} and {Names.Asset}, ")
                        + "or leave it out.");
        }
    }

    /// <summary>How to read a table's bare vols, given those of them that are levels and not differences.</summary>
    public Func<double, double> BareVolReader(IEnumerable<double> levels)
    {
        double[] sorted = [.. levels.Order()];
        var median = sorted.ElementAtOrDefault(sorted.Length / 2);
        var isPercent = Options.VolUnit is { } unit ? unit == VolUnit.Percent : median > VolChecks.HighVol;
        if (Options.VolUnit is null && median > 1)
        {
            Table.Note(
                Invariant($"read a vol of {median} as {(isPercent ? 1 : 100) * median:G6}%. If that is wrong, give {Names.VolUnit}."));
        }

        // Moving the exponent gives 28.3 the very bits of 0.283.
        return vol => isPercent ? NumberText.Parse(Invariant($"{vol}"), Unit.Percent).WithPoint!.Value : vol;
    }

    /// <summary>The quotes whose vol is not 0, which sheets write for "none".</summary>
    public VolQuote[] Positive(IEnumerable<(double Strike, double Vol)> quotes)
    {
        var bySign = quotes.ToLookup(quote => quote.Vol > 0);
        Drop("with a vol of 0", bySign[false].Count());
        return [.. bySign[true].Select(quote => new VolQuote(quote.Strike, quote.Vol))];
    }

    /// <summary>A smile from the quotes that a smiles file can hold, or null when there is none. Repeats merge.</summary>
    public QuotedSmile? ToSmile(string asset, Expiry expiry, double forward, double? discountFactor, IReadOnlyList<VolQuote> quotes)
    {
        var levels = quotes.Select(quote => quote.Strike).Append(forward);
        if (levels.Where(level => level is < 1 / LargestAmount or > LargestAmount).ToList() is [var absurd, ..])
        {
            throw Table.Fail(
                null,
                Invariant(
                    $"{asset} {expiry} has a forward or strike of {absurd}, ")
                        + Invariant($"but these must lie between {1 / LargestAmount} and {LargestAmount}."));
        }

        var sound = quotes.Where(quote => quote.Vol <= VolChecks.HighestBareVol).ToList();
        var strikes = sound.GroupBy(quote => quote.Strike).ToList();
        Drop("with a vol above 500%", quotes.Count - sound.Count);
        Drop("repeated", sound.Count - strikes.Count);
        foreach (var same in strikes.Where(same => same.Count() > 1))
        {
            if (VolChecks.Conflict($"{asset} {expiry}", same.Key, same.Min(quote => quote.Vol), same.Max(quote => quote.Vol)) is { } reason)
            {
                throw Table.Fail(null, reason);
            }
        }

        if (strikes.Find(same => same.Any(quote => quote.Vol != same.First().Vol)) is { } differing)
        {
            Table.Note(
                Invariant($"{asset} {expiry}: repeated quotes differ, first at strike {differing.Key}, and their mean vol is used."));
        }

        var merged = strikes.Select(same => new VolQuote(same.Key, same.Average(quote => quote.Vol), same.Max(quote => quote.HalfSpread)));
        if (strikes.Count > TableLimits.QuotesPerSmile)
        {
            throw TooManyStrikes(asset, expiry);
        }

        return strikes.Count == 0 ? null : new(asset, expiry.Date, discountFactor, new(forward, expiry.Years, merged));
    }

    /// <summary>The result, with a note of what was kept and dropped.</summary>
    public QuoteSet Finish(IEnumerable<QuotedSmile?> results)
    {
        QuotedSmile[] smiles = [.. results.OfType<QuotedSmile>()];
        var quotes = Wording.Counted(smiles.Sum(smile => smile.Quotes.Quotes.Length), "quote");
        Report(smiles.Length > 0 ? $"{quotes} in {Wording.Counted(smiles.Length, "smile")}" : null, "no quote gives a vol");
        return new(smiles, dropped.AsReadOnly(), AsOf);
    }

    /// <summary>Notes what was kept and dropped. If nothing was kept, the file is refused for the reason given.</summary>
    public void Report(string? kept, string whyNone)
    {
        var reasons = string.Join(
            ", ", dropped.OrderByDescending(pair => pair.Value).Select(pair => Invariant($"{pair.Value} {pair.Key}")));
        var losses = Invariant($"dropped {dropped.Values.Sum()}{(reasons.Length > 0 ? ": " : "")}{reasons}.");
        if (kept is null)
        {
            throw Table.Fail(null, dropped.Count == 0 ? "the file has no quotes." : $"the file is unusable: {whyNone}; {losses}");
        }

        Table.Note($"kept {kept}; {losses}");
    }

    /// <summary>The options with a sound bid and ask. The others are counted.</summary>
    public ListedOption[] Usable(ListedOption[] options)
    {
        Drop("without a bid or an ask", options.Count(option => option.Bid == 0 || option.Ask == 0));
        Drop("with the bid above the ask", options.Count(option => option.Ask > 0 && option.Bid > option.Ask));
        return Array.FindAll(options, option => option.IsUsable);
    }

    private InputException TooManyStrikes(string asset, Expiry expiry) =>
        Table.Fail(null, Invariant($"{asset} {expiry} has more than {TableLimits.QuotesPerSmile:N0} strikes, which is the limit."));
}
