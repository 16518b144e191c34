using System.Runtime.InteropServices;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// Some <see cref="Terms"/>, given the factor z that drives the ratio of two of one sign. Those two are then a single lognormal, so there
/// is one term fewer.
/// </summary>
internal readonly ref struct GivenRatio
{
    /// <summary>The most values of z that one sum takes.</summary>
    public const int MostNodes = Lanes.Tile;

    /// <summary>Each term's place among those that are left. The pair comes first.</summary>
    private readonly Span<int> groups;

    private readonly Span<double> remainingVariances;

    /// <param name="terms">The terms.</param>
    /// <param name="first">One of the pair.</param>
    /// <param name="second">The other.</param>
    /// <param name="room">Stack memory, as long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveOptimization)]
    public GivenRatio(Terms terms, int first, int second, Span<double> room)
    {
        var count = terms.Count;
        Amounts = terms.Amounts;
        FillLoadings(terms, first, second, room[..count]);
        Loadings = room[..count];
        groups = MemoryMarshal.Cast<double, int>(room[count..])[..count];
        for (int i = 0, next = 1; i < count; i++)
        {
            groups[i] = i == first || i == second ? 0 : next++;
        }

        remainingVariances = room[(2 * count)..];
        remainingVariances.Clear();
        var (largest, largestRemaining) = (0.0, 0.0);
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var remaining = terms.RatioVariance(i, j) - (Loadings[i] - Loadings[j]) * (Loadings[i] - Loadings[j]);
                largest = double.MaxNative(largest, terms.RatioVariance(i, j));
                if (i != first && j != first && remaining > 0)
                {
                    remainingVariances[groups[i] * (count - 1) + groups[j]] = remaining;
                    remainingVariances[groups[j] * (count - 1) + groups[i]] = remaining;
                    largestRemaining = double.MaxNative(largestRemaining, remaining);
                }
            }
        }

        LeavesNoRisk = largestRemaining <= 1e-13 * largest;
    }

    public ReadOnlySpan<double> Amounts { get; }

    /// <summary>Each term's loading on z, which is also the centre of z under that term's measure.</summary>
    public ReadOnlySpan<double> Loadings { get; }

    /// <summary>Whether z is the only factor, to within rounding.</summary>
    public bool LeavesNoRisk { get; }

    /// <summary>Whether more terms are left than a formula takes.</summary>
    public bool LeavesAnIntegral => Amounts.Length > 4;

    public static int RoomFor(int terms) => 2 * terms + (terms - 1) * (terms - 1);

    /// <summary>
    /// How fast the price given a pair's ratio varies with z, relative to z's own density. It is high when the ratio moves
    /// the exercise boundary much and the other factors blur it little.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Pace(in Terms terms, int first, int second, double spreadVariance)
    {
        // The loadings are left times the ratio's deviation, which spares its root.
        double longMean = 0, shortMean = 0, squares = 0;
        for (var i = 0; i < terms.Count; i++)
        {
            var loading = terms.Covariance(i, first, second);
            var weighted = Math.Abs(terms.Share(i)) * loading;
            (longMean, shortMean) = terms.Amounts[i] > 0 ? (longMean + weighted, shortMean) : (longMean, shortMean + weighted);
            squares += weighted * loading;
        }

        var perVariance = 1 / terms.RatioVariance(first, second);
        var squaredSlope = (longMean - shortMean) * (longMean - shortMean) * perVariance;
        var bend = (squares - longMean * longMean - shortMean * shortMean) * perVariance;
        var blur = double.MaxNative(spreadVariance - squaredSlope, 1e-300);
        return Math.Sqrt(1 + (squaredSlope + 6 * bend * bend) / blur + 0.5 * terms.RatioVariance(first, second));
    }

    /// <summary>The weighted sum of the answers that <see cref="Evaluate"/> wrote.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double scale, BasketResult sum)
    {
        var length = sum.Values.Length;
        for (var i = 0; i < length; i++)
        {
            var total = 0.0;
            for (var k = 0; k < weights.Length; k++)
            {
                total += weights[k] * values[k * length + i];
            }

            sum.Values[i] = scale * total;
        }
    }

    /// <summary>Writes the price or the derivatives given each z, times the density of z, one answer after another.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Evaluate(ReadOnlySpan<double> zs, Span<double> values, bool isPrice, double tolerance, bool isDraft = false)
    {
        if (isPrice && !LeavesAnIntegral)
        {
            PriceTogether(zs, values, tolerance);
        }
        else
        {
            EvaluateInTurn(zs, values, isPrice, tolerance, isDraft);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void EvaluateInTurn(ReadOnlySpan<double> zs, Span<double> values, bool isPrice, double tolerance, bool isDraft)
    {
        var count = Amounts.Length;
        var length = BasketResult.Length(count, isPrice);
        Span<double> densities = stackalloc double[count];
        Span<double> shares = stackalloc double[count];
        Span<double> merged = stackalloc double[count - 1];
        var found = new BasketResult(stackalloc double[BasketResult.Length(count - 1, isPrice)], count - 1);
        for (var k = 0; k < zs.Length; k++)
        {
            merged.Clear();
            for (var i = 0; i < count; i++)
            {
                densities[i] = Density<OneLane>(zs[k], i).First;
                merged[groups[i]] += Amounts[i] * densities[i];
            }

            for (var i = 0; i < count && !isPrice; i++)
            {
                shares[i] = Amounts[i] * densities[i] / merged[groups[i]];
            }

            NestedBasket.Find(new Terms(merged, remainingVariances), found, tolerance, isDraft);
            var answer = new BasketResult(values.Slice(k * length, length), count);
            answer.Unmerge(found, groups, shares);
            if (!isPrice)
            {
                answer.Probabilities.MultiplyBy(densities);
            }
        }
    }

    private static void FillLoadings(Terms terms, int first, int second, Span<double> loadings)
    {
        var perDeviation = 1 / Math.Sqrt(terms.RatioVariance(first, second));
        for (var i = 0; i < loadings.Length; i++)
        {
            // Rounding must not make a loading longer than the term's whole distance.
            var distance = Math.Sqrt(terms.RatioVariance(i, second));
            loadings[i] = Math.Clamp(terms.Covariance(i, first, second) * perDeviation, -distance, distance);
        }
    }

    /// <summary>The floor keeps every term's sign.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Density<T>(T z, int term)
        where T : unmanaged, ILanes<T> => T.Max(Gaussian.Density(z - Loadings[term]), 1e-25);

    /// <summary>The three terms that are left go down the vector path.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void PriceTogether(ReadOnlySpan<double> zs, Span<double> prices, double tolerance)
    {
        var options = new PairColumns(stackalloc double[PairColumns.RoomFor(zs.Length)]);
        if (Lanes.UseWide)
        {
            Merge<WideLanes>(zs, options);
        }
        else
        {
            Merge<VectorLanes>(zs, options);
        }

        LognormalPair.Calls(options, prices[..zs.Length], tolerance / 4);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Merge<T>(ReadOnlySpan<double> zs, PairColumns options)
        where T : unmanaged, ILanes<T>
    {
        var (first, second) = (groups.IndexOf(0), groups.LastIndexOf(0));
        var (third, fourth) = (groups.IndexOf(1), groups.IndexOf(2));
        for (var k = 0; k < zs.Length; k += T.Count)
        {
            T z = zs.AtWithin<T>(k);
            T pair = AmountGiven(z, first) + AmountGiven(z, second);
            options.Set(k, PairLanes<T>.OfTerms(pair, AmountGiven(z, third), AmountGiven(z, fourth), remainingVariances));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private T AmountGiven<T>(T z, int term)
        where T : unmanaged, ILanes<T> => Density(z, term) * Amounts[term];
}
