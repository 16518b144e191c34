namespace Pricing.Smiles;

/// <summary>A smile moved a small step each way, for a central difference.</summary>
internal sealed record SmileBump(Smile Down, Smile Up, double Step);

/// <summary>A smile's bumps. Each is made when first asked for, and serves the smile at any forward.</summary>
internal sealed class BumpedSmiles(Smile smile)
{
    /// <summary>As a share of the bumped input's own scale. Refits are good to about nine digits.</summary>
    public const double RelativeStep = 1e-3;

    // Threads that race make equal bumps.
    private SmileBump? vol, skew, expiry;

    /// <summary>A parallel shift. The smile must have a vol at the money.</summary>
    public SmileBump Vol =>
        vol ??= EachWay(Rounded(RelativeStep * smile.AtmVol), shift => smile.WithCurve(new RaisedCurve(smile.Curve, shift, Tilt: 0)));

    public SmileBump Skew => skew ??= Tilted();

    public SmileBump Expiry => expiry ??= EachWay(RelativeStep * smile.Expiry, change => smile.WithExpiry(smile.Expiry + change));

    /// <summary>The power of two at or below a size, so that nearly equal steps are the same, and share their refits.</summary>
    public static double Rounded(double size) => Math.ScaleB(1, Math.ILogB(size));

    private static SmileBump EachWay(double step, Func<double, Smile> moved) => new(moved(-step), moved(step), step);

    private SmileBump Tilted()
    {
        var (down, up) = smile.Curve.TiltedEachWay();
        return new(smile.WithCurve(down), smile.WithCurve(up), SmileCurve.TiltStep);
    }
}
