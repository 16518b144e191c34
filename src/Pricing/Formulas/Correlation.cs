using MathNet.Numerics.LinearAlgebra;

namespace Pricing;

/// <summary>
/// The correlations of an option's legs: a symmetric, positive semi-definite matrix with a unit diagonal. Legs count from 0.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Correlation
{
    /// <summary>How far below zero rounding may take an eigenvalue.</summary>
    private const double Rounding = 1e-12;

    private readonly ValueList<double> upper;

    private Correlation(int size, double[] upper)
    {
        Size = size;
        this.upper = new(upper);
    }

    /// <summary>The matrix of a single leg.</summary>
    internal static Correlation OneLeg { get; } = new(1, []);

    /// <summary>The number of legs.</summary>
    public int Size { get; }

    /// <summary>The entries above the diagonal, row by row.</summary>
    internal ReadOnlySpan<double> UpperSpan => upper.Span;

    /// <summary>The correlation of two legs.</summary>
    public double this[int first, int second]
    {
        [MethodImpl(AggressiveInlining)]
        get => IndexOf(first, second) is var index and >= 0 ? upper[index] : 1;
    }

    /// <summary>The matrix of two legs.</summary>
    /// <exception cref="ArgumentException">The correlation is outside [-1, 1].</exception>
    public static Correlation FromPair(double correlation) => new(2, [Require.Within(correlation, -1, 1)]);

    /// <summary>The matrix from the entries above its diagonal, row by row: for three legs, ρ₀₁, ρ₀₂ and ρ₁₂.</summary>
    /// <exception cref="ArgumentException">The count fits no matrix, or the correlations cannot hold together.</exception>
    public static Correlation FromUpperTriangle(params double[] correlations)
    {
        var size = (int)Math.Round((1 + Math.Sqrt(1 + 8.0 * correlations.Length)) / 2);
        if (size * (size - 1) / 2 != correlations.Length)
        {
            throw Require.Refused(
                "correlations", $"has {correlations.Length} elements, but must have one for each pair of legs: 1, 3, 6, 10 and so on");
        }

        var matrix = new Correlation(size, Array.ConvertAll(correlations, correlation => Require.Within(correlation, -1, 1)));
        return size <= 2 || matrix.IsValid() ? matrix : throw matrix.Impossible();
    }

    /// <summary>The matrix from all its entries.</summary>
    /// <exception cref="ArgumentException">It is not a correlation matrix.</exception>
    public static Correlation FromMatrix(double[,] matrix)
    {
        var size = matrix.GetLength(0);
        Require.Length(matrix.GetLength(1), Math.Max(size, 1), "a row of matrix");
        var result = FromUpperTriangle([.. Pairs(size).Select(pair => matrix[pair.First, pair.Second])]);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                if (!(Math.Abs(matrix[i, j] - result[i, j]) <= Rounding))
                {
                    throw Require.Broken($"matrix[{i}, {j}]", matrix[i, j], "the matrix must be symmetric, with ones on its diagonal");
                }
            }
        }

        return result;
    }

    /// <summary>The matrix with one correlation changed.</summary>
    /// <exception cref="ArgumentException">The value is outside <see cref="Range"/>.</exception>
    public Correlation With(int first, int second, double correlation) => FromUpperTriangle(Replace(first, second, correlation));

    /// <summary>The values that one correlation may take while the others stay as they are.</summary>
    public CorrelationRange Range(int first, int second) => RangeOf(first, second) ?? new(this[first, second], this[first, second]);

    /// <summary>A matrix from its upper triangle, in which one entry is not known: that entry takes the middle of its range.</summary>
    /// <exception cref="ArgumentException">The known correlations cannot hold together.</exception>
    public static Correlation FromAllBut(int first, int second, params double[] others)
    {
        var size = (int)Math.Round((1 + Math.Sqrt(9 + 8.0 * others.Length)) / 2);
        Require.Length(others.Length, size * (size - 1) / 2 - 1, nameof(others));
        var known = Array.ConvertAll(others, correlation => Require.Within(correlation, -1, 1));
        var index = new Correlation(size, []).IndexOfPair(first, second);
        var open = new Correlation(size, [.. known[..index], 0, .. known[index..]]);
        return open.RangeOf(first, second) is { } range
            ? open.With(first, second, (range.Lower + range.Upper) / 2)
            : throw open.Impossible();
    }

    /// <inheritdoc/>
    public override string ToString() => $"Correlation {upper}";

    /// <summary>Each pair of legs, in the order of the upper triangle.</summary>
    internal static IEnumerable<(int First, int Second)> Pairs(int size) =>
        Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(i + 1, size - i - 1).Select(j => (i, j)));

    /// <summary><see cref="With"/>, for a value known to be in range.</summary>
    internal Correlation WithUnchecked(int first, int second, double correlation) => new(Size, Replace(first, second, correlation));

    /// <summary>
    /// The matrix with each pair's shift added, within ±1. Where that is invalid, it stops at the last valid matrix on the way.
    /// </summary>
    internal Correlation Toward(Func<int, int, double> shiftOf)
    {
        const int Halvings = 40;
        double[] shifts = [.. Pairs(Size).Select(pair => shiftOf(pair.First, pair.Second))];
        if (Size <= 2 || After(1).IsValid())
        {
            return After(1);
        }

        var (valid, invalid) = (0.0, 1.0);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (valid + invalid) / 2;

            // Legs that move as one leave an eigenvalue at zero, to either side of which rounding may put it.
            (valid, invalid) = After(middle).IsValid(slack: Rounding / 4) ? (middle, invalid) : (valid, middle);
        }

        return After(valid);

        Correlation After(double share) => new(Size, [.. upper.Select((value, i) => Math.Clamp(value + share * shifts[i], -1, 1))]);
    }

    /// <summary>The matrix of some of the legs.</summary>
    internal Correlation Among(int[] legs) =>
        new(legs.Length, [.. Pairs(legs.Length).Select(pair => this[legs[pair.First], legs[pair.Second]])]);

    /// <summary>Writes the total covariances of legs with flat vols, row by row.</summary>
    internal Span<double> Covariance(ReadOnlySpan<double> vols, double expiry, Span<double> destination)
    {
        for (var i = 0; i < Size; i++)
        {
            for (var j = 0; j < Size; j++)
            {
                destination[i * Size + j] = vols[i] * vols[j] * this[i, j] * expiry;
            }
        }

        return destination;
    }

    /// <summary>The vol of a weighted sum of normal legs.</summary>
    internal double VolOfSum(ReadOnlySpan<double> weights, ReadOnlySpan<double> vols)
    {
        // Margrabe's arrangement keeps the digits of two legs that nearly cancel.
        if (Size == 2)
        {
            return Margrabe.VolOfSum<OneLane>(weights[0] * vols[0], weights[1] * vols[1], upper[0]).First;
        }

        double own = 0, shared = 0;
        for (var i = 0; i < Size; i++)
        {
            var risk = weights[i] * vols[i];
            own += risk * risk;
            for (var j = i + 1; j < Size; j++)
            {
                shared += risk * (weights[j] * vols[j]) * this[i, j];
            }
        }

        return Math.Sqrt(Math.Max(own + 2 * shared, 0));
    }

    internal Matrix<double> ToMatrix() => Matrix<double>.Build.Dense(Size, Size, (i, j) => this[i, j]);

    [MethodImpl(AggressiveInlining)]
    private int IndexOf(int first, int second)
    {
        var i = Math.Min(first, second);
        var j = Math.Max(first, second);
        if (i < 0 || j >= Size)
        {
            throw NoSuchLeg(i < 0 ? i : j);
        }

        return i == j ? -1 : i * (2 * Size - i - 1) / 2 + j - i - 1;
    }

    private FaultException NoSuchLeg(int leg) => Require.Broken("leg", leg, $"must lie in [0, {Size - 1}]");

    private int IndexOfPair(int first, int second) =>
        first != second
            ? IndexOf(first, second)
            : throw Require.Refused("both legs", $"are {first}, but a correlation needs two different legs");

    private double[] Replace(int first, int second, double correlation)
    {
        var copy = upper.Span.ToArray();
        copy[IndexOfPair(first, second)] = correlation;
        return copy;
    }

    private bool IsValid(double slack = Rounding) => ToMatrix().Evd(Symmetricity.Symmetric).EigenValues.All(value => value.Real >= -slack);

    /// <summary>Given the other legs, the pair's partial correlation may be anything in [−1, 1]. Null if no value will do.</summary>
    private CorrelationRange? RangeOf(int first, int second)
    {
        IndexOfPair(first, second);
        if (Size == 2)
        {
            return new(-1, 1);
        }

        int[] others = [.. Enumerable.Range(0, Size).Where(leg => leg != first && leg != second)];
        if (!Among([first, .. others]).IsValid() || !Among([second, .. others]).IsValid())
        {
            return null;
        }

        var inverse = Among(others).ToMatrix().PseudoInverse();
        var x = Vector<double>.Build.DenseOfEnumerable(others.Select(leg => this[first, leg]));
        var y = Vector<double>.Build.DenseOfEnumerable(others.Select(leg => this[second, leg]));
        var centre = x * inverse * y;
        var reach = Math.Sqrt(Math.Max(0, 1 - x * inverse * x) * Math.Max(0, 1 - y * inverse * y));
        return new(Math.Clamp(centre - reach, -1, 1), Math.Clamp(centre + reach, -1, 1));
    }

    private FaultException Impossible()
    {
        var cure = RangeOf(Size - 2, Size - 1) is { } range
            ? FormattableString.Invariant($". Given the others, the last must lie in [{range.Lower:0.######}, {range.Upper:0.######}]")
            : "";
        return Require.Refused("the correlations", $"{upper} cannot hold together: their matrix must be positive semi-definite{cure}");
    }
}

/// <summary>The closed interval that a correlation may lie in.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly record struct CorrelationRange
{
    internal CorrelationRange(double lower, double upper)
    {
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The least value.</summary>
    public double Lower { get; }

    /// <summary>The greatest value.</summary>
    public double Upper { get; }
}
