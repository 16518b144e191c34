namespace Pricing.MarketData;

/// <summary>
/// The spellings of columns that several kinds of file have. Messages use the first, and the earliest that a file has counts.
/// </summary>
internal static class ColumnNames
{
    public static string[] Id => ["id", "trade_id"];

    public static string[] Asset => ["asset", "underlying"];

    public static string[] Contract => ["contract", "contract_month", "delivery_month"];

    public static string[] Type => ["type", "option_type", "call_put", "put_call", "cp", "call_or_put", "put_or_call"];

    public static string[] Currency => ["currency", "ccy"];

    public static string[] Quantity => ["quantity", "qty"];

    public static string[] Strike => ["strike", "strike_price", "exercise_price"];

    public static string[] Expiry => ["expiry", "expiry_date", "expiration", "expiration_date", "maturity", "time_to_expiry"];

    /// <summary>Vendors' files of quotes have these too.</summary>
    public static string[] QuoteExpiry => [.. Expiry, "exp_date", "exp", "expire_date", "maturity_date", "tenor", "term"];

    /// <summary>The day of the quotes, in a file that may have several.</summary>
    public static string[] QuoteDate => ["date", "quote_date", "as_of", "as_of_date", "data_date", "business_date", "valuation_date"];
}
