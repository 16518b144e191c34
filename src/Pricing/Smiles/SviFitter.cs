using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Pricing.Smiles;

/// <summary>
/// Fits SVI by weighted least squares in vol. The parameters cannot leave the region of positive variance and sound wings,
/// a penalty steers them from a negative density, and a last check flattens the smile if any is left.
/// </summary>
internal sealed class SviFitter
{
    private const int Parameters = 5;
    private const int PenaltyPoints = 81;
    private const int Starts = 3;

    /// <summary>The penalty aims this far above a zero density, so that its own slack leaves no arbitrage.</summary>
    private const double DensityMargin = 0.005;

    /// <summary>A faint pull to the starting point, which settles the fit when there are fewer quotes than parameters.</summary>
    private const double Anchor = 1e-6;

    private readonly double[] logMoneyness;
    private readonly double[] totalVols;
    private readonly double[] weights;

    /// <summary>The total vol nearest the money: the unit in which every parameter is of order 1.</summary>
    private readonly double scale;

    public SviFitter(double[] logMoneyness, double[] totalVols)
    {
        this.logMoneyness = logMoneyness;
        this.totalVols = totalVols;
        scale = Require.Positive(logMoneyness.Zip(totalVols).MinBy(quote => Math.Abs(quote.First)).Second, "the vol nearest the money");

        double[] trust = [.. logMoneyness.Select(k => Trust(k, scale))];
        double norm = Math.Sqrt(trust.Sum(weight => weight * weight));
        weights = [.. trust.Select(weight => weight / norm)];
    }

    /// <summary>A quote's weight in a fit. Far quotes are a tick or two wide, so their vols are the least sure.</summary>
    public static double Trust(double logMoneyness, double totalVol) => 1 / (1 + logMoneyness * logMoneyness / (2 * totalVol * totalVol));

    public SviShape Fit()
    {
        var flat = SviShape.Flat(scale * scale);
        if (totalVols.All(vol => vol == scale))
        {
            return flat;
        }

        var seeds = from centre in Generate.LinearSpaced(9, -2, 2)
                    from width in Generate.LogSpaced(5, -0.7, 0.7)
                    select Seed(centre * scale, width * scale);
        return seeds.OrderBy(Misfit).Take(Starts).Select(Refined).Append(flat).MinBy(Misfit);
    }

    private static SviShape WithoutArbitrage(SviShape shape)
    {
        if (shape.IsArbitrageFree())
        {
            return shape;
        }

        double sound = 0, unsound = 1;
        while (unsound - sound > 1e-4)
        {
            double middle = (sound + unsound) / 2;
            (sound, unsound) = shape.Flattened(middle).IsArbitrageFree() ? (middle, unsound) : (sound, middle);
        }

        return shape.Flattened(sound);
    }

    private double Residual(SviShape shape, int i) => weights[i] * (Math.Sqrt(shape.Variance(logMoneyness[i])) - totalVols[i]) / scale;

    private double Misfit(SviShape shape)
    {
        double sum = Enumerable.Range(0, weights.Length).Sum(i => Math.Pow(Residual(shape, i), 2));
        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }

    /// <summary>With its centre and width fixed, SVI is linear in the other three parameters.</summary>
    private SviShape Seed(double centre, double width)
    {
        SviShape[] basis = [new(scale * scale, 0, 0, centre, width), new(0, scale, 0, centre, width), new(0, 0, scale, centre, width)];
        var design = Matrix<double>.Build.Dense(
            weights.Length, 3, (i, j) => weights[i] * basis[j].Variance(logMoneyness[i]) / (scale * scale));
        var target = Vector<double>.Build.Dense(weights.Length, i => weights[i] * Math.Pow(totalVols[i] / scale, 2));
        var ridge = Matrix<double>.Build.DenseOfDiagonalArray([0, 1e-9, 1e-9]);
        var solution = (design.TransposeThisAndMultiply(design) + ridge).Solve(design.TransposeThisAndMultiply(target));
        return Decode(Encode(new(solution[0] * scale * scale, solution[1] * scale, solution[2] * scale, centre, width)));
    }

    private SviShape Refined(SviShape seed)
    {
        var point = Encode(seed);
        foreach (double penalty in (ReadOnlySpan<double>)[0.03, 3])
        {
            var start = point;
            point = LeastSquares.Minimise(trial => Residuals(trial, start, penalty), start).Point;
            if (Decode(point).IsArbitrageFree())
            {
                break;
            }
        }

        return WithoutArbitrage(Decode(point));
    }

    private double[] Residuals(double[] point, double[] start, double penalty)
    {
        var shape = Decode(point);
        double[] residuals = new double[weights.Length + PenaltyPoints + Parameters];
        for (int i = 0; i < weights.Length; i++)
        {
            residuals[i] = Residual(shape, i);
        }

        for (int i = 0; i < PenaltyPoints; i++)
        {
            residuals[weights.Length + i] = penalty * Math.Min(0, shape.DensityFactor(shape.Probe(i, PenaltyPoints, 6)) - DensityMargin);
        }

        for (int i = 0; i < Parameters; i++)
        {
            residuals[^(i + 1)] = Anchor * (point[i] - start[i]);
        }

        return residuals;
    }

    private double[] Encode(SviShape shape)
    {
        double least = Math.Min(1e-3 * scale, 1e-3);
        double left = Math.Clamp(shape.LeftSlope, least, 1.9);
        double right = Math.Clamp(shape.RightSlope, least, 1.9);
        double floor = Math.Max((shape with { LeftSlope = left, RightSlope = right }).LeastVariance / (scale * scale), 0.01);
        return
        [
            Math.Log(floor),
            SpecialFunctions.Logit(left / SviShape.SteepestWing),
            SpecialFunctions.Logit(right / SviShape.SteepestWing),
            shape.Centre / scale,
            Math.Log(shape.Width / scale),
        ];
    }

    private SviShape Decode(double[] point)
    {
        double floor = scale * scale * Math.Exp(Math.Clamp(point[0], -12, 12));
        double left = SviShape.SteepestWing * SpecialFunctions.Logistic(Math.Min(point[1], 12));
        double right = SviShape.SteepestWing * SpecialFunctions.Logistic(Math.Min(point[2], 12));
        double width = scale * Math.Exp(Math.Clamp(point[4], -4, 4));
        return new(floor - width * Math.Sqrt(left * right), left, right, scale * point[3], width);
    }
}
