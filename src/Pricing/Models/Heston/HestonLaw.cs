namespace Pricing.Models;

/// <summary>
/// The law of ln(S/F) at one expiry when dv = (Drift − Kappa·v)dt + Nu·√v dZ (Heston 1993).
/// <c>Kappa</c> may be zero or negative, as it can be under a share measure.
/// </summary>
internal readonly record struct HestonLaw(double V0, double Kappa, double Drift, double Nu, double Rho, double Expiry)
{
    /// <summary>Whether the vol of vol is too small to move any price, which leaves a lognormal law.</summary>
    public bool IsLognormal => Nu < 1e-14 || Fuel == 0;

    /// <summary>The mean of the integrated variance.</summary>
    public double MeanVariance => (V0 * Decay.Integral(Kappa, Expiry)) + (Drift * Decay.DoubleIntegral(Kappa, Expiry));

    /// <summary>Far from the real axis, the moments turn as those of a point mass at this log-moneyness do.</summary>
    public double FarCentre => -Rho * Fuel / Nu;

    private double Fuel => V0 + (Drift * Expiry);

    /// <summary>
    /// ln E[(S/F)^z]. The logarithm inside stays on its principal branch (Lord and Kahl 2010), and nothing is divided
    /// by a small ν (Andersen and Lake 2019).
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public ComplexLanes<T> LogMoment<T>(ComplexLanes<T> z)
        where T : unmanaged, ILanes<T>
    {
        var convexity = z * (z + -1);
        var root = RiccatiRoot(z, convexity, out var rate);
        var duration = (rate * -Expiry).ExpM1() / (rate * -1);
        var bend = root * duration * (0.5 * Nu * Nu);
        return (convexity * duration / (bend + 1) * (0.5 * V0)) + (((root * Expiry) - (bend.Log1P() * (2 / (Nu * Nu)))) * Drift);
    }

    /// <summary>ln E[(S/F)^p] for a real p, which is infinite once that moment has exploded.</summary>
    public double LogMoment(double p)
    {
        if (p is < 0 or > 1 && ExplosionTime(p) <= Expiry)
        {
            return double.PositiveInfinity;
        }

        // A hair off the real axis, where the decay rate could be exactly zero.
        return LogMoment(new ComplexLanes<OneLane>(p, 1e-30)).Re.First;
    }

    /// <summary>The value at which the coefficient of v settles, and the rate at which it gets there.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private ComplexLanes<T> RiccatiRoot<T>(ComplexLanes<T> z, ComplexLanes<T> convexity, out ComplexLanes<T> rate)
        where T : unmanaged, ILanes<T>
    {
        var beta = (z * (-Rho * Nu)) + Kappa;
        rate = ((z * ((z * (Nu * Nu * (Rho - 1) * (Rho + 1))) + (Nu * (Nu - (2 * Kappa * Rho))))) + (Kappa * Kappa)).Sqrt();

        // Of the two equal forms, each lane takes the one that does not cancel.
        var aligned = T.Fma(beta.Re, rate.Re, beta.Im * rate.Im) >= 0;
        return ComplexLanes<T>.Select(aligned, convexity / (beta + rate), (beta - rate) * (1 / (Nu * Nu)));
    }

    /// <summary>Andersen and Piterbarg (2007), for p outside [0, 1].</summary>
    private double ExplosionTime(double p)
    {
        var beta = Kappa - (Rho * Nu * p);
        var discriminant = (beta * beta) - (Nu * Nu * p * (p - 1));
        var rate = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            return 2 * Math.Atan2(rate, -beta) / rate;
        }

        return beta >= 0 ? double.PositiveInfinity : rate == 0 ? -2 / beta : 2 * Math.Atanh(rate / -beta) / rate;
    }
}
