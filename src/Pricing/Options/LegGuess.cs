namespace Pricing.Options;

/// <summary>
/// A leg whose smile is quoted for a later expiry than an option's. Its law at the option's expiry is then a guess, which marks may
/// overrule.
/// </summary>
/// <param name="Share">How much of the smile's life lies after the option's expiry.</param>
/// <param name="Scale">What the marks make of its vols until then, over the smile's.</param>
internal readonly record struct LegGuess(double Share, double Scale)
{
    /// <summary>The smile is for the option's own expiry, or there are no marks.</summary>
    public static LegGuess None => new(0, 1);

    /// <summary>
    /// The guess with its vols moved as far as it allows. At the most, all the smile's variance comes before the option's expiry. At the
    /// least, its vols fall in proportion to the time.
    /// </summary>
    /// <param name="share">See <see cref="Share"/>.</param>
    /// <param name="wanted">The log of the scale.</param>
    public static LegGuess Rescaled(double share, double wanted)
    {
        var reach = -Math.Log(1 - share) * (wanted > 0 ? 0.5 : 1);
        return share == 0 ? None : new(share, Math.Exp(Smoothly.Limit(wanted, reach)));
    }
}
