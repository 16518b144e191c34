namespace Pricing;

/// <summary>
/// Calls on two lognormal legs of small variance, at about a sixth of the exact price's cost. Of the payoff's three terms, one has
/// a sign of its own. The option is exercised when that term exceeds a geometric mean of the other two (Bjerksund and Stensland,
/// 2014), and the variance that this leaves out is added to the lone term. It is exact when any term is absent.
/// </summary>
internal readonly ref struct NarrowSpread : ITileWork
{
    /// <summary>Stands in for a variance or a sum of zero, so that nothing is divided by it.</summary>
    private const double Tiny = 1e-200;

    private readonly Term lone, first, second;
    private readonly double sign;
    private readonly Span<double> calls;

    private NarrowSpread(Term lone, Term first, Term second, Span<double> calls)
    {
        this.lone = lone;
        this.first = first;
        this.second = second;
        this.calls = calls;
        sign = Math.Sign(lone.Amount);
    }

    /// <summary>Writes the call on the sum of three terms, for each element of their spans.</summary>
    public static void CallInto(Term x, Term y, Term cash, Span<double> calls)
    {
        var work = IsLone(x, y, cash) ? new NarrowSpread(x, y, cash, calls)
            : IsLone(y, x, cash) ? new(y, x, cash, calls)
            : new(cash, x, y, calls);
        if (IsLone(work.lone, work.first, work.second))
        {
            Lanes.Run(work, calls.Length);
            return;
        }

        for (var i = 0; i < calls.Length; i++)
        {
            calls[i] = Math.Max(x.Amount * x.Growths[i] + y.Amount * y.Growths[i] + cash.Amount * cash.Growths[i], 0);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>
    {
        Span<double> loneScores = stackalloc double[Lanes.Tile];
        Span<double> firstScores = stackalloc double[Lanes.Tile];
        Span<double> secondScores = stackalloc double[Lanes.Tile];
        Span<double> sides = stackalloc double[Lanes.Tile];
        for (var i = 0; i < count; i += T.Count)
        {
            T own = lone.Size<T>(start + i), part = first.Size<T>(start + i);
            T others = T.Max(part + second.Size<T>(start + i), Tiny);
            T share = part / others, between = lone.OthersVariances.At<T>(start + i);
            T toFirst = second.OthersVariances.At<T>(start + i), toSecond = first.OthersVariances.At<T>(start + i);
            T bend = share * (1 - share) * between;
            T variance = T.Max(T.Fma(share, toFirst - toSecond, toSecond) - bend, 0) + bend * bend / (between + 2) + Tiny;

            // Only the side that is out of the money is priced, so that nothing cancels.
            T side = T.Select(own > others, -1, 1);
            T perDeviation = side / T.Sqrt(variance);
            T distance = T.Fma(variance, -0.5, Elementary.LogRatio(T.Max(own, Tiny), others));
            T covariance = (toSecond + between - toFirst) * 0.5 - share * between;
            loneScores.Set(i, (distance + variance) * perDeviation);
            firstScores.Set(i, T.Fma(1 - share, covariance, distance) * perDeviation);
            secondScores.Set(i, T.Fma(-share, covariance, distance) * perDeviation);
            sides.Set(i, side);
        }

        ToProbabilities<T>(loneScores[..count]);
        ToProbabilities<T>(firstScores[..count]);
        ToProbabilities<T>(secondScores[..count]);
        for (var i = 0; i < count; i += T.Count)
        {
            T own = lone.Size<T>(start + i), one = first.Size<T>(start + i), other = second.Size<T>(start + i);
            T timeValue = sides.At<T>(i) * (own * loneScores.At<T>(i) - (one * firstScores.At<T>(i) + other * secondScores.At<T>(i)));
            calls.Set(start + i, T.Max(timeValue, 0) + T.Max((own - (one + other)) * sign, 0));
        }
    }

    private static bool IsLone(Term term, Term one, Term other) =>
        term.Amount > 0 ? one.Amount <= 0 && other.Amount <= 0 : term.Amount < 0 && one.Amount >= 0 && other.Amount >= 0;

    [MethodImpl(AggressiveOptimization)]
    private static void ToProbabilities<T>(Span<double> scores)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < scores.Length; i += T.Count)
        {
            scores.Set(i, Gaussian.Cdf(scores.At<T>(i)));
        }
    }

    /// <summary>One of the payoff's three terms.</summary>
    /// <param name="Amount">Its signed size.</param>
    /// <param name="Growths">What that is multiplied by, in each element.</param>
    /// <param name="OthersVariances">The variance of the log of the other two terms' ratio.</param>
    internal readonly record struct Term(double Amount, double[] Growths, double[] OthersVariances)
    {
        [MethodImpl(AggressiveInlining)]
        public T Size<T>(int index)
            where T : unmanaged, ILanes<T> => Growths.At<T>(index) * Math.Abs(Amount);
    }
}
