using static Pricing.Methods.SharedVol.MixtureUnknowns;

namespace Pricing.Methods.SharedVol;

/// <summary>
/// A shared-vol fit with its errors taken as linear in its unknowns. It minimises the squared errors, plus a pull toward the usual
/// law, less the log of the variance that the vol leaves to the legs. That is convex, so its minimum is unique and moves smoothly.
/// </summary>
internal sealed class LinearisedFit(MixtureMisfit misfit, MixtureUnknowns unknowns)
{
    /// <summary>
    /// The most of any portfolio's variance that the vol's driver may explain. What is left must blur the gaps between the law's
    /// shocks, or a spread's gamma would be a row of spikes.
    /// </summary>
    private const double MostExplained = 0.93;

    // A change of 1 in an unknown costs as much as an error of this many times the noise. They were chosen on simulated models and
    // random smiles: stronger pulls lose accuracy on the first, and weaker ones leave some fits to the second slow to settle.
    private const double VolOfVolPull = 2;
    private const double BendPull = 6;
    private const double ScatterPull = 12;

    /// <summary>The barrier's weight, in squares of the noise.</summary>
    private const double Barrier = 6;

    /// <summary>Settles an unknown that no error depends on, such as a nearly riskless leg's.</summary>
    private const double LeastDamping = 1e-14;

    private const double MultiplierTolerance = 1e-10;
    private const int MostMultiplierRounds = 200;

    private readonly int size = unknowns.Values.Length;
    private readonly double[] errors = new double[misfit.Count];
    private readonly double[] slopes = new double[misfit.Count * unknowns.Values.Length];
    private readonly double[] gram = new double[unknowns.Values.Length * unknowns.Values.Length];
    private readonly double[] gradient = new double[unknowns.Values.Length];

    /// <summary>The barrier's force. The last one found starts the next search.</summary>
    private double multiplier;

    public double MeanSquare { get; private set; }

    private int FirstLoading => size - unknowns.Legs;

    /// <summary>Linearises the errors where the unknowns now stand.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Update()
    {
        misfit.Linearise(unknowns, errors, slopes);
        MeanSquare = Sums.OfSquares(errors) / errors.Length;
        for (var i = 0; i < size; i++)
        {
            gradient[i] = Sums.Dot(SlopesIn(i), errors);
            for (var j = 0; j <= i; j++)
            {
                gram[i * size + j] = gram[j * size + i] = Sums.Dot(SlopesIn(i), SlopesIn(j));
            }
        }
    }

    /// <summary>The mean square of the change that a step makes to the errors.</summary>
    public double Effect(ReadOnlySpan<double> step)
    {
        var sum = 0.0;
        for (var i = 0; i < size; i++)
        {
            sum += step[i] * Sums.Dot(gram.AsSpan(i * size, size), step);
        }

        return Math.Max(sum, 0) / errors.Length;
    }

    public double MeanSquareAfter(ReadOnlySpan<double> step) =>
        Math.Max(MeanSquare + 2 * Sums.Dot(gradient, step) / errors.Length + Effect(step), 0);

    /// <summary>Writes the step to the minimum.</summary>
    /// <param name="noise">The size of the errors that no mixture removes. The pull and the barrier grow with it.</param>
    /// <param name="damping">The cost of the step's own squared length.</param>
    /// <param name="step">Receives the step.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(double noise, double damping, Span<double> step)
    {
        Span<double> factor = stackalloc double[size * size];
        for (var round = 0; round < MostMultiplierRounds; round++)
        {
            SolveAtMultiplier(noise, damping, factor, step);
            var previous = multiplier;
            multiplier = NextMultiplier(Barrier * noise * noise, factor, step);
            if (Math.Abs(multiplier - previous) <= MultiplierTolerance * multiplier)
            {
                return;
            }
        }
    }

    private ReadOnlySpan<double> SlopesIn(int unknown) => slopes.AsSpan(unknown * errors.Length, errors.Length);

    [MethodImpl(AggressiveOptimization)]
    private void SolveAtMultiplier(double noise, double damping, Span<double> factor, Span<double> step)
    {
        gram.CopyTo(factor);
        for (var i = 0; i < size; i++)
        {
            var pull = noise * i switch
            {
                VolOfVolSquaredIndex => VolOfVolPull,
                BendIndex => BendPull,
                ScatterIndex => ScatterPull,
                _ => 0,
            };
            var stiffness = i >= FirstLoading ? 2 * multiplier : pull * pull;
            factor[i * size + i] += stiffness + damping + LeastDamping;
            step[i] = -gradient[i] - stiffness * unknowns.Values[i];
        }

        step[VolOfVolSquaredIndex] += MostExplained * multiplier;
        SemidefiniteCholesky.FactorInPlace(size, factor);
        SemidefiniteCholesky.Solve(factor, step);
    }

    /// <summary>
    /// At the minimum, the multiplier times the room, MostExplained·ν² − |p|², is the barrier's weight. The room rises with the
    /// multiplier and is concave in it, so following its tangent converges from any start.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private double NextMultiplier(double weight, ReadOnlySpan<double> factor, ReadOnlySpan<double> step)
    {
        Span<double> normal = stackalloc double[size];
        normal.Clear();
        normal[VolOfVolSquaredIndex] = MostExplained;
        var room = MostExplained * (unknowns.Values[VolOfVolSquaredIndex] + step[VolOfVolSquaredIndex]);
        for (var i = FirstLoading; i < size; i++)
        {
            var loading = unknowns.Values[i] + step[i];
            room -= loading * loading;
            normal[i] = -2 * loading;
        }

        Span<double> response = stackalloc double[size];
        normal.CopyTo(response);
        SemidefiniteCholesky.Solve(factor, response);
        var slope = Sums.Dot(response, normal);

        // The positive root of m·(intercept + slope·m) = weight, in the form that does not cancel.
        var intercept = room - slope * multiplier;
        var radical = Math.Sqrt(intercept * intercept + 4 * slope * weight);
        return intercept > 0 ? 2 * weight / (intercept + radical) : (radical - intercept) / (2 * slope);
    }
}
