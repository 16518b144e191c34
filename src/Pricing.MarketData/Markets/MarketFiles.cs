namespace Pricing.MarketData;

/// <summary>One of a market's files. In a folder or a workbook it has this name, in any letter case.</summary>
public enum MarketTable
{
    /// <summary>
    /// <c>asset, contract, forward, last_trade</c>, and perhaps <c>as_of, vol_decay, lot_size, roll_days</c> and <c>currency</c>.
    /// </summary>
    Curves,

    /// <summary><c>expiry</c>, <c>rate</c> or <c>discount_factor</c>, and perhaps <c>currency</c>.</summary>
    Rates,

    /// <summary>A smiles file, perhaps with <c>contract</c>.</summary>
    Smiles,

    /// <summary><c>asset_1, asset_2, correlation</c>, and perhaps <c>contract_1, contract_2</c> and <c>expiry</c>. Or a matrix.</summary>
    Correlations,

    /// <summary><c>asset, date, price</c> and perhaps <c>contract</c>, or <c>date</c> and a column for each asset.</summary>
    Fixings,

    /// <summary><c>date</c>, and perhaps <c>asset</c>.</summary>
    Holidays,

    /// <summary>A book of spread options with <c>price</c>, or <c>bid</c> and <c>ask</c>, and perhaps <c>tolerance</c>.</summary>
    Marks,
}

/// <summary>Reads a <see cref="Market"/>.</summary>
public static class MarketFiles
{
    /// <summary>Reads whichever of a market's files a folder has, or sheets a workbook has.</summary>
    /// <param name="path">The folder or workbook, or a text file of smiles alone, or null to read only <paramref name="files"/>.</param>
    /// <param name="fit">How each smile goes through its quotes.</param>
    /// <param name="options">What the files cannot say for themselves. Its day must agree with the curves' <c>as_of</c>.</param>
    /// <param name="files">Files that take the place of the folder's own. There may be several of smiles.</param>
    /// <exception cref="InputException">A file, or any row of one, cannot be read.</exception>
    public static Market Read(
        string? path,
        SmileFit fit = SmileFit.Auto,
        ReadOptions? options = null,
        IEnumerable<KeyValuePair<MarketTable, string>>? files = null)
    {
        options = (options ?? new()).ForAnotherFile();
        var tables = new MarketFolder(path, files ?? [], options);
        var curves = tables.Read(MarketTable.Curves, CurvesFile.IsKnown, options, CurvesFile.Read).LastOrDefault();
        var market = curves.Market ?? new(options.AsOf);
        options = options with { AsOf = market.AsOf };

        Add(MarketTable.Rates, RatesFile.IsKnown, table => RatesFile.AddTo(market, table));
        var isSmilesName = ColumnName.AnyOf([.. SmileRows.Names, .. ColumnNames.Contract, "rate", "discount_factor"]);
        var quotes = tables.Read(MarketTable.Smiles, isSmilesName, options, table => SmileRows.Read(table, market));
        market = MarketSmiles.AddTo(market, [.. quotes.SelectMany(rows => rows)], fit, options.OnNote);
        Add(MarketTable.Correlations, CorrelationsFile.IsKnown, table => CorrelationsFile.AddTo(market, table));
        Add(MarketTable.Fixings, CalendarFiles.IsKnown, table => CalendarFiles.AddFixings(market, table));
        Add(MarketTable.Holidays, CalendarFiles.IsKnown, table => CalendarFiles.AddHolidays(market, table));
        curves.Day?.RequireToServe(market, options.Names);
        Add(MarketTable.Marks, MarksFile.IsKnown, table => market.WithMarks(MarksFile.Read(table, market)));
        return market;

        void Add(MarketTable kind, Func<string, bool> isKnown, Func<TableReader, Market> read)
        {
            foreach (var next in tables.Read(kind, isKnown, options, read))
            {
                market = next;
            }
        }
    }
}
