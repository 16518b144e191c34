namespace Pricing.MarketData;

/// <summary>The terms of one option whose times are years from now. The strike is null when it is not given.</summary>
internal readonly record struct Terms(OptionType Type, double Expiry, double? Strike, Discount Discount);

/// <summary>The columns <c>type, expiry, strike, payment, rate</c> and <c>discount_factor</c>.</summary>
internal sealed class TermsColumns(Header header, bool needsExpiry = true)
{
    private static readonly string[] PaymentNames = ["payment", "payment_date", "pay_date"];

    /// <summary>Every spelling of these columns and of <c>id</c>, for finding the header.</summary>
    public static string[] Names =>
    [
        .. ColumnNames.Id, .. ColumnNames.Type, .. ColumnNames.Quantity, .. ColumnNames.Strike, .. PaymentNames, .. ColumnNames.Expiry,
        .. DiscountColumns.RateNames, .. DiscountColumns.FactorNames,
    ];

    public Column Type { get; } = header.Find(ColumnNames.Type);

    public Column Payment { get; } = header.Find(PaymentNames);

    public DiscountColumns Discount { get; } = new(header);

    public Column Strike { get; } = header.Find(ColumnNames.Strike);

    public Column Expiry { get; } = needsExpiry ? header.Require(ColumnNames.Expiry) : header.Find(ColumnNames.Expiry);

    public Terms Read(TableRow row)
    {
        var expiry = row.Years(Expiry) ?? throw row.Missing(Expiry);
        var paid = row.Years(Payment) ?? expiry;
        if (paid < expiry - Surface.SameExpiry)
        {
            throw row.Broken(Payment, "must not be before the expiry");
        }

        return new(
            row.Type(Type) ?? OptionType.Call,
            expiry,
            row.Number(Strike),
            Discount.Read(row, paid) ?? new(0, 1));
    }
}
