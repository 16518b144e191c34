namespace Pricing.Formulas;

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

    /// <summary>
    /// Writes the call on the sum of three terms, for each element of their spans. If the terms have room for its slopes, it writes
    /// those too, and then the option's exercise must be uncertain.
    /// </summary>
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
        var ofLone = new Exercise(stackalloc double[Exercise.Room]);
        var ofFirst = new Exercise(stackalloc double[Exercise.Room]);
        var ofSecond = new Exercise(stackalloc double[Exercise.Room]);

        // One over the deviation. It is negative where the lone term is the larger, since only the side that is out of the money is
        // priced, so that nothing cancels.
        Span<double> perDeviations = stackalloc double[Lanes.Tile];
        Span<double> sides = stackalloc double[Lanes.Tile];
        for (var i = 0; i < count; i += T.Count)
        {
            var at = new Boundary<T>(this, start + i);
            T perDeviation = T.Select(at.Own > at.Others, -1, 1) / T.Sqrt(at.Variance);
            T distance = T.Fma(at.Variance, -0.5, Elementary.LogRatio(T.Max(at.Own, Tiny), at.Others));
            ofLone.Scores.Set(i, (distance + at.Variance) * perDeviation);
            ofFirst.Scores.Set(i, T.Fma(1 - at.Share, at.Covariance, distance) * perDeviation);
            ofSecond.Scores.Set(i, T.Fma(-at.Share, at.Covariance, distance) * perDeviation);
            perDeviations.Set(i, perDeviation);
        }

        ofLone.Find<T>(count);
        ofFirst.Find<T>(count);
        ofSecond.Find<T>(count);
        for (var i = 0; i < count; i += T.Count)
        {
            T own = lone.Size<T>(start + i), one = first.Size<T>(start + i), other = second.Size<T>(start + i);
            T gain = own * ofLone.Chances.At<T>(i) - (one * ofFirst.Chances.At<T>(i) + other * ofSecond.Chances.At<T>(i));
            T timeValue = T.Select(own > one + other, -gain, gain);
            calls.Set(start + i, T.Max(timeValue, 0) + T.Max((own - (one + other)) * sign, 0));

            // Far from the money the formula can fall below zero. Nothing then moves the time value.
            sides.Set(i, T.Select(timeValue < 0, 0, T.Select(own > one + other, -1, 1)));
        }

        if (!lone.PerGrowth.IsEmpty)
        {
            WriteSlopes<T>(start, perDeviations[..count], sides, ofLone, ofFirst, ofSecond);
        }
    }

    private static bool IsLone(Term term, Term one, Term other) =>
        term.Amount > 0 ? one.Amount <= 0 && other.Amount <= 0 : term.Amount < 0 && one.Amount >= 0 && other.Amount >= 0;

    /// <summary>The chain rule, backward through <see cref="Run"/>. Each "per" is the call's derivative in what it names.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void WriteSlopes<T>(
        int start, ReadOnlySpan<double> perDeviations, ReadOnlySpan<double> sides, Exercise ofLone, Exercise ofFirst, Exercise ofSecond)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < perDeviations.Length; i += T.Count)
        {
            var at = new Boundary<T>(this, start + i);
            T perDeviation = perDeviations.At<T>(i), side = sides.At<T>(i), rest = 1 - at.Share;
            T loneFlow = at.Own * ofLone.Densities.At<T>(i) * perDeviation * side;
            T firstFlow = first.Size<T>(start + i) * ofFirst.Densities.At<T>(i) * perDeviation * side;
            T secondFlow = second.Size<T>(start + i) * ofSecond.Densities.At<T>(i) * perDeviation * side;
            T scored = loneFlow * ofLone.Scores.At<T>(i) - firstFlow * ofFirst.Scores.At<T>(i) - secondFlow * ofSecond.Scores.At<T>(i);

            T perDistance = loneFlow - firstFlow - secondFlow;
            T perVariance = (loneFlow + firstFlow + secondFlow - scored * perDeviation) * 0.5;
            T perCovariance = secondFlow * at.Share - firstFlow * rest;
            T perBend = perVariance * (at.Kept * 2 - 1);
            T perShare = at.Covariance * (firstFlow + secondFlow) + perVariance * (at.ToFirst - at.ToSecond)
                + (perBend * (rest - at.Share) - perCovariance) * at.Between;

            T inTheMoney = T.Select(perDeviation * sign < 0, sign, 0);
            T perOthers = 1 / at.Others;
            lone.SetSlopes(
                start + i,
                perSize: side * ofLone.Chances.At<T>(i) + inTheMoney + perDistance / T.Max(at.Own, Tiny),
                perBend * at.Share * rest - perVariance * at.Kept * at.Kept + perCovariance * (0.5 - at.Share));
            first.SetSlopes(
                start + i,
                perSize: (perShare * rest - perDistance) * perOthers - side * ofFirst.Chances.At<T>(i) - inTheMoney,
                perVariance * rest + perCovariance * 0.5);
            second.SetSlopes(
                start + i,
                perSize: -(perShare * at.Share + perDistance) * perOthers - side * ofSecond.Chances.At<T>(i) - inTheMoney,
                perVariance * at.Share - perCovariance * 0.5);
        }
    }

    /// <summary>One of the payoff's three terms.</summary>
    /// <param name="amount">Its signed size.</param>
    /// <param name="growths">What that is multiplied by, in each element.</param>
    /// <param name="othersVariances">The variance of the log of the other two terms' ratio.</param>
    internal readonly ref struct Term(double amount, double[] growths, double[] othersVariances)
    {
        public double Amount { get; } = amount;

        public double[] Growths { get; } = growths;

        public double[] OthersVariances { get; } = othersVariances;

        /// <summary>Receives the calls' derivatives in the <see cref="Growths"/>.</summary>
        public Span<double> PerGrowth { get; init; }

        /// <summary>Receives those in the <see cref="OthersVariances"/>.</summary>
        public Span<double> PerOthersVariance { get; init; }

        [MethodImpl(AggressiveInlining)]
        public T Size<T>(int index)
            where T : unmanaged, ILanes<T> => Growths.At<T>(index) * Math.Abs(Amount);

        [MethodImpl(AggressiveInlining)]
        public void SetSlopes<T>(int index, T perSize, T perOthersVariance)
            where T : unmanaged, ILanes<T>
        {
            PerGrowth.Set(index, perSize * Math.Abs(Amount));
            PerOthersVariance.Set(index, perOthersVariance);
        }
    }

    /// <summary>The lone term against the geometric mean of the others.</summary>
    private readonly struct Boundary<T>
        where T : unmanaged, ILanes<T>
    {
        /// <summary>The sizes of the lone term and of the others together, and the first's share of those.</summary>
        public readonly T Own, Others, Share;

        /// <summary>The variances of the log-ratios: of the lone term to each other, and between those two.</summary>
        public readonly T ToFirst, ToSecond, Between;

        /// <summary>The variance of the lone term's log-ratio to the mean, and its covariance with the others' own log-ratio.</summary>
        public readonly T Variance, Covariance;

        /// <summary>The share of the boundary's bend that is kept as variance.</summary>
        public readonly T Kept;

        [MethodImpl(AggressiveInlining)]
        public Boundary(in NarrowSpread spread, int index)
        {
            T part = spread.first.Size<T>(index);
            Own = spread.lone.Size<T>(index);
            Others = T.Max(part + spread.second.Size<T>(index), Tiny);
            Share = part / Others;
            Between = spread.lone.OthersVariances.At<T>(index);
            ToFirst = spread.second.OthersVariances.At<T>(index);
            ToSecond = spread.first.OthersVariances.At<T>(index);
            T bend = Share * (1 - Share) * Between;
            Kept = bend / (Between + 2);
            Variance = T.Max(T.Fma(Share, ToFirst - ToSecond, ToSecond) - bend, 0) + bend * Kept + Tiny;
            Covariance = (ToSecond + Between - ToFirst) * 0.5 - Share * Between;
        }
    }

    /// <summary>For a tile: the chance of the side that is priced, under one term's measure, with its normal score and density.</summary>
    private readonly ref struct Exercise(Span<double> room)
    {
        public const int Room = 3 * Lanes.Tile;

        public Span<double> Scores { get; } = room[..Lanes.Tile];

        public Span<double> Densities { get; } = room.Slice(Lanes.Tile, Lanes.Tile);

        public Span<double> Chances { get; } = room[(2 * Lanes.Tile)..];

        [MethodImpl(AggressiveOptimization)]
        public void Find<T>(int count)
            where T : unmanaged, ILanes<T>
        {
            for (var i = 0; i < count; i += T.Count)
            {
                T score = Scores.At<T>(i), density = Gaussian.Density(score);
                Densities.Set(i, density);
                Chances.Set(i, Gaussian.Cdf(score, density));
            }
        }
    }
}
