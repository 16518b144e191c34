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
            var centre = expansion.centre;
            var legs = centre.Legs;
            Span<T> terms = stackalloc T[legs];
            Span<T> moves = stackalloc T[legs];
            ReadOnlySpan<double> gradients = expansion.gradients, hessians = expansion.hessians;
            for (var k = start; k < start + count; k += T.Count)
            {
                T change = 0;
                for (var i = 0; i < legs; i++)
                {
                    terms[i] = centre.Amount<T>(i, k);
                    moves[i] = near.Amount<T>(i, k) - terms[i];
                    change += gradients.At<T>(i * Count + k) * moves[i];
                    for (var j = 0; j <= i; j++)
                    {
                        var widening = near.Covariance<T>(i * legs + j, k) - centre.Covariance<T>(i * legs + j, k);
                        var gamma = hessians.At<T>((i * legs + j) * Count + k) * (i == j ? 0.5 : 1);
                        change += gamma * (moves[i] * moves[j] + terms[i] * terms[j] * widening);
                    }
                }

                changes.Set(k, change);
            }
        }
    }
}
