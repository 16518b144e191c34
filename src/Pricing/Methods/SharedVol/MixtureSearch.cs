namespace Pricing.Methods.SharedVol;

/// <summary>Where a <see cref="MixtureSearch"/> ended.</summary>
/// <param name="Unknowns">The fit.</param>
/// <param name="HasConverged">Whether its last step was small.</param>
/// <param name="Shortcut">How far the unknowns moved once the noise was measured. It is empty unless they then settled.</param>
internal sealed record MixtureFound(MixtureUnknowns Unknowns, bool HasConverged, double[] Shortcut);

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

    /// <summary>
    /// After a shortcut, what is left of the way has opposite signs for a bump up and a bump down, and does not cancel in their difference.
    /// </summary>
    private const double SettledAfterShortcut = Settled / 5;

    /// <summary>A last step that moves them by more than this share leaves the fit unconverged.</summary>
    private const double Unsettled = 1e-5;

    /// <param name="misfit">What to minimise.</param>
    /// <param name="legs">How many it has.</param>
    /// <param name="mostSteps">When to give up.</param>
    /// <param name="shortcut">That of a search a bump away, or empty. This one then settles at the same place in fewer steps.</param>
    public static MixtureFound Run(MixtureMisfit misfit, int legs, int mostSteps, ReadOnlySpan<double> shortcut)
    {
        var unknowns = new MixtureUnknowns(new double[MixtureUnknowns.Size(legs)]);
        unknowns.Values[MixtureUnknowns.VolOfVolSquaredIndex] = Start;
        var fit = new LinearisedFit(misfit, unknowns);
        Span<double> step = stackalloc double[unknowns.Values.Length];
        Span<double> lastStep = stackalloc double[step.Length];
        double[] measured = [];
        var settled = shortcut.IsEmpty ? Settled : SettledAfterShortcut;
        var noise = 0.0;
        var relaxation = 1.0;
        var effect = double.PositiveInfinity;
        for (var taken = 0; taken < mostSteps && effect > settled; taken++)
        {
            if (taken == MeasuringSteps)
            {
                measured = [.. unknowns.Values];
                MoveIfValid(unknowns, shortcut);
            }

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

        return new(unknowns, HasConverged: effect <= Unsettled, effect <= Settled ? Between(measured, unknowns.Values) : []);
    }

    private static double[] Between(double[] from, double[] to)
    {
        var move = to[..from.Length];
        move.AddMultiple(-1, from);
        return move;
    }

    /// <summary>Where a smile is nearly flat, even a bump changes the unknowns by more than their own size.</summary>
    private static void MoveIfValid(MixtureUnknowns unknowns, ReadOnlySpan<double> move)
    {
        var moved = new MixtureUnknowns([.. unknowns.Values]);
        moved.Values.AddMultiple(1, move);
        if (moved.IsValid)
        {
            moved.Values.CopyTo(unknowns.Values);
        }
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
