namespace Pricing;

/// <summary>One contract of a futures curve.</summary>
public sealed partial record Future
{
    /// <summary>A year from expiry, a vol has then fallen by a factor of e^20.</summary>
    internal const double FastestDecay = 20;

    /// <summary>Makes a contract.</summary>
    /// <param name="contract">Its month.</param>
    /// <param name="forward">Its price today.</param>
    /// <param name="lastTrade">The last day on which it trades.</param>
    /// <param name="volDecay">Samuelson's κ, per year: its vol t years before its options expire is e^(−κt) of its vol then.</param>
    /// <exception cref="ArgumentException">The forward is not finite, or the decay is not from 0 to 20.</exception>
    public Future(ContractMonth contract, double forward, DateOnly lastTrade, double volDecay = 0)
    {
        Contract = contract;
        Forward = Require.Finite(forward);
        LastTrade = lastTrade;
        VolDecay = Require.Within(volDecay, 0, FastestDecay);
    }

    /// <summary>Its month.</summary>
    public ContractMonth Contract { get; }

    /// <summary>Its price today.</summary>
    public double Forward { get; }

    /// <summary>The last day on which it trades.</summary>
    public DateOnly LastTrade { get; }

    /// <summary>Samuelson's κ, per year.</summary>
    public double VolDecay { get; }
}
