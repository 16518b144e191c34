using Pricing.Portfolios;

namespace Pricing;

/// <summary>One contract of a futures curve.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Future
{
    /// <summary>A year from expiry, a vol has then fallen by a factor of e^20.</summary>
    internal const double FastestDecay = 20;

    /// <summary>Makes a contract.</summary>
    /// <param name="contract">Its month.</param>
    /// <param name="forward">Its price today.</param>
    /// <param name="lastTrade">The last day on which it trades.</param>
    /// <param name="volDecay">
    /// Samuelson's κ, per year: its vol t years before its options expire is e^(−κt) of its vol then. An option that expires over 60 days
    /// before the contract's own needs it, and 0 says that the vol does not decay.
    /// </param>
    /// <param name="lotSize">The units in one lot, such as 1,000 barrels.</param>
    /// <param name="rollDays">An average on the front contract leaves it this many business days early. Brent's has 1.</param>
    /// <exception cref="ArgumentException">The forward is not finite, or another number is out of its range.</exception>
    public Future(
        ContractMonth contract, double forward, DateOnly lastTrade, double? volDecay = null, double? lotSize = null, int rollDays = 0)
    {
        Contract = contract;
        Forward = Require.Finite(forward);
        LastTrade = lastTrade;
        VolDecay = Require.Within(volDecay ?? 0, 0, FastestDecay, nameof(volDecay));
        HasVolDecay = volDecay is not null;
        LotSize = lotSize is { } size ? Require.Positive(size, nameof(lotSize)) : null;
        RollDays = MarketState.CheckedLag(rollDays, nameof(rollDays));
    }

    /// <summary>Its month.</summary>
    public ContractMonth Contract { get; }

    /// <summary>Its price today.</summary>
    public double Forward { get; internal init; }

    /// <summary>The last day on which it trades.</summary>
    public DateOnly LastTrade { get; }

    /// <summary>Samuelson's κ, per year, or 0 if it was not given.</summary>
    public double VolDecay { get; }

    /// <summary>Whether that was given.</summary>
    public bool HasVolDecay { get; }

    /// <summary>The units in one lot, if that was given.</summary>
    public double? LotSize { get; }

    /// <summary>The business days before its last trade at which an average leaves it.</summary>
    public int RollDays { get; }
}
