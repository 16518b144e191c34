namespace Pricing;

/// <summary>
/// Gauss–Newton steps toward the mixture that fits some smiles. No step is accepted or rejected, and each is a continuous function
/// of the smiles and correlations. So is the result, whether or not it has converged.
/// </summary>
internal static class MixtureSearch
{
    /// <summary>Ten steps are usual.</summary>
    public const int MostSteps = 24;

    /// <summary>ν², for a middling smile. The first step takes it near its end from any such start.</summary>
    private const double Start = 0.3;

    /// <summary>The noise is measured on this many steps and then held, so that the rest seek one fixed minimum.</summary>
    private const int MeasuringSteps = 4;

    /// <summary>While the noise is measured, the pull is this share of what the present errors would call for.</summary>
    private const double MeasuringPull = 0.2;

    private const double MeasuringDamping = 0.01;

    /// <summary>As a share of the vol. The law's own grid errs by about this much.</summary>
    private const double LeastNoise = 2e-5;

    /// <summary>A step that moves the fitted vols by less than this share ends the search. Refits can then be differenced.</summary>
    private const double Settled = 1e-9;

    /// <summary>A last step that moves them by more than this share leaves the fit unconverged.</summary>
    private const double Unsettled = 1e-5;

    public static (MixtureUnknowns Unknowns, bool HasConverged) Run(MixtureMisfit misfit, int legs, int mostSteps)
    {
        var unknowns = new MixtureUnknowns(new double[MixtureUnknowns.Size(legs)]);
        unknowns.Values[MixtureUnknowns.VolOfVolSquaredIndex] = Start;
        var fit = new LinearisedFit(misfit, unknowns);
        Span<double> step = stackalloc double[unknowns.Values.Length];
        Span<double> lastStep = stackalloc double[step.Length];
        var noise = 0.0;
        var relaxation = 1.0;
        var effect = double.PositiveInfinity;
        for (var taken = 0; taken < mostSteps && effect > Settled; taken++)
        {
            fit.Update();
            if (taken < MeasuringSteps)
            {
                noise = MeasureNoise(fit, step);
            }

            fit.Solve(noise, damping: fit.MeanSquare, step);
            if (taken >= MeasuringSteps)
            {
                relaxation = Relax(relaxation, step, lastStep);
            }

            // The unknowns are of unit size, and the errors are not linear over a longer step.
            unknowns.Values.AsSpan().AddMultiple(relaxation / Math.Sqrt(1 + Sums.OfSquares(step)), step);
            effect = Math.Sqrt(fit.Effect(step));
            step.CopyTo(lastStep);
        }

        return (unknowns, effect <= Unsettled);
    }

    /// <summary>What a loosely held fit would leave of the errors.</summary>
    private static double MeasureNoise(LinearisedFit fit, Span<double> scratch)
    {
        fit.Solve(MeasuringPull * double.Hypot(Math.Sqrt(fit.MeanSquare), LeastNoise), MeasuringDamping * fit.MeanSquare, scratch);
        return double.Hypot(Math.Sqrt(fit.MeanSquareAfter(scratch)), LeastNoise);
    }

    /// <summary>Aitken's rule: steps that turn back on each other are cut to the share that ends between them.</summary>
    private static double Relax(double relaxation, ReadOnlySpan<double> step, ReadOnlySpan<double> lastStep)
    {
        const double MostGrowth = 2;
        var repeat = Sums.Dot(step, lastStep) / Sums.OfSquares(lastStep);
        return Math.Min(relaxation / Math.Max(1 - repeat, 1 / MostGrowth), 1);
    }
}
