namespace Pricing.MarketData;

/// <summary>What to do when a row's expiry is not one that its smile is quoted at.</summary>
public enum ExpiryMatch
{
    /// <summary>Interpolate between the quoted expiries, hold the nearest vols outside them, and warn.</summary>
    Interpolate,

    /// <summary>Refuse the row, as futures whose expiries are different contracts need.</summary>
    Exact,
}

/// <summary>Reads a book: one option a row.</summary>
public static class Book
{
    /// <summary>Streams the rows in the file's order. The file is opened when they are enumerated, and a bad row spoils no other.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="smiles">The smiles that the <c>asset_i</c> columns name.</param>
    /// <param name="expiries">What to do about an expiry that is not quoted.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <exception cref="InputException">The file as a whole is unusable.</exception>
    public static IEnumerable<BookRow> Read(string path, SmileSet? smiles = null, ExpiryMatch expiries = ExpiryMatch.Interpolate, ReadOptions? options = null)
    {
        using var reader = BookReader.Open(path, new(smiles, expiries), options);
        foreach (var row in reader.Rows())
        {
            yield return row;
        }
    }
}
