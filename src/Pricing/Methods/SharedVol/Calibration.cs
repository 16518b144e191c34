using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Pricing;

/// <summary>A shared vol fitted to some smiles, in log-moneyness, so that it serves any forwards, weights and strike.</summary>
internal sealed class Calibration
{
    private const double WeakestPrior = 1e-4;
    private const double PoorFit = 0.005;
    private const int MostSteps = 80;

    /// <summary>Tight enough that Greeks can be differences of refits.</summary>
    private const double Tolerance = 1e-10;

    private readonly double prior;
    private readonly double expiry;

    private Calibration(FitPoints[] legs, double expiry, double prior, Matrix<double>? root, double[] start)
    {
        (Legs, this.expiry, this.prior, Parameters) = (legs, expiry, prior, start);
        var problem = new SharedVolProblem(legs, prior, root);
        LeastSquares.Minimise(problem, Parameters, Tolerance, MostSteps);
        Law = SharedVolProblem.Law(Parameters);
        VolErrors = Array.ConvertAll(problem.Errors(Parameters), error => error / Math.Sqrt(expiry));
        RmsError = VolErrors.RootMeanSquare();
        (TotalVols, VolCorrelations, Forwards) = (new double[legs.Length], new double[legs.Length], new double[legs.Length][]);
        for (var leg = 0; leg < legs.Length; leg++)
        {
            (TotalVols[leg], VolCorrelations[leg]) = (problem.TotalVol(Parameters, leg), problem.VolCorrelation(Parameters, leg));
            Law.Leg(TotalVols[leg], VolCorrelations[leg], Forwards[leg] = new double[VolLaw.Count], new double[VolLaw.Count]);
        }
    }

    public FitPoints[] Legs { get; }
    public double[] Parameters { get; }
    public VolLaw Law { get; }
    public double[] TotalVols { get; }
    public double[] VolCorrelations { get; }

    /// <summary>Each leg's forward in each scenario, over its forward today.</summary>
    public double[][] Forwards { get; }

    /// <summary>The fitted vol less the smile's, to first order, leg by leg.</summary>
    public double[] VolErrors { get; }

    public double RmsError { get; }

    public Warning? Warning => RmsError <= PoorFit ? null : new(WarningKind.PoorFit, FormattableString.Invariant(
        $"one shared vol does not reproduce these smiles at this correlation: it misses them by {100 * RmsError:0.00} vol points (rms)"));

    /// <summary>The fit to the smiles alone, which serves every correlation that it leaves valid.</summary>
    public static Calibration Of(IEnumerable<SmileCurve> curves, double expiry)
    {
        FitPoints[] legs = [.. curves.Select(curve => new FitPoints(curve, expiry))];
        var (rough, parameters) = (new SharedVolProblem(legs, WeakestPrior, null), SharedVolProblem.Guess(legs));
        LeastSquares.Minimise(rough, parameters, 1e4 * Tolerance, MostSteps);

        // The noisier the quotes, the less they are allowed to say about the law's finer shape.
        var noise = rough.Errors(parameters).RootMeanSquare() / legs.Max(leg => leg.TotalVol);
        return new(legs, expiry, Math.Max(3 * noise, WeakestPrior), null, parameters);
    }

    /// <summary>This fit, or if it leaves the legs' remaining covariance invalid, the best one that does not.</summary>
    public Calibration Within(Correlation correlation)
    {
        var eigen = correlation.ToMatrix().Evd(Symmetricity.Symmetric);
        var roots = eigen.EigenValues.Real().Map(value => Math.Sqrt(Math.Max(value, 0)));
        var loadings = eigen.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(VolCorrelations));
        if (loadings.PointwiseDivide(roots + 1e-14).L2Norm() <= Math.Sqrt(SharedVolProblem.MostExplained))
        {
            return this;
        }

        // Damping the weak directions until the loadings fit starts the search near its end.
        Vector<double> free;
        for (var ridge = 1e-6; (free = loadings.PointwiseMultiply(roots.Map(root => root / (root * root + ridge)))).L2Norm() > 0.99;)
        {
            ridge *= 1.5;
        }

        return new(Legs, expiry, prior, eigen.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(roots), [.. Parameters[..^Legs.Length], .. free]);
    }
}
