namespace Pricing.MarketData;

/// <summary>What a header such as <c>vol (%)</c>, or a row of units, says of a column's bare numbers.</summary>
internal enum Unit
{
    /// <summary>The numbers stand as they are.</summary>
    Plain,
    Percent,
    BasisPoints,
    Days,
    Weeks,
    Months,
}

internal static class Units
{
    private const string Currencies = " usd eur gbp jpy chf cad aud nzd sek nok dkk cny hkd sgd inr ";

    private const string PlainWords =
        " y yr yrs year years yearfraction pa annual decimal fraction ratio number text date lot lots unit units contracts ccy "
            + "currency pts points " +
        "bbl mwh mmbtu therm t tonne gal yyyymmdd ddmmyyyy mmddyyyy callput cp none na ";

    public static bool IsCurrencySign(char c) => c is '$' or '€' or '£' or '¥' or '₹';

    public static bool IsCurrencyCode(string word) => word.Length == 3 && IsAmong(Currencies, word);

    /// <summary>The unit that a text names, or null when it names none that is safe to act on.</summary>
    public static Unit? Parse(string text)
    {
        var word = ColumnName.Key(text);
        return word switch
        {
            "" or "in" or "pa" or "annual" when text.AsSpan().ContainsAny('%', '％') => Unit.Percent,
            "pct" or "percent" or "inpercent" => Unit.Percent,
            "bp" or "bps" or "basispoints" => Unit.BasisPoints,
            "d" or "day" or "days" or "indays" => Unit.Days,
            "week" or "weeks" => Unit.Weeks,
            "month" or "months" => Unit.Months,
            "" => Unit.Plain,
            _ when IsAmong(PlainWords, word)
                || (word.Length >= 3 && IsCurrencyCode(word[..3]) && (word.Length == 3 || IsAmong(PlainWords, word[3..]))) => Unit.Plain,
            _ => null,
        };
    }

    /// <summary>A length of time in years, by Actual/365 Fixed for days and weeks.</summary>
    public static double ToYears(double count, Unit unit) => unit switch
    {
        Unit.Days => count / Moment.DaysPerYear,
        Unit.Weeks => count * 7 / Moment.DaysPerYear,
        Unit.Months => count / 12,
        _ => count,
    };

    private static bool IsAmong(string words, string word) => words.Contains($" {word} ", StringComparison.OrdinalIgnoreCase);
}
