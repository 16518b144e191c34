namespace Pricing.MarketData;

/// <summary>Reads the files in which a desk keeps its option quotes.</summary>
public static class QuoteFile
{
    private const string UnknownLayout =
        "the layout is not known. It must be a chain (strike, bid, ask), a vol matrix (strikes down, expiries across), " +
        $"a delta table (expiry, forward, and quotes named like {DeltaLabel.Examples}) or a smiles file (asset, expiry, forward, "
            + "strike, vol).";

    /// <summary>
    /// Reads an option chain as Cboe exports it, a list of futures options, a strike-by-expiry vol matrix, a table of quotes by delta,
    /// or a smiles file, whichever the header shows. What was dropped or assumed goes to <see cref="ReadOptions.OnNote"/>.
    /// </summary>
    /// <param name="path">A CSV or Excel file.</param>
    /// <param name="options">What the file does not say of the market.</param>
    /// <param name="readOptions">The as-of day, and how the file was saved where that is ambiguous.</param>
    /// <exception cref="InputException">The file is unusable. The message says why, and what would settle it.</exception>
    public static QuoteSet Read(string path, QuoteOptions? options = null, ReadOptions? readOptions = null)
    {
        using var table = TableReader.Open(path, readOptions, IsKnown());
        return Read(table, options ?? new());
    }

    /// <summary>Reads a chain of options on a spread, whose strikes may have either sign. Each strike keeps its cheaper option.</summary>
    /// <param name="path">A CSV or Excel file, laid out as a chain for <see cref="Read(string, QuoteOptions?, ReadOptions?)"/>.</param>
    /// <param name="legs">The spread's two legs.</param>
    /// <param name="tolerance">Each mark's, such as half a tick. The default is half the gap between its bid and its ask.</param>
    /// <param name="options">The expiry or the rates, where they are needed.</param>
    /// <param name="readOptions">The as-of day, and how the file was saved where that is ambiguous.</param>
    /// <exception cref="InputException">The file is unusable.</exception>
    public static IReadOnlyList<Mark> ReadMarks(
        string path, IEnumerable<Leg> legs, double? tolerance = null, QuoteOptions? options = null, ReadOptions? readOptions = null)
    {
        using var table = TableReader.Open(path, readOptions, IsKnown());
        return table.AtLine(null, () => new SpreadChainReader(new(table, options ?? new()), [.. legs], tolerance).Read()).AsReadOnly();
    }

    internal static Func<string, bool> IsKnown()
    {
        var isNamed = ColumnName.AnyOf(
            [.. QuoteContext.AssetNames, .. ColumnNames.QuoteExpiry, .. ChainColumns.Names, .. DeltaColumns.Names, .. SmileRows.Names]);
        return key => isNamed(key) || DeltaLabel.Parse(key) is not null;
    }

    internal static QuoteSet Read(TableReader table, QuoteOptions options) => table.AtLine(null, () =>
    {
        var context = new QuoteContext(table, options);
        var isChain = ChainColumns.Fits(table.Header) && !SmilesFileReader.Fits(table.Header);
        if (!isChain && options is not { Exercise: null, Premium: null, StrikeScale: null })
        {
            var names = context.Names;
            table.Note($"this is no chain, so {names.Exercise}, {names.Premium} and {names.StrikeScale} are not used.");
        }

        return SmilesFileReader.Fits(table.Header) ? new SmilesFileReader(context).Read()
            : isChain ? new ChainReader(context).Read()
            : DeltaColumns.Fits(table.Header) ? new DeltaReader(context).Read()
            : MatrixReader.Find(context)?.Read() ?? throw table.Fail(table.Header.Line, $"{UnknownLayout} {MapExample(table)}");
    });

    private static string MapExample(TableReader table)
    {
        var (map, columns) = (table.Options.Names.Map, table.Preview.MaxBy(row => row.Cells.Filled)!.Cells.ToArray());
        return $"For a chain with other names, give them as in {map} strike=NAME {map} bid=NAME {map} ask=NAME {map} type=NAME "
            + $"{map} expiry=NAME. Its columns are: {Wording.Some(columns.Select(name => CellText.Quote(name)))}.";
    }
}
