using System.Globalization;

namespace Pricing.MarketData;

/// <summary>What a book row says apart from its legs and correlations. The strike is null when it is not given.</summary>
internal readonly record struct Contract(OptionType Type, double Quantity, double Expiry, double? Strike, double Payment, Discount Discount);

/// <summary>The columns <c>id, type, quantity, expiry, strike, payment, rate</c> and <c>discount_factor</c>.</summary>
internal sealed class ContractColumns(Header header)
{
    private readonly Column id = header.Find(IdNames);
    private readonly Column type = header.Find(TypeNames);
    private readonly Column quantity = header.Find(QuantityNames);
    private readonly Column payment = header.Find(PaymentNames);
    private readonly DiscountColumns discount = new(header);

    public static string[] IdNames => ["id", "trade_id"];

    public static string[] TypeNames => ["type", "option_type", "call_put", "put_call", "cp"];

    public static string[] QuantityNames => ["quantity", "qty"];

    public static string[] StrikeNames => ["strike", "strike_price"];

    public static string[] PaymentNames => ["payment", "payment_date"];

    public static string[] ExpiryNames => ["expiry", "expiry_date", "expiration", "expiration_date", "maturity", "time_to_expiry"];

    /// <summary>Every spelling of these columns, for finding the header.</summary>
    public static string[] Names =>
        [.. IdNames, .. TypeNames, .. QuantityNames, .. StrikeNames, .. PaymentNames, .. ExpiryNames, .. DiscountColumns.RateNames, .. DiscountColumns.FactorNames];

    public Column Strike { get; } = header.Find(StrikeNames);

    public Column Expiry { get; } = header.Require(ExpiryNames);

    /// <summary>The user's label, or else the row's number among the data rows, from 1.</summary>
    public string Id(TableRow row, long number) => row.Text(id) ?? number.ToString(CultureInfo.InvariantCulture);

    public Contract Read(TableRow row)
    {
        var expiry = row.Years(Expiry) ?? throw row.Missing(Expiry);
        var paid = row.Years(payment) ?? expiry;
        if (paid < expiry - Surface.SameExpiry)
        {
            throw row.Broken(payment, "must not be before the expiry");
        }

        return new(row.Type(type) ?? OptionType.Call, row.Number(quantity) ?? 1, expiry, row.Number(Strike), paid, discount.Read(row, paid) ?? new(0, 1));
    }
}
