namespace Pricing;

/// <summary>
/// Solves (G + λ·P)·x = b for many λ at once, one to a lane, and finds each solution's degrees of freedom: the trace of (G + λ·P)⁻¹·G.
/// Matrices are row-major, only their lower triangles are read, and every sum must be positive definite.
/// </summary>
internal sealed class RidgeFamily : ITileWork
{
    private readonly int size;
    private readonly double[] gram, gramRoot, penalty, target, stiffnesses, solutions, freedoms;

    public RidgeFamily(double[] gram, double[] penalty, double[] target, double[] stiffnesses)
    {
        const int WidestVector = 8;
        size = target.Length;
        this.gram = gram;
        this.penalty = penalty;
        this.target = target;
        this.stiffnesses = [.. stiffnesses, .. Enumerable.Repeat(stiffnesses[^1], -stiffnesses.Length & (WidestVector - 1))];
        gramRoot = [.. gram];
        SemidefiniteCholesky.FactorInPlace(size, gramRoot);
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
            Factor(Lanes.At<T>(stiffnesses, member), factor);
            freedoms.AsSpan().Set(member, Freedom(factor, values));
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

    /// <summary>With G = R·Rᵀ, the trace is the sum of the squares of L⁻¹·R, which is triangular.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Freedom<T>(ReadOnlySpan<T> factor, Span<T> column)
        where T : unmanaged, ILanes<T>
    {
        T sum = 0;
        for (var j = 0; j < size; j++)
        {
            for (var i = j; i < size; i++)
            {
                column[i] = Less(gramRoot[i * size + j], factor.Slice(i * size + j, i - j), column[j..]) * factor[i * size + i];
                sum = T.Fma(column[i], column[i], sum);
            }
        }

        return sum;
    }
}
