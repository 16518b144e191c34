namespace Pricing.Smiles;

/// <summary>
/// How a smile's <see cref="AtmFit"/> moves. Each way is worked out when first asked for, and serves every trade on the smile. It follows
/// from the smile's other parts, so it takes no part in comparing smiles.
/// </summary>
internal sealed class AtmMoves(SmileCurve curve, double expiry)
{
    // Threads that race work out the same fit, and a box is published whole.
    private StrongBox<AtmFit>? widening, tilting, sliding;
    private BumpedSmiles? bumps;

    /// <summary>With the derivatives in the log of the window's width.</summary>
    public AtmFit Widening => (widening ??= new(AtmFit.Of(curve, new(expiry, 2 * expiry, 0), default))).Value;

    /// <summary>With those in a tilt of the quotes.</summary>
    public AtmFit Tilting => (tilting ??= new(AtmFit.Of(curve, expiry, SmileMove.Tilting))).Value;

    /// <summary>With those in the forward's share of itself, while the quotes stay at their strikes.</summary>
    public AtmFit Sliding => (sliding ??= new(AtmFit.Of(curve, expiry, SmileMove.Sliding))).Value;

    /// <summary>The same moves as whole smiles.</summary>
    /// <param name="owner">The smile that this belongs to, at any forward.</param>
    public BumpedSmiles BumpsOf(Smile owner) => bumps ??= new(owner);

    public override bool Equals(object? obj) => obj is AtmMoves;

    public override int GetHashCode() => 0;
}
