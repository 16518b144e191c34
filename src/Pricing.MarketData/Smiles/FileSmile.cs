using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The quotes of one asset and expiry, with one forward and one vol a strike.</summary>
internal sealed class FileSmile
{
    private const double Rounding = 1e-9;

    /// <summary>Forwards or discount factors further apart than this belong to different days or contracts.</summary>
    private const double Tolerance = 1e-3;

    private readonly List<double> strikes = [];
    private readonly List<double> vols = [];

    private FileSmile(string asset, List<SmileFileRow> quotes, Action<string>? onNote)
    {
        Expiry = quotes[0].Expiry;
        ExpiryDate = quotes.Find(quote => quote.ExpiryDate is not null)?.ExpiryDate;
        var name = ExpiryDate is { } date ? $"{asset} at expiry {Moment.Iso(date)}" : Invariant($"{asset} at expiry {Expiry:G6}");
        if (quotes.Count > TableLimits.QuotesPerSmile)
        {
            throw new InputException(
                quotes[^1].Source,
                null,
                Invariant($"{name} has {quotes.Count:N0} quotes, but the limit is {TableLimits.QuotesPerSmile:N0} a smile."));
        }

        IsNormal = quotes[0].IsNormal;
        if (quotes.Find(quote => quote.IsNormal != IsNormal) is { } other)
        {
            throw new InputException(other.Source, other.Line, $"{name} has both Black and normal vols, but a smile must have one kind.");
        }

        DiscountFactor = AgreedFactor(name, quotes);
        Forward = AgreedForward(name, quotes, onNote);
        quotes.Sort((a, b) => a.Strike != b.Strike ? a.Strike.CompareTo(b.Strike) : a.Vol.CompareTo(b.Vol));
        CheckBareVols(quotes, onNote);
        Merge(name, quotes, onNote);
        if (quotes.Find(quote => quote.Warning is not null)?.Warning is { } warning)
        {
            Warnings.Add(warning);
        }
    }

    public double Expiry { get; }

    public DateOnly? ExpiryDate { get; }

    public double Forward { get; }

    public bool IsNormal { get; }

    public double? DiscountFactor { get; }

    /// <summary>In rising order.</summary>
    public IReadOnlyList<double> Strikes => strikes;

    public IReadOnlyList<double> Vols => vols;

    /// <summary>What a book row that reads this smile should be told.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>One asset's smiles, by rising expiry. They do not depend on the order of the quotes.</summary>
    public static List<FileSmile> Group(string asset, List<SmileFileRow> quotes, Action<string>? onNote)
    {
        quotes.Sort((a, b) => a.Expiry.CompareTo(b.Expiry));
        return [.. Runs(quotes, (first, next) => next.Expiry - first.Expiry <= Surface.SameExpiry)
            .Select(same => new FileSmile(asset, same, onNote))];
    }

    /// <summary>Cuts sorted quotes into runs, in which each is near the first.</summary>
    private static IEnumerable<List<SmileFileRow>> Runs(List<SmileFileRow> sorted, Func<SmileFileRow, SmileFileRow, bool> isNear)
    {
        for (int start = 0, end; start < sorted.Count; start = end)
        {
            end = sorted.FindIndex(start + 1, quote => !isNear(sorted[start], quote)) is >= 0 and var beyond ? beyond : sorted.Count;
            yield return sorted[start..end];
        }
    }

    private static double? AgreedFactor(string name, List<SmileFileRow> quotes)
    {
        SmileFileRow[] given = [.. quotes.Where(quote => quote.DiscountFactor is not null).OrderBy(quote => quote.DiscountFactor)];
        if (given is [var least, .., var most] && most.DiscountFactor / least.DiscountFactor > 1 + Tolerance)
        {
            throw new InputException(most.Source, most.Line, Invariant(
                $"the discount factor is {most.DiscountFactor:G6}, but another quote of {name} has {least.DiscountFactor:G6}, ")
                    + "and a smile must have one.");
        }

        return given.Length == 0 ? null : given[given.Length / 2].DiscountFactor;
    }

    private double AgreedForward(string name, List<SmileFileRow> quotes, Action<string>? onNote)
    {
        quotes.Sort((a, b) => a.Forward.CompareTo(b.Forward));
        var middle = quotes[quotes.Count / 2];
        var furthest = middle.Forward - quotes[0].Forward > quotes[^1].Forward - middle.Forward ? quotes[0] : quotes[^1];
        var size = Math.Max(Math.Abs(middle.Forward), IsNormal ? middle.Vol : 0);
        var gap = Math.Abs(furthest.Forward - middle.Forward) / size;
        if (gap > Tolerance)
        {
            var elsewhere = middle.Source == furthest.Source ? "" : $" of {middle.Source}";
            throw new InputException(furthest.Source, furthest.Line, Invariant(
                $"forward is {furthest.Forward}, but line {middle.Line}{elsewhere} gives {middle.Forward} for {name}, ")
                    + "and a smile must have one forward.");
        }

        if (gap > Rounding)
        {
            Warn(furthest, Invariant($"the forwards of {name} differ slightly, and their median, {middle.Forward}, was used."), onNote);
        }

        return middle.Forward;
    }

    private void CheckBareVols(List<SmileFileRow> quotes, Action<string>? onNote)
    {
        var given = quotes.ConvertAll(quote => quote.Vol);
        var lowest = given.Min();
        foreach (var (i, quote) in quotes.Index())
        {
            if (quote.IsBare && VolChecks.IsPercent(given, i, lowest))
            {
                throw new InputException(quote.Source, quote.Line, Invariant(
                    $"vol is {quote.Vol}, which is more likely a per cent than {100 * quote.Vol:G6}%. {Cure(quote.Vol)}"));
            }
        }

        if (lowest > VolChecks.HighVol && quotes.Find(quote => quote.IsBare) is { } high)
        {
            Warn(high, Invariant($"vol is {high.Vol}, which is read as {100 * high.Vol:G6}%. {Cure(high.Vol)}"), onNote);
        }

        static string Cure(double vol) => Invariant($"Write {vol}% or {100 * vol:G6}%, or head a column of per cents with vol (%).");
    }

    private void Merge(string name, List<SmileFileRow> quotes, Action<string>? onNote)
    {
        var hasWarned = false;
        foreach (var same in Runs(quotes, (first, next) => next.Strike - first.Strike <= Rounding * Math.Abs(first.Strike)))
        {
            strikes.Add(same[0].Strike);
            vols.Add(MergedVol(name, same));
            if (!hasWarned && Math.Abs(same[^1].Vol - same[0].Vol) > 1e-6)
            {
                hasWarned = true;
                var first = Invariant($"strike {same[0].Strike} (vols {same[0].Vol:G6} and {same[^1].Vol:G6})");
                Warn(same[^1], $"repeated quotes of {name} differ, first at {first}, and were merged.", onNote);
            }
        }
    }

    /// <summary>The mean, leaving out in-the-money options when there is any other quote.</summary>
    private static double MergedVol(string name, List<SmileFileRow> repeats)
    {
        var best = repeats.TrueForAll(quote => quote.IsInTheMoney) ? repeats : repeats.FindAll(quote => !quote.IsInTheMoney);
        if (VolChecks.Conflict(name, best[0].Strike, best[0].Vol, best[^1].Vol) is { } conflict)
        {
            throw new InputException(best[^1].Source, best[^1].Line, conflict);
        }

        return best[0].Vol + best.Average(quote => quote.Vol - best[0].Vol);
    }

    private void Warn(SmileFileRow at, string warning, Action<string>? onNote)
    {
        Warnings.Add(warning);
        onNote?.Invoke(Invariant($"{at.Source}, line {at.Line}: warning: {warning}"));
    }
}
