namespace Pricing.Portfolios;

/// <summary>The expiries at which a long strip's smiles are fitted, so that neighbouring options share their fits.</summary>
/// <param name="surfaces">Those that the strip reads.</param>
internal sealed class FitGrid(IEnumerable<Surface> surfaces)
{
    /// <summary>A strip with no more expiries than this is fitted at each of them.</summary>
    public const int MostExactExpiries = 100;

    /// <summary>How far, in the log, the root of the expiry or a leg's total vol may grow between two fits.</summary>
    private const double MostGrowth = 0.06;

    private const int MostHalvings = 60;

    private readonly double[] quoted =
        [.. surfaces.SelectMany(surface => surface.Smiles).Select(smile => smile.Expiry).Append(0).Distinct().Order()];

    /// <summary>A trade between the grid's expiries: the quoted ones, with the gaps between them halved until they are small.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="twinAt">The same option and forwards at another expiry, with the smiles and correlations there.</param>
    public SmileForm FormOf(Trade trade, Func<double, Trade> twinAt)
    {
        var expiry = trade.Option.Expiry;
        var next = ~Array.BinarySearch(quoted, expiry);
        if (next < 0 || trade.IsLognormal || trade.Legs == 1)
        {
            return new(trade);
        }

        var early = quoted[next - 1];
        var late = next < quoted.Length ? quoted[next] : Math.ScaleB(2, Math.ILogB(expiry));
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            if (late <= early * Math.Exp(2 * MostGrowth) && (twinAt(early), twinAt(late)) is var (before, after) && AreNear(before, after))
            {
                return new GridForm(trade, new(before), new(after));
            }

            var middle = (early + late) / 2;
            (early, late) = expiry < middle ? (early, middle) : (middle, late);
        }

        return new(trade);
    }

    private static bool AreNear(Trade early, Trade late) =>
        early.Smiles.Zip(late.Smiles).All(leg => Math.Abs(Math.Log(TotalVol(leg.Second) / TotalVol(leg.First))) <= MostGrowth);

    /// <summary>A trace is added, so that a riskless leg has a ratio of 1.</summary>
    private static double TotalVol(Smile smile) => smile.AtmVol * Math.Sqrt(smile.Expiry) + 1e-9;
}
