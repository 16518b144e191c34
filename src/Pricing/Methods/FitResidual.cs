namespace Pricing;

/// <summary>How far a fit misses a smile at one strike.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly record struct FitResidual
{
    /// <summary>A fit is poor if it misses the smiles by half a vol point, or on low vols by this share of the largest.</summary>
    private const double PoorError = 0.005, PoorShare = 0.025;

    internal FitResidual(int leg, double strike, double volError)
    {
        Leg = leg;
        Strike = strike;
        VolError = volError;
    }

    /// <summary>The leg, counting from 0.</summary>
    public int Leg { get; }

    /// <summary>The strike.</summary>
    public double Strike { get; }

    /// <summary>The fit's vol less the smile's.</summary>
    public double VolError { get; }

    internal static bool IsPoor(double rmsError, double largestVol) => rmsError > Math.Min(PoorError, PoorShare * largestVol);
}
