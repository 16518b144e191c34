namespace Pricing.MarketData;

/// <summary>The columns that say when, how and in what a row is paid, and on which days its averages fix.</summary>
/// <param name="header">The header.</param>
/// <param name="payment">The column of a day of payment.</param>
internal sealed class SettlementColumns(Header header, Column payment)
{
    private readonly Column paymentLag = header.Find("payment_lag");
    private readonly Column premium = header.Find("premium", "premium_style", "margining");
    private readonly Column pricingDays = header.Find("pricing_days");
    private readonly Column currency = header.Find(ColumnNames.Currency);

    public bool HasCurrencies => currency.IsPresent;

    public Contract AddTo(Contract contract, TableRow row)
    {
        var (paid, lag) = (row.Time(payment), row.Integer(paymentLag));
        if (paid is not null && lag is not (null or 0))
        {
            throw row.Broken(paymentLag, $"must be empty when {payment.Name} is given");
        }

        contract = paid is { } time ? contract.WithPayment(time) : lag is { } days ? contract.WithPaymentLag(days) : contract;
        contract = IsMargined(row) ? contract.AsMargined() : contract;
        contract = HasCommonDays(row) ? contract.WithCommonDays() : contract;
        return row.Currency(currency) is { } code ? contract.WithCurrency(code) : contract;
    }

    /// <summary>Many books keep the amount that was paid under this name, and that changes no value.</summary>
    private bool IsMargined(TableRow row) => row.Word(premium) switch
    {
        "" or "upfront" or "equitystyle" or "paid" => false,
        "futuresstyle" or "futurestyle" or "margined" => true,
        _ when NumberText.Parse(row.Text(premium)).IsNumber => false,
        _ => throw row.NotAmong(premium, "upfront or futures-style"),
    };

    private bool HasCommonDays(TableRow row) => row.Word(pricingDays) switch
    {
        "" or "own" or "noncommon" => false,
        "common" => true,
        _ => throw row.NotAmong(pricingDays, "own or common"),
    };
}
