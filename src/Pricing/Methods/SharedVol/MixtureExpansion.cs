namespace Pricing;

/// <summary>
/// The price of nearby mixtures from one's analytic derivatives: exact to second order in the amounts, and to first in the covariances,
/// in which each derivative is half a gamma.
/// </summary>
internal sealed class MixtureExpansion
{
    private const int Count = VolLaw.Count;

    private readonly Mixture centre;

    /// <summary>By leg, or by pair of legs, and then by scenario.</summary>
    private readonly double[] gradients, hessians;

    public MixtureExpansion(Mixture centre)
    {
        this.centre = centre;
        gradients = new double[centre.Legs * Count];
        hessians = new double[centre.Legs * centre.Legs * Count];
        Price = centre.PriceWithDerivatives(gradients, hessians);
    }

    /// <summary>The centre's.</summary>
    public double Price { get; }

    [MethodImpl(AggressiveOptimization)]
    public double PriceOf(Mixture near)
    {
        Span<double> changes = stackalloc double[Count];
        Lanes.Run(new Changes(this, near, changes), Count);
        return Price + Sums.Dot(changes, VolLaw.Weights);
    }

    private readonly ref struct Changes(MixtureExpansion expansion, Mixture near, Span<double> changes) : ITileWork
    {
        private readonly Span<double> changes = changes;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            var legs = near.Legs;
            Span<double> moves = stackalloc double[legs * Count];
            changes.Slice(start, count).Clear();
            for (var i = 0; i < legs; i++)
            {
                ByScenario before = expansion.centre.Amount(i), after = near.Amount(i);
                ReadOnlySpan<double> gradient = expansion.gradients.AsSpan(i * Count);
                for (var k = start; k < start + count; k += T.Count)
                {
                    T move = after.At<T>(k) - before.At<T>(k);
                    moves.Set(i * Count + k, move);
                    changes.Set(k, changes.At<T>(k) + gradient.At<T>(k) * move);
                }

                for (var j = 0; j <= i; j++)
                {
                    AddSecondOrder<T>(i, j, moves, start, start + count);
                }
            }
        }

        /// <summary>Adds what comes through the gamma in two legs' amounts.</summary>
        [MethodImpl(AggressiveOptimization)]
        private void AddSecondOrder<T>(int i, int j, scoped ReadOnlySpan<double> moves, int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var entry = i * near.Legs + j;
            ByScenario first = expansion.centre.Amount(i), second = expansion.centre.Amount(j);
            ByScenario before = expansion.centre.Covariance(entry), after = near.Covariance(entry);
            ReadOnlySpan<double> gammas = expansion.hessians.AsSpan(entry * Count);
            var share = i == j ? 0.5 : 1;
            for (var k = start; k < end; k += T.Count)
            {
                T moved = moves.At<T>(i * Count + k) * moves.At<T>(j * Count + k);
                T widened = first.At<T>(k) * second.At<T>(k) * (after.At<T>(k) - before.At<T>(k));
                changes.Set(k, changes.At<T>(k) + gammas.At<T>(k) * share * (moved + widened));
            }
        }
    }
}
