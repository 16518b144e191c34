namespace Pricing.Options;

/// <summary>
/// What marks say of two legs beyond their correlation. It belongs to the joint law's scenarios and not to any prices, so it stays as it
/// is when the market moves, and serves other expiries. Its arrays compare by reference.
/// </summary>
/// <param name="Tilts">The marks' part of each scenario's tilt.</param>
/// <param name="Start">The other multipliers of the fit that found them, from which a later fit is quick.</param>
/// <param name="Roughness">From 0 to 1: how far the marks give the spread a vol of vol of its own, even if the smiles are flat.</param>
/// <param name="Expiry">The option's, from the marks' day. The law is fitted there, and keeps its shape as time passes.</param>
/// <param name="X">What the marks make of the first leg's smile.</param>
/// <param name="Y">Of the second's.</param>
internal sealed record Dependence(double[] Tilts, double[] Start, double Roughness, double Expiry, LegGuess X, LegGuess Y)
{
    /// <summary>
    /// In a trade on more legs, this is the dependence of the two riskiest. Their correlation is then this much above the trade's, which
    /// is the one that the marks imply under a shared vol.
    /// </summary>
    public double CorrelationGap { get; init; }

    /// <summary>This one, moved by a share of the change between two others.</summary>
    public Dependence Moved(Dependence from, Dependence to, double share)
    {
        var x = new LegGuess(One(held => held.X.Share), One(held => held.X.Scale));
        var y = new LegGuess(One(held => held.Y.Share), One(held => held.Y.Scale));
        return new(Each(held => held.Tilts), Each(held => held.Start), One(held => held.Roughness), Expiry, x, y);

        double One(Func<Dependence, double> part) => part(this) + share * (part(to) - part(from));

        double[] Each(Func<Dependence, double[]> part)
        {
            double[] moved = [.. part(this)];
            moved.AsSpan().AddMultiple(-share, part(from));
            moved.AsSpan().AddMultiple(share, part(to));
            return moved;
        }
    }
}
