using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// How far a mixture is from some smiles, and how that changes with its unknowns. Each leg has an error in total vol for each of
/// its points, and one for the drift of its forward. Errors count in absolute vol, so a nearly riskless leg has no say in the law.
/// </summary>
/// <param name="legs">The points to fit.</param>
/// <param name="root">The Cholesky factor of the legs' correlations.</param>
internal sealed class MixtureMisfit(FitPoints[] legs, double[] root)
{
    /// <summary>Relative to each unknown's own size. It leaves rounding errors of 1e-10 in the slopes.</summary>
    private const double Bump = 1e-6;

    /// <summary>Without a cost on drift, a wild vol can settle where one far scenario carries most of a forward.</summary>
    private const double DriftCost = 2;

    /// <summary>A leg's forward in each scenario, and then its total vol in each.</summary>
    private const int LegSize = 2 * VolLaw.Count;

    private readonly double unit = legs.Max(leg => leg.TotalVol);
    private readonly double[] scenarios = new double[legs.Length * LegSize];
    private readonly double[] moves = new double[legs.Length * LegSize];
    private readonly double[] sensitivities = new double[legs.Length * FitPoints.Count * LegSize];
    private readonly double[] bumped = new double[MixtureUnknowns.Size(legs.Length)];

    public int Count => PointCount + legs.Length;

    private int PointCount => legs.Length * FitPoints.Count;

    /// <summary>Writes the errors, as shares of the largest total vol, and their slopes in one unknown after another.</summary>
    public void Linearise(MixtureUnknowns unknowns, Span<double> errors, Span<double> slopes)
    {
        var law = unknowns.Law();
        for (var leg = 0; leg < legs.Length; leg++)
        {
            errors[PointCount + leg] = FillScenarios(unknowns, law, leg, scenarios);
            var first = leg * FitPoints.Count;
            var legErrors = errors.Slice(first, FitPoints.Count);
            legs[leg].Errors(Forwards(scenarios, leg), TotalVols(scenarios, leg), legErrors, sensitivities.AsSpan(first * LegSize));
        }

        for (var index = 0; index < bumped.Length; index++)
        {
            FillSlopes(unknowns, law, index, errors[PointCount..], slopes.Slice(index * Count, Count));
        }

        TensorPrimitives.Divide(errors, unit, errors);
    }

    private static Span<double> Forwards(double[] scenarios, int leg) => scenarios.AsSpan(leg * LegSize, VolLaw.Count);

    private static Span<double> TotalVols(double[] scenarios, int leg) => scenarios.AsSpan(leg * LegSize + VolLaw.Count, VolLaw.Count);

    /// <summary>Black's deltas and vegas times differences of the scenarios, which are far cheaper than their prices.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillSlopes(MixtureUnknowns unknowns, VolLaw law, int index, ReadOnlySpan<double> drifts, Span<double> slopes)
    {
        var bump = Bump * SizeOf(unknowns, index);
        unknowns.Values.CopyTo(bumped, 0);
        bumped[index] += bump;
        var moved = new MixtureUnknowns(bumped);
        var movedLaw = index < MixtureUnknowns.LawSize ? moved.Law() : law;
        slopes.Clear();
        for (var leg = 0; leg < legs.Length; leg++)
        {
            if (unknowns.Moves(index, leg))
            {
                slopes[PointCount + leg] = FillScenarios(moved, movedLaw, leg, moves) - drifts[leg];
                var change = moves.AsSpan(leg * LegSize, LegSize);
                TensorPrimitives.Subtract(change, scenarios.AsSpan(leg * LegSize, LegSize), change);
                var first = leg * FitPoints.Count;
                Sums.Dots(sensitivities.AsSpan(first * LegSize), change, slopes.Slice(first, FitPoints.Count));
            }
        }

        TensorPrimitives.Divide(slopes, bump * unit, slopes);
    }

    private double SizeOf(MixtureUnknowns unknowns, int index)
    {
        var volOfVolSquared = unknowns.Values[MixtureUnknowns.VolOfVolSquaredIndex];
        if (index == MixtureUnknowns.VolOfVolSquaredIndex)
        {
            return volOfVolSquared;
        }

        return index < MixtureUnknowns.LawSize + legs.Length ? 1 : Math.Sqrt(volOfVolSquared);
    }

    /// <summary>Writes one leg's scenarios, and returns the error for its drift.</summary>
    private double FillScenarios(MixtureUnknowns unknowns, VolLaw law, int leg, double[] destination)
    {
        var totalVol = unknowns.Level(leg) * legs[leg].TotalVol;
        var mean = law.Leg(totalVol, unknowns.VolCorrelation(leg, root), Forwards(destination, leg), TotalVols(destination, leg));
        return DriftCost * Math.Log(mean);
    }
}
