using System.Numerics.Tensors;
using static System.FormattableString;

namespace Pricing;

/// <summary>A shared vol fitted to some smiles, in log-moneyness, so that it serves any forwards, weights and strike.</summary>
internal sealed class FittedMixture
{
    public FittedMixture(IEnumerable<SmileCurve> curves, double expiry, Correlation correlation, int mostSteps = MixtureSearch.MostSteps)
    {
        Legs = [.. curves.Select(curve => new FitPoints(curve, expiry))];
        var root = SemidefiniteCholesky.Factor(Legs.Length, (i, j) => correlation[i, j]);
        (Unknowns, HasConverged) = MixtureSearch.Run(new(Legs, root), Legs.Length, mostSteps);
        Law = Unknowns.Law();
        TotalVols = [.. Legs.Select((points, leg) => Unknowns.Level(leg) * points.TotalVol)];
        VolCorrelations = [.. Legs.Select((_, leg) => Unknowns.VolCorrelation(leg, root))];
        Forwards = Array.ConvertAll(Legs, _ => new double[VolLaw.Count]);
        VolErrors = new double[Legs.Length * FitPoints.Count];

        Span<double> volsLeft = stackalloc double[VolLaw.Count];
        for (var leg = 0; leg < Legs.Length; leg++)
        {
            Law.Leg(TotalVols[leg], VolCorrelations[leg], Forwards[leg], volsLeft);
            Legs[leg].Errors(Forwards[leg], volsLeft, VolErrors.AsSpan(leg * FitPoints.Count, FitPoints.Count), sensitivities: []);
        }

        TensorPrimitives.Divide(VolErrors, Math.Sqrt(expiry), VolErrors);
        RmsError = Math.Sqrt(Sums.OfSquares(VolErrors) / VolErrors.Length);
        Warnings = [.. FindWarnings(largestVol: Legs.Max(leg => leg.TotalVol) / Math.Sqrt(expiry))];
    }

    public FitPoints[] Legs { get; }

    public MixtureUnknowns Unknowns { get; }

    public bool HasConverged { get; }

    public VolLaw Law { get; }

    public double[] TotalVols { get; }

    public double[] VolCorrelations { get; }

    /// <summary>Each leg's forward in each scenario, over its forward today.</summary>
    public double[][] Forwards { get; }

    /// <summary>The fitted vol less the smile's, leg by leg.</summary>
    public double[] VolErrors { get; }

    public double RmsError { get; }

    public Warning[] Warnings { get; }

    private IEnumerable<Warning> FindWarnings(double largestVol)
    {
        if (FitResidual.IsPoor(RmsError, largestVol))
        {
            yield return new(WarningKind.PoorFit,
                "one shared vol does not reproduce these smiles at this correlation: "
                    + Invariant($"it misses them by {100 * RmsError:0.00} vol points (rms)"));
        }

        if (!HasConverged)
        {
            yield return new(WarningKind.NotConverged, "the fit of one shared vol to these smiles has not converged: compare with copula");
        }
    }
}
