using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Tells a slip among one smile's vols from a smile that is merely steep or noisy.</summary>
internal static class VolChecks
{
    /// <summary>No market's typical vol is this high as a decimal, nor many this low in per cent.</summary>
    public const double HighVol = 3;

    /// <summary>Above this, a bare vol is taken for a per cent even in a wing.</summary>
    public const double HighestBareVol = 5;

    /// <summary>From here on, it is taken for one unless it lies in the wing of a smile with lower vols.</summary>
    private const double LikelyPercent = 4;

    /// <summary>A vol this many times its neighbours' is nearer to them as a per cent than as a decimal.</summary>
    private const double Leap = 10;

    /// <summary>Two vols at one strike that differ by this factor are not one quote with noise, so their mean is neither.</summary>
    private const double MostRatio = 1.25;

    /// <summary>Whether a vol that has no % sign was more likely meant to have one.</summary>
    /// <param name="vols">A smile's vols, by rising strike.</param>
    /// <param name="index">The one to judge.</param>
    /// <param name="lowest">The least of them.</param>
    public static bool IsPercent(IReadOnlyList<double> vols, int index, double lowest)
    {
        var vol = vols[index];
        var neighbour = Math.Max(index > 0 ? vols[index - 1] : 0, index + 1 < vols.Count ? vols[index + 1] : 0);
        var leaps = vol > 1 && neighbour > 0 && vol > Leap * neighbour;
        return leaps || vol > HighestBareVol || (vol >= LikelyPercent && lowest > HighVol);
    }

    /// <summary>Why the vols of one strike cannot be averaged, or null if they can.</summary>
    public static string? Conflict(string smile, double strike, double least, double most) => most > MostRatio * least
        ? Invariant($"{smile} has the vols {least:G6} and {most:G6} at strike {strike}, which are too far apart to average. Remove one.")
        : null;
}
