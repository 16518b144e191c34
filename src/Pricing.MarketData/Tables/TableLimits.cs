namespace Pricing.MarketData;

/// <summary>Sizes well above real use, beyond which a file is refused before it can exhaust time or memory.</summary>
internal static class TableLimits
{
    public const int LineLength = 1_000_000;
    public const int Columns = 2_000;
    public const int Sheets = 1_000;
    public const int WorkbookMegabytes = 500;
    public const int WorkbookBytes = WorkbookMegabytes * 1_000_000;
    public const int QuotesPerSmile = 10_000;
    public const int QuotesPerFile = 2_000_000;

    /// <summary>In a market's curves, correlations, fixings, holidays or marks.</summary>
    public const int MarketRows = 200_000;

    /// <summary>How many rows are read ahead to detect the layout and the notation.</summary>
    public const int PreviewRows = 1_000;

    /// <summary>Ends the preview early when the rows are very long.</summary>
    public const int PreviewCharacters = 4_000_000;

    /// <summary>How far down the header may stand, blank rows apart.</summary>
    public const int TitleRows = 100;

    public static string TooManyColumns => FormattableString.Invariant($"the row has more than {Columns:N0} columns, which is the limit.");
}
