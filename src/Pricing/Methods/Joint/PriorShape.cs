namespace Pricing.Methods.Joint;

/// <summary>
/// The stochastic vol that two smiles suggest, in closed form. By the short-time expansion of a lognormal vol, a leg's skew s is half
/// its correlation with the vol times the total vol of vol ν, and its curvature c gives ν² = 6c + 6s².
/// </summary>
internal readonly record struct PriorShape
{
    /// <summary>Beyond this, the scenarios no longer cover the vol's paths.</summary>
    private const double MostVolOfVol = 2;

    /// <summary>Too little to move a price, but enough to take the correlations smoothly to zero with the skews.</summary>
    private const double LeastVolOfVol = 0.02;

    /// <summary>ν² is at least this many squared skews, which keeps the legs' correlations with the vol below 0.9.</summary>
    private const double LeastPerSkew = 5;

    /// <summary>Smiles that suggest less vol of vol than this count as nearly flat.</summary>
    private const double NearlyFlat = 0.05;

    private const double MostCommonDrive = 0.95;

    // Under one shared vol, a difference between the skews is all the spread's own skew. Where vols move apart, it is partly the legs'.
    // So only this share of it is believed, and up to this much. Both were chosen on real ladders and on models with two vols.
    private const double TrustInGap = 0.8, MostOpposedDrive = 0.5;

    public PriorShape(JointLeg x, JointLeg y, double correlation)
    {
        var squaredSkew = (x.Skew * x.Skew + y.Skew * y.Skew) / 2;
        var fromCurvature = Math.Max(3 * (x.Curvature + y.Curvature) + 6 * squaredSkew, 0);
        var square = double.Hypot(fromCurvature, LeastPerSkew * squaredSkew);
        Presence = Math.Tanh(square / (NearlyFlat * NearlyFlat));
        VolOfVol = MostVolOfVol * Math.Tanh(Math.Sqrt(double.Hypot(square, LeastVolOfVol * LeastVolOfVol)) / MostVolOfVol);

        // The drives are limited along the legs' sum and difference, which are independent, so that the three correlations hold together.
        var sum = Math.Sqrt(2 + 2 * correlation);
        var gap = Math.Sqrt(2 - 2 * correlation);
        var common = sum > 0 ? Smoothly.Limit(2 * (x.Skew + y.Skew) / VolOfVol / sum, MostCommonDrive) : 0;
        var room = MostOpposedDrive * Math.Sqrt(1 - common * common);
        var opposed = gap > 0 ? Smoothly.Limit(TrustInGap * 2 * (x.Skew - y.Skew) / VolOfVol / gap, room) : 0;
        DriveX = (common * sum + opposed * gap) / 2;
        DriveY = (common * sum - opposed * gap) / 2;
    }

    public double VolOfVol { get; }

    /// <summary>1, but for nearly flat smiles, on which it falls smoothly to 0.</summary>
    public double Presence { get; }

    /// <summary>The first leg's correlation with the vol.</summary>
    public double DriveX { get; }

    public double DriveY { get; }
}
