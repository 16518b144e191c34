namespace Pricing;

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
                var rest = entry(i, j);
                for (var k = 0; k < j; k++)
                {
                    rest -= lower[(i * size) + k] * lower[(j * size) + k];
                }

                var pivot = lower[(j * size) + j];
                lower[(i * size) + j] = i > j ? (pivot > 0 ? rest / pivot : 0) : rest <= Dependent * entry(i, i) ? 0 : Math.Sqrt(rest);
            }
        }

        return lower;
    }
}
