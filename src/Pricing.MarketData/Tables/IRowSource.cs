namespace Pricing.MarketData;

/// <summary>The rows of a text file or of a sheet, blank ones too.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>The character between cells, or null for a workbook.</summary>
    char? Separator { get; }

    IReadOnlyList<string> Sheets => [];

    /// <summary>The next row, or null at the end.</summary>
    /// <exception cref="InputException">The file is damaged or beyond a limit.</exception>
    Cells? Read();
}
