using MathNet.Numerics.Statistics;

namespace Pricing;

/// <summary>A call and a put at one strike and expiry, as present values.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ParityPair
{
    /// <summary>Makes a pair.</summary>
    /// <param name="strike">The strike of both.</param>
    /// <param name="call">The call's mid price.</param>
    /// <param name="put">The put's mid price.</param>
    /// <param name="spread">The two gaps from bid to ask, added. Wide pairs count for less.</param>
    public ParityPair(double strike, double call, double put, double spread = 0)
    {
        Strike = Require.Positive(strike);
        Call = Require.NonNegative(call);
        Put = Require.NonNegative(put);
        Spread = Require.NonNegative(spread);
    }

    /// <summary>The strike of both.</summary>
    public double Strike { get; }

    /// <summary>The call's mid price.</summary>
    public double Call { get; }

    /// <summary>The put's mid price.</summary>
    public double Put { get; }

    /// <summary>The two gaps from bid to ask, added.</summary>
    public double Spread { get; }

    internal double Difference => Call - Put;
}

/// <summary>The forward F and discount factor D for which call − put = D·(F − strike).</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PutCallParity
{
    /// <summary>
    /// Pairs further out than this in log-strike are deep in the money on one side: stale, and worth exercising early if American.
    /// </summary>
    private const double Window = 0.2;

    private const int FewestInWindow = 7;
    private const int MostInWindow = 200;

    /// <summary>
    /// Tukey's biweight ignores a residual beyond 4.685 standard deviations; this is that many median absolute residuals.
    /// </summary>
    private const double Cutoff = 4.685 * 1.4826;

    private PutCallParity(double forward, double discountFactor, int pairs, double rmsError)
    {
        Forward = forward;
        DiscountFactor = discountFactor;
        Pairs = pairs;
        RmsError = rmsError;
    }

    /// <summary>The forward.</summary>
    public double Forward { get; }

    /// <summary>The discount factor.</summary>
    public double DiscountFactor { get; }

    /// <summary>How many pairs the fit rests on, after leaving out the far ones and the outliers.</summary>
    public int Pairs { get; }

    /// <summary>The root mean square residual of those pairs, as a price.</summary>
    public double RmsError { get; }

    /// <summary>Fits the pairs near the money. A minority of wrong prices, however wrong, does not move the result.</summary>
    /// <param name="pairs">The pairs, one for each strike.</param>
    /// <param name="discountFactor">The discount factor, if it is known. One pair is then enough; otherwise three are needed.</param>
    /// <exception cref="ArgumentException">There are too few pairs, or they imply no positive forward and discount factor.</exception>
    public static PutCallParity Fit(IEnumerable<ParityPair> pairs, double? discountFactor = null)
    {
        ParityPair[] all = [.. pairs];
        int fewest = discountFactor is null ? 3 : 1;
        int strikes = all.DistinctBy(pair => pair.Strike).Count();
        if (strikes < fewest)
        {
            throw Require.Broken("the number of strikes with both a call and a put", strikes, $"must be at least {fewest}");
        }

        var near = NearTheMoney(all);
        double discount = discountFactor is { } given ? Require.Positive(given, nameof(discountFactor)) : -RepeatedMedianSlope(near);
        double level = near.Select(pair => pair.Difference + discount * pair.Strike).Median();

        double typicalSpread = near.Select(pair => pair.Spread).Median();
        double[] doubts = [.. near.Select(pair => typicalSpread > 0 ? Math.Max(1, pair.Spread / typicalSpread) : 1)];
        double[] Residuals() => [.. near.Select(pair => pair.Difference + discount * pair.Strike - level)];

        // Prices on a tick grid often agree exactly, so the cutoff needs a floor.
        double cutoff = Math.Max(
            Cutoff * Residuals().Zip(doubts, (residual, doubt) => Math.Abs(residual) / doubt).Median(),
            typicalSpread / 4 + 1e-9 * Math.Abs(level));
        double[] weights = [];
        for (int round = 0; round < 10; round++)
        {
            weights = [.. Residuals().Zip(doubts, (residual, doubt) => Biweight(residual / (doubt * cutoff)) / (doubt * doubt))];
            double meanStrike = WeightedMean(near, weights, pair => pair.Strike);
            double variance = WeightedMean(near, weights, pair => Math.Pow(pair.Strike - meanStrike, 2));
            if (discountFactor is null && variance > 0)
            {
                discount = -WeightedMean(near, weights, pair => (pair.Strike - meanStrike) * pair.Difference) / variance;
            }

            level = WeightedMean(near, weights, pair => pair.Difference) + discount * meanStrike;
        }

        double[] kept = [.. Residuals().Where((_, i) => weights[i] > 0)];
        Require.Positive(discount, "the discount factor from put-call parity");
        return new(Require.Positive(level / discount, "the forward from put-call parity"), discount, kept.Length, kept.RootMeanSquare());
    }

    private static ParityPair[] NearTheMoney(ParityPair[] pairs)
    {
        double rough = pairs.Select(pair => pair.Difference + pair.Strike).Median();
        var nearestFirst = pairs.DistinctBy(pair => pair.Strike).OrderBy(pair => Math.Abs(pair.Strike - rough));
        return
        [
            .. nearestFirst.TakeWhile((pair, i) => i < FewestInWindow || Math.Abs(Math.Log(pair.Strike / rough)) <= Window)
            .Take(MostInWindow)
        ];
    }

    /// <summary>Siegel's estimator, which holds until half the points are wrong.</summary>
    private static double RepeatedMedianSlope(ParityPair[] pairs) =>
        pairs.Select(
            from =>
                pairs.Where(to => to.Strike != from.Strike)
                    .Select(to => (to.Difference - from.Difference) / (to.Strike - from.Strike))
                    .Median()).Median();

    private static double Biweight(double share) => Math.Abs(share) < 1 ? Math.Pow(1 - share * share, 2) : 0;

    private static double WeightedMean(ParityPair[] pairs, double[] weights, Func<ParityPair, double> value) =>
        pairs.Zip(weights, (pair, weight) => weight * value(pair)).Sum() / weights.Sum();
}
