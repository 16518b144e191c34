namespace Pricing.Methods.SharedVol;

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

    /// <summary>A leg's log-forward in each scenario, and then its total vol in each.</summary>
    private const int LegSize = FitPoints.SlopesPerPoint;

    private readonly double unit = legs.Max(leg => leg.TotalVol * leg.Magnification);
    private readonly double[] scenarios = new double[legs.Length * LegSize];
    private readonly double[] sensitivities = new double[legs.Length * FitPoints.Count * LegSize];
    private readonly double[] bumped = new double[MixtureUnknowns.Size(legs.Length)];

    /// <summary>Each scenario's share of a leg's mean forward, leg by leg.</summary>
    private readonly double[] shares = new double[legs.Length * VolLaw.Count];

    public int Count => PointCount + legs.Length;

    private int PointCount => legs.Length * FitPoints.Count;

    /// <summary>Writes the errors, as shares of the largest total vol, and their slopes in one unknown after another.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Linearise(MixtureUnknowns unknowns, Span<double> errors, Span<double> slopes)
    {
        var law = unknowns.Law();
        for (var leg = 0; leg < legs.Length; leg++)
        {
            var own = ScenariosOf(leg);
            FillScenarios(unknowns, law, leg, own);
            var forwards = SharesOf(leg);
            errors[PointCount + leg] = DriftCost * Math.Log(law.Forwards(own[..VolLaw.Count], forwards));
            legs[leg].Errors(forwards, own[VolLaw.Count..], errors.Slice(leg * FitPoints.Count, FitPoints.Count), SensitivitiesOf(leg));
            VolLaw.Weigh(forwards);
        }

        for (var index = 0; index < bumped.Length; index++)
        {
            FillSlopes(unknowns, law, index, slopes.Slice(index * Count, Count));
        }

        errors.Scale(1 / unit);
    }

    private Span<double> ScenariosOf(int leg) => scenarios.AsSpan(leg * LegSize, LegSize);

    private Span<double> SharesOf(int leg) => shares.AsSpan(leg * VolLaw.Count, VolLaw.Count);

    private Span<double> SensitivitiesOf(int leg) => sensitivities.AsSpan(leg * FitPoints.Count * LegSize, FitPoints.Count * LegSize);

    /// <summary>
    /// Black's deltas and vegas times differences of the scenarios, which are far cheaper than their prices. Differences of logs keep
    /// their digits however short the expiry.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillSlopes(MixtureUnknowns unknowns, VolLaw law, int index, Span<double> slopes)
    {
        var bump = Bump * SizeOf(unknowns, index);
        unknowns.Values.CopyTo(bumped, 0);
        bumped[index] += bump;
        var moved = new MixtureUnknowns(bumped);
        var movedLaw = index < MixtureUnknowns.LawSize ? moved.Law() : law;
        Span<double> change = stackalloc double[LegSize];
        slopes.Clear();
        for (var leg = 0; leg < legs.Length; leg++)
        {
            if (unknowns.Moves(index, leg))
            {
                FillScenarios(moved, movedLaw, leg, change);
                change.AddMultiple(-1, ScenariosOf(leg));

                // The forwards are rescaled to average 1, which takes any drift out of them.
                var drift = Sums.Dot(SharesOf(leg), change);
                change[..VolLaw.Count].Shift(-drift);
                slopes[PointCount + leg] = DriftCost * drift;
                Sums.Dots(SensitivitiesOf(leg), change, slopes.Slice(leg * FitPoints.Count, FitPoints.Count));
            }
        }

        slopes.Scale(1 / (bump * unit));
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

    [MethodImpl(AggressiveOptimization)]
    private void FillScenarios(MixtureUnknowns unknowns, VolLaw law, int leg, Span<double> destination) => law.LegInLogs(
        unknowns.Level(leg) * legs[leg].TotalVol,
        unknowns.VolCorrelation(leg, root),
        destination[..VolLaw.Count],
        destination[VolLaw.Count..]);
}
