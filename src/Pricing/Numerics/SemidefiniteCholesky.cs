namespace Pricing.Numerics;

/// <summary>Cholesky's factor of a matrix that may be singular, which MathNet refuses. Matrices are row-major.</summary>
internal static class SemidefiniteCholesky
{
    /// <summary>A variable counts as a combination of the earlier ones when they explain all but this share of its variance.</summary>
    private const double Dependent = 1e-13;

    /// <summary>The lower-triangular L with L·Lᵀ = the matrix. A dependent variable's column is zero.</summary>
    public static double[] Factor(int size, Func<int, int, double> entry)
    {
        var lower = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                lower[i * size + j] = entry(i, j);
            }
        }

        FactorInPlace(size, lower);
        return lower;
    }

    /// <summary>Replaces the matrix's lower triangle by L.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void FactorInPlace(int size, Span<double> matrix)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, i + 1);
            for (var j = 0; j <= i; j++)
            {
                var rest = row[j];
                for (var k = 0; k < j; k++)
                {
                    rest -= row[k] * matrix[j * size + k];
                }

                if (j < i)
                {
                    row[j] = Divide(rest, matrix[j * size + j]);
                }
                else
                {
                    row[i] = rest <= Dependent * row[i] ? 0 : Math.Sqrt(rest);
                }
            }
        }
    }

    /// <summary>Replaces b by the x with L·Lᵀ·x = b. A dependent variable gets 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> lower, Span<double> values)
    {
        var size = values.Length;
        for (var i = 0; i < size; i++)
        {
            var rest = values[i];
            for (var k = 0; k < i; k++)
            {
                rest -= lower[i * size + k] * values[k];
            }

            values[i] = Divide(rest, lower[i * size + i]);
        }

        for (var i = size - 1; i >= 0; i--)
        {
            var rest = values[i];
            for (var k = i + 1; k < size; k++)
            {
                rest -= lower[k * size + i] * values[k];
            }

            values[i] = Divide(rest, lower[i * size + i]);
        }
    }

    private static double Divide(double value, double pivot) => pivot > 0 ? value / pivot : 0;
}
