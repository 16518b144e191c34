namespace Pricing;

/// <summary>What an option pays, given its weighted legs and its strike.</summary>
public enum Payoff
{
    /// <summary>A call or put on the sum of the weighted legs.</summary>
    Spread,

    /// <summary>1 where that option would be exercised, and a half exactly at the strike.</summary>
    Digital,

    /// <summary>A call or put on the larger of two legs, whose weights count by size.</summary>
    BestOf,

    /// <summary>A call or put on the smaller of two legs, whose weights count by size.</summary>
    WorstOf,
}
