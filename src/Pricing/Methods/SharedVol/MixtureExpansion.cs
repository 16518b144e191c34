namespace Pricing.Methods.SharedVol;

/// <summary>
/// The price of nearby mixtures from one's analytic derivatives: exact to second order in the amounts, and to first in the covariances,
/// in which each derivative is half a gamma.
/// </summary>
internal sealed class MixtureExpansion
{
    private const int Count = VolLaw.Count;

    private readonly Mixture centre;

    /// <summary>By leg, or by pair of legs, and then by scenario. Each is times its scenario's probability.</summary>
    private readonly double[] gradients, hessians;

    public MixtureExpansion(Mixture centre)
    {
        this.centre = centre;
        gradients = new double[centre.Legs * Count];
        hessians = new double[centre.Legs * centre.Legs * Count];
        Price = centre.PriceWithDerivatives(gradients, hessians);
        VolLaw.Weigh(gradients);
        VolLaw.Weigh(hessians);
    }

    /// <summary>The centre's.</summary>
    public double Price { get; }

    public double PriceOf(Mixture near) => Price + (Lanes.UseWide ? ChangeTo<WideLanes>(near) : ChangeTo<VectorLanes>(near));

    [MethodImpl(AggressiveOptimization)]
    private double ChangeTo<T>(Mixture near)
        where T : unmanaged, ILanes<T>
    {
        var legs = near.Legs;
        Span<double> moves = stackalloc double[legs * Count];
        var change = 0.0;
        for (var i = 0; i < legs; i++)
        {
            change += FirstOrder<T>(near, i, moves.Slice(i * Count, Count));
            for (var j = 0; j <= i; j++)
            {
                var share = i == j ? 0.5 : 1;
                change += share * (SecondOrder<T>(i, j, moves) + (near.SharesFitWith(centre) ? 0 : Widening<T>(near, i, j)));
            }
        }

        return change;
    }

    /// <summary>What comes through one leg's delta. It writes how far that leg's amount moves in each scenario.</summary>
    [MethodImpl(AggressiveInlining)]
    private double FirstOrder<T>(Mixture near, int leg, Span<double> moves)
        where T : unmanaged, ILanes<T>
    {
        ByScenario before = centre.Amount(leg), after = near.Amount(leg);
        ReadOnlySpan<double> deltas = gradients.AsSpan(leg * Count, Count);
        var sum = default(FourSums<T>);
        for (var k = 0; k < Count; k += T.Count)
        {
            T move = after.At<T>(k) - before.At<T>(k);
            moves.Set(k, move);
            sum.Add(Count - k, deltas.At<T>(k) * move);
        }

        return sum.Total();
    }

    /// <summary>What the moves of two legs' amounts bring through their gamma.</summary>
    [MethodImpl(AggressiveInlining)]
    private double SecondOrder<T>(int i, int j, ReadOnlySpan<double> moves)
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<double> gammas = GammasOf(i, j), first = moves[(i * Count)..], second = moves[(j * Count)..];
        var sum = default(FourSums<T>);
        for (var k = 0; k < Count; k += T.Count)
        {
            sum.Add(Count - k, gammas.At<T>(k) * first.At<T>(k) * second.At<T>(k));
        }

        return sum.Total();
    }

    /// <summary>What the change in their covariance brings through it.</summary>
    [MethodImpl(AggressiveInlining)]
    private double Widening<T>(Mixture near, int i, int j)
        where T : unmanaged, ILanes<T>
    {
        var gammas = GammasOf(i, j);
        ByScenario first = centre.Amount(i), second = centre.Amount(j);
        ByScenario before = centre.Covariance(i * centre.Legs + j), after = near.Covariance(i * centre.Legs + j);
        var sum = default(FourSums<T>);
        for (var k = 0; k < Count; k += T.Count)
        {
            sum.Add(Count - k, gammas.At<T>(k) * first.At<T>(k) * second.At<T>(k) * (after.At<T>(k) - before.At<T>(k)));
        }

        return sum.Total();
    }

    [MethodImpl(AggressiveInlining)]
    private ReadOnlySpan<double> GammasOf(int i, int j) => hessians.AsSpan((i * centre.Legs + j) * Count, Count);
}
