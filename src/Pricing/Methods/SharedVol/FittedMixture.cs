using System.Numerics.Tensors;
using static System.FormattableString;

namespace Pricing;

/// <summary>A shared vol fitted to some smiles, in log-moneyness, so that it serves any forwards, weights and strike.</summary>
internal sealed class FittedMixture
{
    /// <summary>A scenario's price has long stopped growing at this total variance, and the flat-vol engine takes no more.</summary>
    private const double MostVariance = 2500;

    private const double MostOfMany = RotatedBasket.MostTotalVol * RotatedBasket.MostTotalVol;

    // The fits behind a bump are never asked how good they are.
    private readonly Lazy<double[]> volErrors;
    private readonly Lazy<Warning[]> warnings;

    public FittedMixture(IEnumerable<SmileCurve> curves, double expiry, Correlation correlation, int mostSteps = MixtureSearch.MostSteps)
    {
        Legs = [.. curves.Select(curve => new FitPoints(curve, expiry))];
        var root = SemidefiniteCholesky.Factor(Legs.Length, (i, j) => correlation[i, j]);
        (Unknowns, HasConverged) = MixtureSearch.Run(new(Legs, root), Legs.Length, mostSteps);
        Law = Unknowns.Law();
        TotalVols = [.. Legs.Select((points, leg) => Unknowns.Level(leg) * points.TotalVol)];
        VolCorrelations = [.. Legs.Select((_, leg) => Unknowns.VolCorrelation(leg, root))];
        Forwards = Array.ConvertAll(Legs, _ => new double[VolLaw.Count]);

        var most = (Legs.Length < ManyLegs.Fewest ? MostVariance : MostOfMany) / Math.Pow(TotalVols.Max(), 2);
        TensorPrimitives.Min(Law.Variances, most, Variances);
        Remaining =
        [
            .. from i in Enumerable.Range(0, Legs.Length)
               from j in Enumerable.Range(0, Legs.Length)
               select TotalVols[i] * TotalVols[j] * (correlation[i, j] - VolCorrelations[i] * VolCorrelations[j]),
        ];
        RatioVols = Legs.Length == 2 ? [.. Enumerable.Range(0, VolLaw.Count).Select(RatioVol)] : [];

        var volsLeft = Array.ConvertAll(Legs, _ => new double[VolLaw.Count]);
        for (var leg = 0; leg < Legs.Length; leg++)
        {
            Law.Leg(TotalVols[leg], VolCorrelations[leg], Forwards[leg], volsLeft[leg]);
        }

        volErrors = new(() => FindVolErrors(volsLeft, expiry));
        warnings = new(() => [.. FindWarnings(largestVol: Legs.Max(leg => leg.TotalVol) / Math.Sqrt(expiry))]);
    }

    public FitPoints[] Legs { get; }

    public MixtureUnknowns Unknowns { get; }

    public bool HasConverged { get; }

    public VolLaw Law { get; }

    public double[] TotalVols { get; }

    public double[] VolCorrelations { get; }

    /// <summary>Each leg's forward in each scenario, over its forward today.</summary>
    public double[][] Forwards { get; }

    /// <summary>The vol's variance V in each scenario.</summary>
    public double[] Variances { get; } = new double[VolLaw.Count];

    /// <summary>What is left of the legs' covariance once the vol's path is known, per unit of V.</summary>
    public double[] Remaining { get; }

    /// <summary>For two legs, the total vol of their ratio in each scenario.</summary>
    public double[] RatioVols { get; }

    /// <summary>The fitted vol less the smile's, leg by leg.</summary>
    public double[] VolErrors => volErrors.Value;

    public double RmsError => Math.Sqrt(Sums.OfSquares(VolErrors) / VolErrors.Length);

    public Warning[] Warnings => warnings.Value;

    /// <summary>Calls on two legs, as they stand in a vector of scenarios.</summary>
    [MethodImpl(AggressiveInlining)]
    public PairLanes<T> PairsFrom<T>(int scenario, T first, T second, T strike)
        where T : unmanaged, ILanes<T>
    {
        T variance = Lanes.At<T>(Variances, scenario);
        return PairLanes<T>.Of(
            first * Lanes.At<T>(Forwards[0], scenario),
            second * Lanes.At<T>(Forwards[1], scenario),
            strike,
            variance * Remaining[0],
            variance * Remaining[3],
            variance * Remaining[1]);
    }

    private double RatioVol(int scenario) => Math.Sqrt(PairsFrom<OneLane>(scenario, 0, 0, 0).Between.First);

    private double[] FindVolErrors(double[][] volsLeft, double expiry)
    {
        var errors = new double[Legs.Length * FitPoints.Count];
        for (var leg = 0; leg < Legs.Length; leg++)
        {
            Legs[leg].Errors(Forwards[leg], volsLeft[leg], errors.AsSpan(leg * FitPoints.Count, FitPoints.Count), sensitivities: []);
        }

        TensorPrimitives.Divide(errors, Math.Sqrt(expiry), errors);
        return errors;
    }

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
