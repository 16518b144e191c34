using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>
/// Finds a column of a book that is not read, but seems to hold a term for which the book has no column of ours. Its name may show that,
/// or the words in its first rows. Such a column is never guessed at: the user says whether it is the term or a label.
/// </summary>
internal static class StrayColumns
{
    private const string Kinds = "vanilla spread european call put swap future digital binary american asian";

    private static readonly Term[] Terms =
    [
        new("type", "putcall|callput|^cpflag$|^is(put|call)$", Usual: "call", Changing: "put straddle swap future forward"),
        new("payoff", "^is(digital|binary)$|^(digital|binary)$", Usual: Kinds, Changing: "digital binary bestof worstof"),
        new("style", "^(is)?(american|bermudan)$", Kinds, "american bermudan barrier lookback geometric", Or: "exercise exercisestyle"),
        new("average_start", "^(averag|avg|asian).*(start|begin|from|first|period|window)", Kinds, "asian apo", Or: "strip average_end_1"),
        new("yield_1", "^(div|dividend|convenience)(yield)?1?$", Needs: "spot_1"),
        new("weight_2", "^(heatrate|ratio)$", Needs: "asset_2 forward_2"),
        new("correlation", "^rho(12)?$", Needs: "asset_2"),
    ];

    private static readonly Term[] SizeTerms =
    [
        new("quantity", "^(volume|notional|nominal|qty|quantity)|(qty|quantity|oflots|contracts)$|^(size|position|amount)$", Or: "lots"),
        new("side", "buy.*sell|sell.*buy|bought.*sold|long.*short", Usual: "buy bought long b", Changing: "sell sold short s"),
    ];

    /// <summary>Call it once every column has been looked up.</summary>
    /// <param name="table">The book.</param>
    /// <param name="hasSize">Whether its quantities count.</param>
    public static void Refuse(TableReader table, bool hasSize)
    {
        var header = table.Header;
        var unread = header.Unread.Where(i => header.Keys[i].Length > 0).ToList();
        var lacking = Terms.Concat(hasSize ? SizeTerms : []).Where(term => unread.Count > 0 && term.IsLackingIn(header));
        foreach (var term in lacking)
        {
            foreach (var i in unread.Where(i => term.IsHeldBy(header.Keys[i], table.SampleOf(i))))
            {
                throw header.Doubts(header.Names[i], term.Name);
            }
        }
    }

    /// <param name="Name">Our column for it.</param>
    /// <param name="Keys">A pattern for the keys of other columns that may hold it.</param>
    /// <param name="Usual">Its words that leave the default as it is.</param>
    /// <param name="Changing">Its words that do not.</param>
    /// <param name="Needs">Columns of which the book must have one for the term to matter.</param>
    /// <param name="Or">Other columns that settle it.</param>
    private sealed record Term(string Name, string Keys, string Usual = "", string Changing = "", string? Needs = null, string? Or = null)
    {
        public bool IsLackingIn(Header header) =>
            (Needs is null || Needs.Split(' ').Any(header.Reads)) && !$"{Name} {Or}".Trim().Split(' ').Any(header.Reads);

        /// <summary>A column holds the term if it has no words but the term's, so that short beside medium is a label.</summary>
        public bool IsHeldBy(string key, IEnumerable<string> cells)
        {
            var words = cells.Select(cell => ColumnName.Key(cell).Replace("option", "", StringComparison.Ordinal)).ToList();
            var (usual, changing) = (Usual.Split(' '), Changing.Split(' '));
            var saysIt = words.Exists(word => word.Length > 0 && changing.Contains(word))
                && words.TrueForAll(word => word.Length == 0 || usual.Contains(word) || changing.Contains(word));
            return (saysIt && key != "region") || (words.Count > 0 && Regex.IsMatch(key, Keys));
        }
    }
}
