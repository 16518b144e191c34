namespace Pricing.MarketData;

/// <summary>
/// The spellings of columns that several kinds of file have. Messages use the first, and the earliest that a file has counts.
/// </summary>
internal static class ColumnNames
{
    public static string[] Id => ["id", "trade_id"];

    public static string[] Asset => ["asset", "underlying"];

    public static string[] Contract => ["contract", "contract_month", "delivery_month"];

    public static string[] Type => ["type", "option_type", "call_put", "put_call", "cp"];

    public static string[] Strike => ["strike", "strike_price"];

    public static string[] Expiry => ["expiry", "expiry_date", "expiration", "expiration_date", "maturity", "time_to_expiry"];

    /// <summary>Vendors' files of quotes have these too.</summary>
    public static string[] QuoteExpiry => [.. Expiry, "exp_date", "tenor"];
}
