using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Pricing;

/// <summary>
/// The least squares of a shared-vol fit. The parameters are the law's vol of vol, bend and scatter; each leg's total vol over
/// its ATM one; and each leg's correlation with the vol, r. Given the square root of the legs' correlation matrix, the last are
/// instead u in r = root·u, where |u| below 1 keeps the legs' remaining covariance valid.
/// </summary>
internal sealed class SharedVolProblem(FitPoints[] legs, double prior, Matrix<double>? root) : ILeastSquaresProblem
{
    public const int LawSize = 3;

    /// <summary>The most of any portfolio's variance that the vol's own driver may explain.</summary>
    public const double MostExplained = 0.99;

    private const double UsualBend = 0.3;
    private const double Bump = 1e-7;

    // Errors count in absolute vol, so that a nearly riskless leg has no say in the law.
    private readonly double scale = 1 / legs.Max(leg => leg.TotalVol);
    private readonly double[] scenarios = new double[legs.Length * 2 * VolLaw.Count];
    private readonly double[] bumped = new double[legs.Length * 2 * VolLaw.Count];
    private readonly double[] sensitivities = new double[legs.Length * FitPoints.Count * 2 * VolLaw.Count];

    /// <summary>The log of each leg's mean forward before rescaling, in the scenarios built last.</summary>
    private readonly double[] drifts = new double[legs.Length];
    private VolLaw? law;

    public int ResidualCount => ErrorCount + PenaltyCount;

    private int ErrorCount => legs.Length * FitPoints.Count;

    private int PenaltyCount => 6 + 4 * legs.Length;

    /// <summary>A start that has each smile's level and, at short expiries, its skew of r·ν/2.</summary>
    public static double[] Guess(FitPoints[] legs)
    {
        var volOfVol = Math.Clamp(legs.Max(leg => 2 * Math.Abs(leg.TotalSkew)) / 0.6, 0.1, 1.5);
        return [volOfVol, UsualBend, 1, .. legs.Select(_ => 1.0), .. legs.Select(leg => Math.Clamp(2 * leg.TotalSkew / volOfVol, -0.8, 0.8))];
    }

    public static VolLaw Law(ReadOnlySpan<double> parameters) => new(parameters[0], parameters[1], parameters[2]);

    public double TotalVol(ReadOnlySpan<double> parameters, int leg) => Math.Abs(parameters[LawSize + leg]) * legs[leg].TotalVol;

    /// <summary>The penalties only discourage a correlation beyond its bound; this cuts it off.</summary>
    public double VolCorrelation(ReadOnlySpan<double> parameters, int leg)
    {
        const double Most = 0.9995;
        var free = parameters[^legs.Length..];
        if (root is null)
        {
            return Math.Clamp(free[leg], -Most, Most);
        }

        var sum = 0.0;
        for (var j = 0; j < legs.Length; j++)
        {
            sum += root[leg, j] * free[j];
        }

        return sum * Math.Min(1, Most / TensorPrimitives.Norm(free));
    }

    public void Residuals(ReadOnlySpan<double> parameters, Span<double> residuals)
    {
        Scenarios(parameters, law = Law(parameters), scenarios);
        for (var leg = 0; leg < legs.Length; leg++)
        {
            legs[leg].Errors(Forwards(scenarios, leg), TotalVols(scenarios, leg), residuals.Slice(leg * FitPoints.Count, FitPoints.Count));
        }

        TensorPrimitives.Multiply(residuals[..ErrorCount], scale, residuals[..ErrorCount]);
        Penalties(parameters, residuals[ErrorCount..]);
    }

    /// <summary>Black's deltas and vegas times differences of the scenarios, which are far cheaper than their prices.</summary>
    public void Jacobian(ReadOnlySpan<double> parameters, Span<double> columns)
    {
        const int Row = 2 * VolLaw.Count;
        for (var leg = 0; leg < legs.Length; leg++)
        {
            legs[leg].Sensitivities(Forwards(scenarios, leg), TotalVols(scenarios, leg), sensitivities.AsSpan(leg * FitPoints.Count * Row));
        }

        Span<double> moved = stackalloc double[parameters.Length], penalties = stackalloc double[PenaltyCount];
        Penalties(parameters, penalties);
        for (var p = 0; p < parameters.Length; p++)
        {
            var column = columns.Slice(p * ResidualCount, ResidualCount);
            parameters.CopyTo(moved);
            moved[p] += Bump;
            Scenarios(moved, p < LawSize ? Law(moved) : law!, bumped);
            TensorPrimitives.Subtract(bumped, scenarios, bumped);
            for (var error = 0; error < ErrorCount; error++)
            {
                column[error] = scale * TensorPrimitives.Dot<double>(sensitivities.AsSpan(error * Row, Row), bumped.AsSpan(error / FitPoints.Count * Row, Row));
            }

            Penalties(moved, column[ErrorCount..]);
            TensorPrimitives.Subtract(column[ErrorCount..], penalties, column[ErrorCount..]);
            TensorPrimitives.Divide(column, Bump, column);
        }
    }

    /// <summary>Each option's error in total vol.</summary>
    public double[] Errors(double[] parameters)
    {
        var residuals = new double[ResidualCount];
        Residuals(parameters, residuals);
        return Array.ConvertAll(residuals[..ErrorCount], residual => residual / scale);
    }

    private static Span<double> Forwards(double[] scenarios, int leg) => scenarios.AsSpan(2 * leg * VolLaw.Count, VolLaw.Count);

    private static Span<double> TotalVols(double[] scenarios, int leg) => scenarios.AsSpan((2 * leg + 1) * VolLaw.Count, VolLaw.Count);

    private static double Beyond(double value, double lower, double upper) => value - Math.Clamp(value, lower, upper);

    private void Scenarios(ReadOnlySpan<double> parameters, VolLaw law, double[] destination)
    {
        for (var leg = 0; leg < legs.Length; leg++)
        {
            drifts[leg] = Math.Log(law.Leg(TotalVol(parameters, leg), VolCorrelation(parameters, leg), Forwards(destination, leg), TotalVols(destination, leg)));
        }
    }

    /// <summary>Weak pulls settle what the smiles leave open, and walls keep the parameters in range.</summary>
    private void Penalties(ReadOnlySpan<double> parameters, Span<double> penalties)
    {
        var free = parameters[^legs.Length..];
        var mostCorrelation = Math.Sqrt(MostExplained);
        penalties[0] = prior * (parameters[1] - UsualBend);
        penalties[1] = 2 * prior * (parameters[2] - 1);
        penalties[2] = Beyond(parameters[0], -2.5, 2.5);
        penalties[3] = Beyond(parameters[1], -1, 1.5);
        penalties[4] = Beyond(parameters[2], -3, 3);
        penalties[5] = root is null ? 0 : Beyond(TensorPrimitives.Norm<double>(free), 0, mostCorrelation);
        for (var leg = 0; leg < legs.Length; leg++)
        {
            penalties[6 + 4 * leg] = prior / 10 * VolCorrelation(parameters, leg);
            penalties[7 + 4 * leg] = root is null ? Beyond(free[leg], -mostCorrelation, mostCorrelation) : 0;
            penalties[8 + 4 * leg] = Beyond(parameters[LawSize + leg], 0.5, 3);

            // Without this, a wild vol can settle where one far scenario carries most of a forward.
            penalties[9 + 4 * leg] = 2 * scale * drifts[leg];
        }
    }
}
