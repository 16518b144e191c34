namespace Pricing.MarketData;

/// <summary>A row's continuously compounded rate, and the present value of 1 at its payment.</summary>
internal readonly record struct Discount(double Rate, double Factor);

/// <summary>The columns <c>rate</c> and <c>discount_factor</c>, of which a row gives either.</summary>
internal sealed class DiscountColumns(Header header)
{
    /// <summary>How far, relatively, a factor may lie from its rate's when both are given, for rounding.</summary>
    public const double Agreement = 1e-4;

    private readonly Column rate = header.Find(RateNames);
    private readonly Column factor = header.Find(FactorNames);

    public static string[] RateNames => ["rate", "interest_rate", "risk_free_rate", "discount_rate"];

    public static string[] FactorNames => ["discount_factor", "df"];

    public bool ArePresent => rate.IsPresent || factor.IsPresent;

    public static double? FactorIn(TableRow row, Column column) => row.Fraction(column) is (null or (> 0 and <= 2)) and var given
        ? given
        : throw row.Broken(column, "must be above 0 and at most 2. If it is in per cent, add the % sign");

    /// <summary>The rate of a row that is paid at many times, and so has no one discount factor.</summary>
    public double? ReadRate(TableRow row) =>
        row.IsMissing(factor)
            ? row.Rate(rate)
            : throw row.Broken(factor, $"must be empty on a strip or a future, which has no one day of payment. Give {rate.Name}");

    /// <summary>The discount to a payment, in years from now, or null when the row gives neither column.</summary>
    public Discount? Read(TableRow row, double payment)
    {
        var givenRate = row.IsMissing(rate) && !row.IsMissing(factor) ? null : row.Rate(rate);
        var givenFactor = row.IsMissing(factor) && givenRate is not null ? null : FactorIn(row, factor);
        var fromRate = givenRate is { } r ? new Discount(r, Carry.DiscountFactor(r, payment)) : (Discount?)null;
        if (givenFactor is not { } value)
        {
            return fromRate;
        }

        if (fromRate is { Factor: var expected } && Math.Abs(value / expected - 1) > Agreement)
        {
            throw row.Broken(factor, FormattableString.Invariant($"rate gives {expected:G6}. Give only one of them"));
        }

        return payment > 0 ? new(-Math.Log(value) / payment, value)
            : Math.Abs(value - 1) <= Agreement ? new(givenRate ?? 0, 1)
            : throw row.Broken(factor, "must be 1 for a payment made now");
    }
}
