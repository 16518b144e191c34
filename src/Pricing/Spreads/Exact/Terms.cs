namespace Pricing;

/// <summary>
/// The payoff (Σ amount·X)⁺, where each X is lognormal with mean 1 and the strike is a term like any other. The price is
/// the same under any numeraire, so it depends only on the variances of the terms' log-ratios. These are the squared
/// distances between the terms, seen as points in the space of the Gaussian factors.
/// </summary>
internal readonly ref struct Terms(ReadOnlySpan<double> amounts, ReadOnlySpan<double> ratioVariances)
{
    private readonly ReadOnlySpan<double> ratioVariances = ratioVariances;

    public ReadOnlySpan<double> Amounts { get; } = amounts;

    public int Count => Amounts.Length;

    public double RatioVariance(int i, int j) => ratioVariances[i * Count + j];

    /// <summary>The covariance of the logs of terms i and j, each divided by the term <paramref name="numeraire"/>.</summary>
    public double Covariance(int i, int j, int numeraire) =>
        (RatioVariance(i, numeraire) + RatioVariance(j, numeraire) - RatioVariance(i, j)) / 2;

    /// <summary>The sum of the amounts' sizes, against which errors are judged.</summary>
    public double Scale()
    {
        var scale = 0.0;
        foreach (var amount in Amounts)
        {
            scale += Math.Abs(amount);
        }

        return scale;
    }
}
