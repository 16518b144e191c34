namespace Pricing;

/// <summary>Which delta a market quotes by.</summary>
public enum DeltaConvention
{
    /// <summary>The hedge in forwards: N(d₁) for a call.</summary>
    Forward,

    /// <summary>The hedge in spot: the forward delta times the underlying's own discount factor.</summary>
    Spot,

    /// <summary>The forward delta less a premium paid in the underlying: (K/F)·N(d₂) for a call.</summary>
    ForwardPremiumAdjusted,

    /// <summary>The premium-adjusted forward delta times the underlying's own discount factor.</summary>
    SpotPremiumAdjusted,
}

/// <summary>Which strike an at-the-money vol belongs to.</summary>
public enum AtmConvention
{
    /// <summary>The strike at which a straddle has no delta.</summary>
    DeltaNeutral,

    /// <summary>The forward.</summary>
    Forward,
}

/// <summary>What a butterfly quote means.</summary>
public enum ButterflyConvention
{
    /// <summary>The mean of the smile's call and put vols, less the at-the-money vol.</summary>
    Smile,

    /// <summary>The one vol, over the at-the-money vol, that sets the strikes and the price of a traded strangle.</summary>
    Broker,
}
