namespace Pricing.Numerics;

/// <summary>
/// Minimises |D·x − y|² + λ·|R·x|² for many λ at once, one to a lane, and finds each solution's degrees of freedom. The design D and the
/// roughness R are given by column, and only together need they determine x.
/// </summary>
internal sealed class RidgeFamily : ITileWork
{
    private readonly int size;
    private readonly double[][] roughness;
    private readonly double[] gram, penalty, target, stiffnesses, solutions, freedoms;

    public RidgeFamily(double[][] design, double[][] roughness, double[] observed, double[] stiffnesses)
    {
        const int WidestVector = 8;
        size = design.Length;
        this.roughness = roughness;
        gram = Gram(design);
        penalty = Gram(roughness);
        target = Array.ConvertAll(design, column => Sums.Dot(column, observed));
        this.stiffnesses = [.. stiffnesses, .. Enumerable.Repeat(stiffnesses[^1], -stiffnesses.Length & (WidestVector - 1))];
        solutions = new double[size * this.stiffnesses.Length];
        freedoms = new double[this.stiffnesses.Length];
        Lanes.Run(this, freedoms.Length);
    }

    public double Freedom(int member) => freedoms[member];

    public double[] Solution(int member)
    {
        var solution = new double[size];
        for (var i = 0; i < size; i++)
        {
            solution[i] = solutions[i * stiffnesses.Length + member];
        }

        return solution;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>
    {
        Span<T> factor = stackalloc T[size * size];
        Span<T> values = stackalloc T[size];
        for (var member = start; member < start + count; member += T.Count)
        {
            var stiffness = Lanes.At<T>(stiffnesses, member);
            Factor(stiffness, factor);
            freedoms.AsSpan().Set(member, size - stiffness * Restraint(factor, values));
            for (var i = 0; i < size; i++)
            {
                values[i] = Less(target[i], factor.Slice(i * size, i), values) * factor[i * size + i];
            }

            for (var i = size - 1; i >= 0; i--)
            {
                var found = values[i] * factor[i * size + i];
                solutions.AsSpan().Set(i * stiffnesses.Length + member, found);
                for (var k = 0; k < i; k++)
                {
                    values[k] = T.Fma(-found, factor[i * size + k], values[k]);
                }
            }
        }
    }

    /// <summary>The lower triangle of the columns' dot products.</summary>
    private static double[] Gram(double[][] columns)
    {
        var gram = new double[columns.Length * columns.Length];
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                gram[i * columns.Length + j] = Sums.Dot(columns[i], columns[j]);
            }
        }

        return gram;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Less<T>(T total, ReadOnlySpan<T> row, ReadOnlySpan<T> other)
        where T : unmanaged, ILanes<T>
    {
        T sum = 0;
        for (var k = 0; k < row.Length; k++)
        {
            sum = T.Fma(row[k], other[k], sum);
        }

        return total - sum;
    }

    /// <summary>Cholesky's factor L, with the inverses of its diagonal.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Factor<T>(T stiffness, Span<T> factor)
        where T : unmanaged, ILanes<T>
    {
        for (var j = 0; j < size; j++)
        {
            for (var i = j; i < size; i++)
            {
                var entry = T.Fma(stiffness, penalty[i * size + j], gram[i * size + j]);
                var rest = Less<T>(entry, factor.Slice(i * size, j), factor.Slice(j * size, j));

                // What rounding leaves without a pivot is set to zero, as in the scalar factor.
                factor[i * size + j] = i == j ? (1 / T.Sqrt(rest)) & (rest > 0) : rest * factor[j * size + j];
            }
        }
    }

    /// <summary>
    /// The freedom that the penalty takes away, over λ: the sum of the squares of L⁻¹·Rᵀ. The design has no such stable root, since it may
    /// be all but singular.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private T Restraint<T>(ReadOnlySpan<T> factor, Span<T> column)
        where T : unmanaged, ILanes<T>
    {
        T sum = 0;
        for (var row = 0; row < roughness[0].Length; row++)
        {
            for (var i = 0; i < size; i++)
            {
                column[i] = Less(roughness[i][row], factor.Slice(i * size, i), column) * factor[i * size + i];
                sum = T.Fma(column[i], column[i], sum);
            }
        }

        return sum;
    }
}
