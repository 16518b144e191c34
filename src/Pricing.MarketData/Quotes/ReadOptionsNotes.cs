namespace Pricing.MarketData;

internal static class ReadOptionsNotes
{
    /// <summary>The same options, with their notes sent elsewhere.</summary>
    public static ReadOptions WithNotes(this ReadOptions options, Action<string> onNote) =>
        new(options.AsOf, options.DecimalMark, options.DateOrder, options.Separator, options.Encoding, options.Sheet, onNote);
}
