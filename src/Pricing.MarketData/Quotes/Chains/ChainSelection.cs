namespace Pricing.MarketData;

/// <summary>Reads a chain's options, and keeps those of one day, one underlying and one root for each expiry.</summary>
internal sealed class ChainSelection(QuoteContext context)
{
    /// <summary>A section of standard contracts on a stock is titled by their size.</summary>
    private const string StandardSize = "100";

    private readonly ChainColumns columns = new(context);

    public List<(string Asset, Expiry Expiry, ListedOption[] Quotes)> Expiries()
    {
        var listed = OneQuoteEach(context.ReadRows(columns.Read));
        var options = OfWantedRoots(listed);
        var roots = RootsOf(options);

        List<(string Asset, Expiry Expiry, ListedOption[] Quotes)> groups =
        [
            .. from smile in context.Group(options, option => option.Asset ?? NameFor(option.Root, roots), option => option.Expiry)
               group smile by (smile.Asset, smile.Expiry.Date ?? (Moment)smile.Expiry.Years) into day
               let kept = OfOneRoot([.. day.SelectMany(smile => smile.Quotes)])
               select (day.Key.Asset, kept[0].Expiry, kept),
        ];
        if (RootsOf(listed).Count > 1 && RootsOf(groups.SelectMany(group => group.Quotes)) is [_, ..] used)
        {
            context.Table.Note($"of the roots {Wording.Some(RootsOf(listed))}, read {Wording.Some(used)}. {context.Names.Root} chooses.");
        }

        return groups;
    }

    private static List<string> RootsOf(IEnumerable<ListedOption> options) =>
        [.. options.Select(option => option.Root).Where(root => root.Length > 0).Distinct()];

    /// <summary>After a split or a merger, the old options get a digit on their root, and deliver something else.</summary>
    private static bool IsAdjusted(string root, List<string> roots) =>
        root is [>= '0' and <= '9', ..]
            ? !IsStandardSize(root) && roots.Exists(IsStandardSize)
            : root is [.., >= '0' and <= '9'] && roots.Contains(root[..^1]);

    private static bool IsStandardSize(string section) =>
        section.Split(' ') is [StandardSize, .. var rest] && !rest.Any(word => word.Any(char.IsAsciiDigit));

    /// <summary>A weekly's root is its asset's with a letter added. Roots that start differently are other assets.</summary>
    private string NameFor(string root, List<string> roots)
    {
        var stem = roots.Where(other => other is [not (>= '0' and <= '9'), ..] && root.StartsWith(other, StringComparison.Ordinal))
            .MinBy(other => other.Length);
        var hasSeveral = stem is not null && roots.Exists(other => other[0] != stem[0]);
        return hasSeveral ? stem! : context.Options.Asset ?? roots.Where(other => char.IsLetter(other[0])).MinBy(other => other.Length)
            ?? context.DefaultAsset;
    }

    private List<ListedOption> OfWantedRoots(List<ListedOption> options)
    {
        var roots = RootsOf(options);
        var asset = context.Options.Asset?.ToUpperInvariant();
        if ((context.Options.Root ?? (asset is not null && roots.Contains(asset) && IsAdjusted(asset, roots) ? asset : null)) is { } root)
        {
            return options.FindAll(option => option.Root.Equals(root, StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } found
                ? found
                : throw context.Table.Fail(
                    null,
                    $"{context.Names.Root} is {CellText.Quote(root)}, "
                        + $"but the file's roots are {Wording.Some(roots.DefaultIfEmpty("not given"))}.");
        }

        var adjusted = roots.FindAll(name => IsAdjusted(name, roots));
        var standard = options.FindAll(option => !adjusted.Contains(option.Root));
        context.Drop("of an adjusted root, which is another asset", options.Count - standard.Count);
        return standard;
    }

    /// <summary>Two roots on one day settle at different hours, so their quotes do not make one smile, and a day has only one.</summary>
    private ListedOption[] OfOneRoot(ListedOption[] listed)
    {
        var best = listed.GroupBy(option => (option.Root, End: Math.Round(option.Expiry.Years / Surface.SameExpiry)))
            .OrderBy(root => root.Key.Root, StringComparer.Ordinal)
            .MaxBy(root => root.Count(option => option.IsUsable))!;
        context.Drop("of a second root or settlement on the same day", listed.Length - best.Count());
        return [.. best];
    }

    /// <summary>An unread column that parts repeats selects, if it has the as-of day or the expiry. Otherwise it is named.</summary>
    private List<ListedOption> OneQuoteEach(List<ListedOption> options)
    {
        var repeats = options.GroupBy(option => (option.Asset, option.Expiry, option.Root, option.Type, option.Strike))
            .Where(same => same.Any(option => option.Mid != same.First().Mid))
            .Select(same => same.Select(option => option.Unread).ToArray())
            .ToList();
        if (repeats.Count == 0 || columns.Unread.Telling(repeats) is not { } code)
        {
            return options;
        }

        var name = columns.Unread.NameOf(code);
        foreach (var day in new[] { context.AsOf, context.Options.Expiry }.OfType<DateOnly>())
        {
            if (options.FindAll(option => option.Unread[code] == day.DayNumber) is [_, ..] chosen)
            {
                context.Drop($"whose {name} is not {Moment.Iso(day)}", options.Count - chosen.Count);
                return OneQuoteEach(chosen);
            }
        }

        var map = context.Names.Map;
        throw context.Table.Fail(
            null,
            $"strikes repeat with other prices, and column {CellText.Quote(name)} tells them apart. If it is the day of the quotes, "
                + $"give {map} date={name}; if the expiry, {map} expiry={name}. "
                + $"Otherwise give {map} root={name} and {context.Names.Root}.");
    }
}
