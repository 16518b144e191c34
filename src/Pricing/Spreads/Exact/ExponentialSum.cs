namespace Pricing;

/// <summary>
/// Finds every root of Σ sign·exp(logSize + slope·w), a sum for each lane, where a unit Gaussian centred at any of the
/// slopes has mass. Dividing by an exponential and differentiating removes one change of sign from the coefficients,
/// and the roots of that derivative bracket the sum's own (Rolle's theorem).
/// </summary>
internal sealed class ExponentialSum
{
    private const double Reach = 7.5;

    private readonly double[] slopes;

    /// <summary>The coefficients of the sum and of its derivatives, down to the one with a single change of sign.</summary>
    private readonly List<double[]> levels = [];

    public ExponentialSum(ReadOnlySpan<double> signs, double[] slopes)
    {
        this.slopes = slopes;
        var coefficients = new double[slopes.Length];
        for (var i = 0; i < coefficients.Length; i++)
        {
            coefficients[i] = Math.Sign(signs[i]);
            (Lower, Upper) = (Math.Min(Lower, slopes[i] - Reach), Math.Max(Upper, slopes[i] + Reach));
        }

        while (FirstChangeOfSign(coefficients) is { } pivot)
        {
            levels.Add(coefficients);
            coefficients = [.. coefficients];
            for (var i = 0; i < coefficients.Length; i++)
            {
                coefficients[i] *= slopes[i] - pivot;
            }
        }

        if (levels.Count == 0)
        {
            levels.Add(coefficients);
        }
    }

    public double Lower { get; } = double.PositiveInfinity;

    public double Upper { get; } = double.NegativeInfinity;

    public int MostRoots => levels.Count;

    /// <summary>
    /// Fills <see cref="MostRoots"/> ascending points, each with +1 where the sum rises through zero, −1 where it falls
    /// and 0 where the point is only a turning point or an end. Returns the mask of sums that are positive at the lower end.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Solve<T>(ReadOnlySpan<T> logSizes, Span<T> points, Span<T> crossings)
        where T : unmanaged, ILanes<T>
    {
        T positiveAtLower = 0.0;
        for (var brackets = 1; brackets <= levels.Count; brackets++)
        {
            positiveAtLower = SolveLevel(brackets, logSizes, points, crossings);
        }

        return positiveAtLower;
    }

    /// <summary>The roots of one sum and of its derivatives, in no order.</summary>
    public List<double> Landmarks(ReadOnlySpan<OneLane> logSizes)
    {
        var (points, crossings) = (new OneLane[MostRoots], new OneLane[MostRoots]);
        List<double> landmarks = [];
        for (var brackets = 1; brackets <= levels.Count; brackets++)
        {
            SolveLevel<OneLane>(brackets, logSizes, points, crossings);
            landmarks.AddRange(points.Take(brackets).Select(point => point.First));
        }

        return landmarks;
    }

    /// <summary>Replaces the points of one derivative by those of the next level up, which are one more.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T SolveLevel<T>(int brackets, ReadOnlySpan<T> logSizes, Span<T> points, Span<T> crossings)
        where T : unmanaged, ILanes<T>
    {
        var coefficients = levels[^brackets];
        T left = Lower;
        var positiveAtLower = Evaluate(coefficients, logSizes, left, out _) > 0.0;
        var positiveAtLeft = positiveAtLower;
        for (var k = 0; k < brackets; k++)
        {
            var right = k < brackets - 1 ? points[k] : Upper;
            var positiveAtRight = T.All(T.Equal(left, right)) ? positiveAtLeft : Evaluate(coefficients, logSizes, right, out _) > 0.0;
            var crosses = positiveAtLeft ^ positiveAtRight;
            points[k] = T.Any(crosses) ? Root(coefficients, logSizes, left, right, positiveAtRight, crosses) : left;
            crossings[k] = crosses & T.Select(positiveAtRight, 1.0, -1.0);
            (left, positiveAtLeft) = (right, positiveAtRight);
        }

        return positiveAtLower;
    }

    /// <summary>Newton's method, with bisection when it leaves the bracket. Lanes without a root stay at the left end.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Root<T>(double[] coefficients, ReadOnlySpan<T> logSizes, T left, T right, T rises, T searching)
        where T : unmanaged, ILanes<T>
    {
        var w = T.Select(searching, T.Max(left, T.Min(right, 0.0)), left);
        for (var iteration = 0; iteration < 60 && T.Any(searching); iteration++)
        {
            var value = Evaluate(coefficients, logSizes, w, out var slope);
            var rootIsRight = (value > 0.0) ^ rises;
            (left, right) = (T.Select(rootIsRight, w, left), T.Select(rootIsRight, right, w));
            var step = value / slope;
            var inside = (w - step >= left) & (w - step <= right);
            w = T.Select(searching, T.Select(inside, w - step, (left + right) * 0.5), w);
            searching &= ~((inside & (T.Abs(step) < 1e-5)) | (right - left < 1e-12));
        }

        return w;
    }

    /// <summary>The log of the positive part over the negative part, which is far nearer a straight line than the sum is.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Evaluate<T>(double[] coefficients, ReadOnlySpan<T> logSizes, T w, out T slope)
        where T : unmanaged, ILanes<T>
    {
        T largest = double.MinValue;
        for (var i = 0; i < coefficients.Length; i++)
        {
            largest = T.Max(largest, T.Fma(w, slopes[i], logSizes[i]));
        }

        T positive = 1e-150, negative = 1e-150, positiveSlope = 0.0, negativeSlope = 0.0;
        for (var i = 0; i < coefficients.Length; i++)
        {
            var size = Elementary.Exp(T.Fma(w, slopes[i], logSizes[i]) - largest) * Math.Abs(coefficients[i]);
            if (coefficients[i] > 0)
            {
                positive += size;
                positiveSlope = T.Fma(size, slopes[i], positiveSlope);
            }
            else
            {
                negative += size;
                negativeSlope = T.Fma(size, slopes[i], negativeSlope);
            }
        }

        slope = positiveSlope / positive - negativeSlope / negative;
        return Elementary.Log(positive / negative);
    }

    /// <summary>The smallest slope at or below which the coefficients have both signs.</summary>
    private double? FirstChangeOfSign(double[] coefficients)
    {
        double firstPositive = double.PositiveInfinity, firstNegative = double.PositiveInfinity;
        for (var i = 0; i < coefficients.Length; i++)
        {
            firstPositive = coefficients[i] > 0 ? Math.Min(firstPositive, slopes[i]) : firstPositive;
            firstNegative = coefficients[i] < 0 ? Math.Min(firstNegative, slopes[i]) : firstNegative;
        }

        var change = Math.Max(firstPositive, firstNegative);
        return double.IsFinite(change) ? change : null;
    }
}
