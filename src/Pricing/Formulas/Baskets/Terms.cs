namespace Pricing.Formulas.Baskets;

/// <summary>
/// The payoff (Σ amount·X)⁺, where each X is lognormal with mean 1 and the strike is a term like any other. The price is
/// the same under any numeraire, so it depends only on the variances of the terms' log-ratios. These are the squared
/// distances between the terms, seen as points in the space of the Gaussian factors.
/// </summary>
internal readonly ref struct Terms
{
    private readonly double longs, shorts, perLong, perShort;

    public Terms(ReadOnlySpan<double> amounts, ReadOnlySpan<double> ratioVariances)
    {
        Amounts = amounts;
        RatioVariances = ratioVariances;
        foreach (var amount in amounts)
        {
            (longs, shorts) = amount > 0 ? (longs + amount, shorts) : (longs, shorts - amount);
        }

        (perLong, perShort) = (1 / longs, 1 / shorts);
    }

    public ReadOnlySpan<double> Amounts { get; }

    /// <summary>Row-major.</summary>
    public ReadOnlySpan<double> RatioVariances { get; }

    public int Count => Amounts.Length;

    public double Forward => longs - shorts;

    /// <summary>The sum of the amounts' sizes, against which errors are judged.</summary>
    public double Scale => longs + shorts;

    public bool IsCertain => CallForm.IsCertain(Amounts, strike: 0);

    [MethodImpl(AggressiveInlining)]
    public double RatioVariance(int i, int j) => RatioVariances[i * Count + j];

    /// <summary>The covariance of the logs of terms i and j, each divided by the term <paramref name="numeraire"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Covariance(int i, int j, int numeraire) =>
        (RatioVariance(i, numeraire) + RatioVariance(j, numeraire) - RatioVariance(i, j)) / 2;

    /// <summary>The term's signed share of its own side of the payoff.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Share(int i) => Amounts[i] * (Amounts[i] > 0 ? perLong : perShort);

    /// <summary>The variance of the log of the long side over the short side, to first order.</summary>
    public double SpreadVariance()
    {
        var variance = 0.0;
        for (var i = 0; i < Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                variance -= Share(i) * Share(j) * RatioVariance(i, j);
            }
        }

        return Math.Max(variance, 0);
    }

    /// <summary>Whether the payoff keeps its sign when every term moves against it by this many deviations.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool IsDecided(double deviations)
    {
        var sign = Math.Sign(Forward);
        var largest = 0;
        for (var i = 1; i < Count; i++)
        {
            largest = sign * Amounts[i] > sign * Amounts[largest] ? i : largest;
        }

        // Each move only takes from what is left, so most payoffs are in doubt after the first.
        var worst = Math.Abs(Forward);
        for (var i = 0; i < Count && worst > 0; i++)
        {
            var move = deviations * Math.Sqrt(RatioVariance(i, largest)) + RatioVariance(i, largest) / 2;
            worst += move > 0 ? sign * Amounts[i] * (Math.Exp(sign * Amounts[i] > 0 ? -move : move) - 1) : 0;
        }

        return worst > 0;
    }
}
