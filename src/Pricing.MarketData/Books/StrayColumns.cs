using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>
/// Finds a column of a book that is not read, but seems to hold a term for which the book has no column of ours. Its name may show that,
/// or the words in its first rows. Such a column is never guessed at: the user says whether it is the term or a label.
/// </summary>
internal static class StrayColumns
{
    /// <summary>More than any term has, so a column's further words can change nothing.</summary>
    private const int MostWords = 40;

    /// <summary>The words that may stand together in a column that says what kind of trade each row is.</summary>
    private const string Kinds = "vanilla spread european call put swap future digital binary american asian";

    private static readonly Term[] Terms =
    [
        new("type", SettledBy: "type")
        {
            Keys = "putcall|callput|^cpflag$|^is(put|call)$", Changing = "put straddle swap future forward", Others = "call",
        },
        new("payoff", SettledBy: "payoff") { Keys = "^(is)?(digital|binary)$", Changing = "digital binary bestof worstof", Others = Kinds },
        new("payoff", SettledBy: "") { Changing = "barrier knockin knockout lookback geometric", Others = Kinds },
        new("style", SettledBy: "style exercise exercisestyle exercisetype optionstyle")
        {
            Keys = "^(is)?(american|bermudan)$", Changing = "american bermudan", Others = Kinds,
        },
        new("average_start", SettledBy: "average_start average_start_1 average_start_2 strip")
        {
            Keys = "^(averag|avg|asian).*(start|begin|from|first|period|window)", Changing = "asian apo", Others = Kinds,
        },
        new("premium", SettledBy: "premium") { Changing = "futuresstyle margined", Others = "upfront equitystyle premium paid" },
        new("yield_1", SettledBy: "yield_1") { Keys = "^(div|dividend|convenience)(yield)?1?$", Needs = "spot_1" },
        new("weight_2", SettledBy: "weight_1 weight_2") { Keys = "^heatrate$", Needs = "asset_2 forward_2" },
    ];

    private static readonly Term[] SizeTerms =
    [
        new("quantity", SettledBy: "quantity lots")
        {
            Keys = "^(volume|notional|nominal|qty|quantity)|(qty|quantity|oflots|contracts)$|^(size|position|amount)$",
        },
        new("side", SettledBy: "side") { Changing = "sell sold short s", Others = "buy bought long b" },
    ];

    /// <summary>Call it once every column has been looked up.</summary>
    /// <param name="table">The book.</param>
    /// <param name="hasSize">Whether its quantities count.</param>
    public static void Refuse(TableReader table, bool hasSize)
    {
        var header = table.Header;

        // A region may be Asian or American.
        foreach (var place in header.Unread.Where(place => header.Keys[place] is not ("" or "region")))
        {
            var words = table.SampleOf(place).Take(MostWords).Select(WordOf).ToList();
            var open = Terms.Concat(hasSize ? SizeTerms : []).Where(term => term.IsOpenIn(header));
            if (words.Count > 0 && open.FirstOrDefault(term => term.IsNamed(header.Keys[place]) || term.IsSaidBy(words)) is { } meant)
            {
                throw header.Doubts(header.Names[place], meant.Name);
            }
        }
    }

    /// <summary>"Put option" says put, and "Option" says nothing.</summary>
    private static string WordOf(string cell) => ColumnName.Key(cell).Replace("option", "", StringComparison.Ordinal);

    private static string[] Each(string list) => list.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <param name="Name">Our column for it.</param>
    /// <param name="SettledBy">Our columns of which any leaves no doubt about it.</param>
    private sealed record Term(string Name, string SettledBy)
    {
        /// <summary>A pattern for the keys of other columns that may hold it.</summary>
        public string? Keys { get; init; }

        /// <summary>Its words that would change a value.</summary>
        public string Changing { get; init; } = "";

        /// <summary>The words that may stand beside those.</summary>
        public string Others { get; init; } = "";

        /// <summary>Columns of which the book must have one for the term to matter.</summary>
        public string? Needs { get; init; }

        public bool IsOpenIn(Header header) => !Each(SettledBy).Any(header.Reads) && (Needs is null || Each(Needs).Any(header.Reads));

        public bool IsNamed(string key) => Keys is not null && Regex.IsMatch(key, Keys);

        /// <summary>The column must have no words but the term's, so that short beside medium is a label.</summary>
        public bool IsSaidBy(List<string> words) =>
            words.Intersect(Each(Changing)).Any() && !words.Except(["", .. Each(Changing), .. Each(Others)]).Any();
    }
}
