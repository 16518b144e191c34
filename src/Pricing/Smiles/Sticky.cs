namespace Pricing;

/// <summary>What a smile does when its forward moves, for deltas and gammas.</summary>
public enum Sticky
{
    /// <summary>It moves with the forward: vols stay the same by log-moneyness.</summary>
    Moneyness,

    /// <summary>It stays put: vols stay the same by strike.</summary>
    Strike,
}
