using System.Numerics.Tensors;
using Pricing.Formulas.Baskets;
using Pricing.Smiles;
using static System.FormattableString;

namespace Pricing.Methods.SharedVol;

/// <summary>A shared vol fitted to some smiles, in log-moneyness, so that it serves any forwards, weights and strike.</summary>
internal sealed class FittedMixture
{
    /// <summary>A scenario's price has long stopped growing at this total variance, and the flat-vol engine takes no more.</summary>
    private const double MostVariance = 2500;

    private const double MostOfMany = RotatedBasket.MostTotalVol * RotatedBasket.MostTotalVol;

    private readonly IReadOnlyList<SmileCurve> curves;
    private readonly double expiry;
    private readonly MixtureFound found;

    /// <param name="curves">The legs' smiles.</param>
    /// <param name="expiry">Theirs.</param>
    /// <param name="correlation">The legs'.</param>
    /// <param name="unbumped">The fit that these inputs are a bump away from, if any. It only shortens the search.</param>
    /// <param name="mostSteps">When the search gives up.</param>
    public FittedMixture(
        IReadOnlyList<SmileCurve> curves,
        double expiry,
        Correlation correlation,
        FittedMixture? unbumped = null,
        int mostSteps = MixtureSearch.MostSteps)
    {
        (this.curves, this.expiry) = (curves, expiry);
        var legs = FindPoints();
        var root = SemidefiniteCholesky.Factor(legs.Length, (i, j) => correlation[i, j]);
        found = MixtureSearch.Run(new(legs, root), legs.Length, mostSteps, unbumped?.found.Shortcut);
        TotalVols = [.. legs.Select((points, leg) => Unknowns.Level(leg) * points.TotalVol)];
        VolCorrelations = [.. legs.Select((_, leg) => Unknowns.VolCorrelation(leg, root))];
        Forwards = Array.ConvertAll(legs, _ => new double[VolLaw.Count]);

        var law = Unknowns.Law();
        Span<double> volsLeft = stackalloc double[VolLaw.Count];
        for (var leg = 0; leg < legs.Length; leg++)
        {
            law.Leg(TotalVols[leg], VolCorrelations[leg], Forwards[leg], volsLeft);
        }

        var most = (legs.Length < ManyLegs.Fewest ? MostVariance : MostOfMany) / Math.Pow(TotalVols.Max(), 2);
        TensorPrimitives.Min(law.Variances, most, Variances);
        Remaining =
        [
            .. from i in Enumerable.Range(0, legs.Length)
               from j in Enumerable.Range(0, legs.Length)
               select TotalVols[i] * TotalVols[j] * (correlation[i, j] - VolCorrelations[i] * VolCorrelations[j]),
        ];
        RatioVols = legs.Length == 2 ? [.. Enumerable.Range(0, VolLaw.Count).Select(RatioVol)] : [];
    }

    public MixtureUnknowns Unknowns => found.Unknowns;

    public bool HasConverged => found.HasConverged;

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
    /// <remarks>A run keeps thousands of fits, and those behind a bump are never asked this. Threads that race find the same.</remarks>
    public double[] VolErrors => field ??= FindVolErrors();

    public double RmsError => Math.Sqrt(Sums.OfSquares(VolErrors) / VolErrors.Length);

    public Warning[] Warnings => field ??= [.. FindWarnings()];

    /// <summary>Each leg's options that are fitted. They are not kept, to save memory.</summary>
    public FitPoints[] FindPoints() => [.. curves.Select(curve => new FitPoints(curve, expiry))];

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

    private double[] FindVolErrors()
    {
        var (legs, law) = (FindPoints(), Unknowns.Law());
        var errors = new double[legs.Length * FitPoints.Count];
        Span<double> unusedSlopes = stackalloc double[FitPoints.Count * FitPoints.SlopesPerPoint];
        Span<double> forwards = stackalloc double[VolLaw.Count];
        Span<double> volsLeft = stackalloc double[VolLaw.Count];
        for (var leg = 0; leg < legs.Length; leg++)
        {
            law.Leg(TotalVols[leg], VolCorrelations[leg], forwards, volsLeft);
            legs[leg].Errors(forwards, volsLeft, errors.AsSpan(leg * FitPoints.Count, FitPoints.Count), unusedSlopes);
        }

        TensorPrimitives.Divide(errors, Math.Sqrt(expiry), errors);
        return errors;
    }

    private IEnumerable<Warning> FindWarnings()
    {
        var largestVol = curves.Max(curve => new SmileWindow(curve, expiry).TotalVol * curve.Magnification) / Math.Sqrt(expiry);
        if (FitResidual.IsPoor(RmsError, largestVol))
        {
            yield return new(WarningKind.PoorFit,
                "one shared vol does not reproduce these smiles at this correlation: "
                    + Invariant($"it misses them by {100 * RmsError:0.00} vol points (rms). Compare with copula, which meets them"));
        }

        if (!HasConverged)
        {
            yield return new(WarningKind.NotConverged, "the fit of one shared vol to these smiles has not converged: compare with copula");
        }
    }
}
