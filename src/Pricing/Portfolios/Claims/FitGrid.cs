namespace Pricing;

/// <summary>The expiries at which a long strip's smiles are fitted, so that its options can be interpolated between them.</summary>
internal sealed class FitGrid(IReadOnlyList<Surface> surfaces)
{
    /// <summary>How far, in the log, the root of the expiry or a leg's total vol may grow between two fits.</summary>
    private const double MostGrowth = 0.06;

    private const int MostHalvings = 60;

    private readonly double[] quoted =
        [.. surfaces.SelectMany(surface => surface.Smiles).Select(smile => smile.Expiry).Append(0).Distinct().Order()];

    /// <summary>The grid's expiries on either side: the quoted ones, with the gaps between them halved until they are small.</summary>
    public (double Early, double Late) Neighbours(double expiry)
    {
        var place = Array.BinarySearch(quoted, expiry);
        if (place >= 0)
        {
            return (expiry, expiry);
        }

        var early = quoted[~place - 1];
        var late = ~place < quoted.Length ? quoted[~place] : Math.ScaleB(2, Math.ILogB(expiry));
        for (var halvings = 0; halvings < MostHalvings && (late > early * Math.Exp(2 * MostGrowth) || surfaces.Any(IsCoarse)); halvings++)
        {
            var middle = (early + late) / 2;
            (early, late) = expiry < middle ? (early, middle) : (middle, late);
        }

        return early > 0 ? (early, late) : (expiry, expiry);

        bool IsCoarse(Surface surface) => Math.Abs(Math.Log(TotalVol(surface, late) / TotalVol(surface, early))) > MostGrowth;

        static double TotalVol(Surface surface, double time) => surface.CurveAt(time).Vol(0) * Math.Sqrt(time) + 1e-9;
    }
}
