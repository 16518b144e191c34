namespace Pricing.Coefficients;

/// <summary>A point to fit. Its error counts in units of <paramref name="Scale"/>.</summary>
internal readonly record struct Sample(Real X, Real Y, Real Scale);

/// <summary>A near-minimax ratio of polynomials, lowest power first. The error is that before rounding to doubles.</summary>
internal sealed record RationalFit(double[] Numerator, double[] Denominator, double WorstError)
{
    private const int PlainRounds = 4;
    private const int Rounds = 16;

    /// <summary>
    /// Least squares on P − y·Q, divided by the last round's Q (Sanathanan and Koerner), then reweighted by the
    /// errors (Lawson), which levels their peaks.
    /// </summary>
    public static RationalFit Of(Sample[] samples, int numeratorDegree, int denominatorDegree)
    {
        var emphasis = samples.Select(_ => 1.0).ToArray();
        Real[] numerator = [], denominator = [1];
        double[] errors = [];
        for (var round = 0; round < Rounds; round++)
        {
            var rows = samples.Select(
                (s, i) => Row(s, numeratorDegree, denominatorDegree, Math.Sqrt(emphasis[i]) / (s.Scale * Evaluate(denominator, s.X))));
            var solution = LeastSquares([.. rows]);
            numerator = solution[..(numeratorDegree + 1)];
            denominator = [1, .. solution[(numeratorDegree + 1)..]];
            errors =
            [
                .. samples.Select(s => Math.Abs(((Evaluate(numerator, s.X) / Evaluate(denominator, s.X) - s.Y) / s.Scale).ToDouble()))
            ];
            if (round >= PlainRounds)
            {
                var worst = errors.Max();
                emphasis = [.. emphasis.Zip(errors, (weight, error) => weight * (0.1 + error / worst))];
            }
        }

        return new([.. numerator.Select(c => c.ToDouble())], [.. denominator.Select(c => c.ToDouble())], errors.Max());
    }

    private static Real Evaluate(Real[] coefficients, Real x) => Enumerable.Reverse(coefficients).Aggregate((sum, c) => sum * x + c);

    /// <summary>One weighted equation, with its right-hand side last.</summary>
    private static Real[] Row(Sample sample, int numeratorDegree, int denominatorDegree, Real weight)
    {
        List<Real> powers = [weight];
        while (powers.Count <= Math.Max(numeratorDegree, denominatorDegree))
        {
            powers.Add(powers[^1] * sample.X);
        }

        return
        [
            .. powers.Take(numeratorDegree + 1), .. powers.Skip(1).Take(denominatorDegree).Select(p => -sample.Y * p), sample.Y * weight,
        ];
    }

    /// <summary>Gauss–Jordan on the normal equations: there are digits to spare.</summary>
    private static Real[] LeastSquares(Real[][] rows)
    {
        var size = rows[0].Length - 1;
        var system = Enumerable.Range(0, size)
            .Select(i => Enumerable.Range(0, size + 1).Select(j => rows.Aggregate((Real)0, (sum, row) => sum + row[i] * row[j])).ToArray())
            .ToArray();
        for (var pivot = 0; pivot < size; pivot++)
        {
            foreach (var row in system.Where((_, i) => i != pivot))
            {
                var factor = row[pivot] / system[pivot][pivot];
                for (var j = pivot; j <= size; j++)
                {
                    row[j] -= factor * system[pivot][j];
                }
            }
        }

        return [.. system.Select((row, i) => row[size] / row[i])];
    }
}
