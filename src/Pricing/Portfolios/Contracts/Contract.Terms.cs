using Pricing.Portfolios;

namespace Pricing;

// Futures and swaps, and the terms that say when, how and in what a contract pays.
public sealed partial record Contract
{
    /// <summary>Whether it is a future or a swap, which pays the weighted legs less the strike whatever their sign.</summary>
    public bool IsLinear { get; private init; }

    /// <summary>Whether gains and losses are settled daily, as a future's are. Its value is then not discounted.</summary>
    public bool IsMargined { get; private init; }

    /// <summary>When everything is paid, or null if each option is paid by its own expiry.</summary>
    public Moment? Payment { get; private init; }

    /// <summary>The business days from each option's expiry to its payment.</summary>
    public int PaymentLag { get; private init; }

    /// <summary>Whether its averages count only the days on which every averaged leg fixes.</summary>
    public bool HasCommonDays { get; private init; }

    /// <summary>The currency that it pays in, or null if that is its legs'.</summary>
    public string? Currency { get; private init; }

    /// <summary>A swap. At each expiry of its schedule it pays the weighted legs less the strike. It needs no vol or correlation.</summary>
    /// <exception cref="ArgumentException">As the constructor.</exception>
    public static Contract Swap(IEnumerable<Leg> legs, double strike, Schedule schedule) => new(legs, strike, schedule) { IsLinear = true };

    /// <summary>A future, or a spread of futures. It is worth its weighted legs less the price that it was traded at.</summary>
    /// <param name="legs">Without a schedule, each names its contract, gives its own price, or is an average.</param>
    /// <param name="tradePrice">The price that it was traded at.</param>
    /// <param name="schedule">When it ends. By default it lasts as long as its contracts do.</param>
    /// <exception cref="ArgumentException">As the constructor, or nothing says which price a leg is on.</exception>
    public static Contract Future(IEnumerable<Leg> legs, double tradePrice, Schedule? schedule = null)
    {
        Leg[] all = [.. legs.Select(leg => Require.Given(leg))];
        schedule ??= Array.Exists(all, leg => leg.Weight != 0 && leg.Window is not null) ? Schedule.AtLastFixing : Schedule.Open;
        var vague = Array.FindIndex(all, leg => leg.Weight != 0 && (leg.Forward ?? leg.Spot) is null && leg.Underlying?.Contract is null);
        return schedule == Schedule.Open && vague >= 0
            ? throw new Fault("contract", "empty", "a future needs its contract, its forward or an expiry", leg: vague).ToException()
            : Swap(all, tradePrice, schedule).AsMargined();
    }

    /// <summary>The same terms, margined as a future is.</summary>
    public Contract AsMargined() => this with { IsMargined = true };

    /// <summary>The same terms, all paid at one time, in place of any lag.</summary>
    public Contract WithPayment(Moment payment) => this with { Payment = payment, PaymentLag = 0 };

    /// <summary>The same terms, with each option paid some business days after it expires, in place of any one payment.</summary>
    public Contract WithPaymentLag(int businessDays) =>
        this with { PaymentLag = MarketState.CheckedLag(businessDays, "payment_lag"), Payment = null };

    /// <summary>The same terms, with averages that count only the days on which every averaged leg fixes.</summary>
    public Contract WithCommonDays() => this with { HasCommonDays = true };

    /// <summary>The same terms, paid in this currency and discounted at its rates. No leg is converted to it.</summary>
    public Contract WithCurrency(string currency) => this with { Currency = CurrencyCode.Of(currency) };

    internal Contract WithLegs(IEnumerable<Leg> others) => new(others, Strike, Schedule, Type)
    {
        IsStraddle = IsStraddle,
        IsAmerican = IsAmerican,
        Payoff = Payoff,
        IsLinear = IsLinear,
        IsMargined = IsMargined,
        Payment = Payment,
        PaymentLag = PaymentLag,
        HasCommonDays = HasCommonDays,
        Currency = Currency,
    };

    private Contract AsOption(string term) =>
        IsLinear ? throw Require.Refused("a future or a swap", $"is no option, so it cannot be {term}") : this;
}
