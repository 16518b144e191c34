namespace Pricing.MarketData.Tests;

/// <summary>What a reader gave, or why it refused the file. To ask for the one that it lacks fails the test.</summary>
internal sealed class Reading<T>(T[] rows, List<string> notes, string refusal)
{
    public T[] Rows => refusal is null ? rows : throw new InvalidOperationException($"The file was refused: {refusal}");

    public string Refusal => refusal ?? throw new InvalidOperationException("The file was not refused.");

    public string Notes => string.Join('\n', notes);
}

internal sealed record Quote(
    string Asset, double Expiry, DateOnly? ExpiryDate, double Forward, double? DiscountFactor, double Strike, double Vol);

/// <summary>A book's row with its price and its first leg's vol, or else its error.</summary>
internal sealed record PricedRow(string Id, double? Price, double? Value, double? Vol, string Warnings, string Error)
{
    public static PricedRow Of(FileRow<Position> row, Market market)
    {
        if (!row.Content.IsOk)
        {
            return new(row.Id, null, null, null, "", Book.Describe(row.Content.Fault));
        }

        var priced = new Portfolio([row.Content.Value]).Price(market).Positions[0];
        var vol = priced.Working?.LegVols is [var first, ..] ? first : (double?)null;
        var warnings = string.Join(' ', row.Warnings.Concat(priced.Warnings.Select(warning => warning.Message)));
        return new(row.Id, priced.Price, priced.Value, vol, warnings, priced.Fault is { } fault ? Book.Describe(fault) : null);
    }
}
