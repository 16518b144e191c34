namespace Pricing.Smiles;

/// <summary>
/// A smile beyond one of its ends. Variance goes on with the slope that it has there: in a straight line where it rises, and levelling
/// off where it falls. The density of a rising wing is positive up to <see cref="SteepestRise"/>. That of a falling one is positive at any
/// slope, while the total vol is below 4.
/// </summary>
/// <param name="Rate">The slope of the variance in log-moneyness at the end, over the variance there.</param>
internal readonly record struct Wing(double Rate)
{
    /// <summary>A falling wing tends to this share of its first variance, which is half its first vol.</summary>
    private const double Floor = 0.25;

    /// <summary>A rise is held to this share of the steepest, at which the density would touch zero.</summary>
    private const double SafeShare = 0.95;

    /// <summary>Vols and variances below this count as zero, and distances are held to its inverse, so that nothing overflows.</summary>
    private const double Tiny = 1e-60;

    /// <summary>The wing that starts with a vol and a slope.</summary>
    public static Wing From(double vol, double slope) => new(vol > Tiny ? 2 * slope / vol : 0);

    /// <summary>The slope nearest to the smile's own at which a wing may start.</summary>
    /// <param name="side">−1 for the lower wing, and 1 for the upper.</param>
    /// <param name="end">The log-moneyness at which it starts.</param>
    /// <param name="vol">The vol there.</param>
    /// <param name="slope">The smile's slope there.</param>
    /// <param name="expiry">In years.</param>
    public static double SoundSlope(int side, double end, double vol, double slope, double expiry) =>
        side * Math.Min(side * slope, SteepestSlope(side * end, vol, expiry));

    /// <summary>The fastest that a vol may rise outwards, at a log-moneyness that is counted outwards too.</summary>
    public static double SteepestSlope(double outwards, double vol, double expiry)
    {
        var variance = vol * vol * expiry;
        return variance < Tiny ? double.PositiveInfinity : SafeShare * SteepestRise(outwards, variance) / (2 * vol * expiry);
    }

    /// <summary>The vol over that at the nearer end, at a signed distance beyond it. At a distance of 0 it is exactly 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Growth<T>(Wing lower, Wing upper, T beyond)
        where T : unmanaged, ILanes<T>
    {
        T rate = T.Select(beyond < 0, lower.Rate, upper.Rate);
        T rise = rate * T.Min(T.Max(beyond, -1 / Tiny), 1 / Tiny);
        return T.Sqrt(1 + rise / Damping(rise));
    }

    /// <summary>The vol with its slope and curvature, at a signed distance beyond an end that has this vol.</summary>
    public Jet Shape(double vol, double beyond)
    {
        var growth = Growth<OneLane>(this, this, beyond).First;
        var rise = Rate * beyond;
        var eased = 1 / Damping<OneLane>(rise).First;
        var slope = Rate * eased * eased;
        var curvature = rise < 0 ? 2 * Rate * slope * eased / (1 - Floor) : 0;
        return Jet.Sqrt(new(growth * growth, slope, curvature)) * vol;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Damping<T>(T rise)
        where T : unmanaged, ILanes<T> => 1 + T.Max(-rise, 0) * (1 / (1 - Floor));

    /// <summary>
    /// The steepest line of total variance from a point outwards whose density is nowhere negative. On a line through (x, w), Durrleman's
    /// condition where the variance has reached 1/u bounds the slope by (1 + w·u)/(x·u + √(u + ¼)). Far out, that is Lee's bound of 2.
    /// </summary>
    private static double SteepestRise(double outwards, double variance)
    {
        // The bound is least where r = √(u + ¼) solves w·r² − 2x·r = 1 − w/4.
        var discriminant = Math.Max(outwards * outwards + variance * (1 - variance / 4), 0);
        var root = (outwards + Math.Sqrt(discriminant)) / variance;
        var u = Math.Clamp(root * root - 0.25, 0, 1 / variance);
        var bound = (1 + variance * u) / (outwards * u + Math.Sqrt(u + 0.25));
        return bound > 0 ? Math.Min(bound, SviShape.SteepestWing) : SviShape.SteepestWing;
    }
}
