using System.Numerics.Tensors;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// The call on many lognormal terms, such as the legs of a basket or the fixings of an average: exact along the lead factor of a
/// <see cref="Rotation"/>, and on a <see cref="SparseGrid"/> over the lesser ones.
/// </summary>
internal sealed class RotatedBasket
{
    /// <summary>Beyond this, the probes along the lead factor are too far apart for the terms' growth.</summary>
    public const double MostTotalVol = 6;

    /// <summary>The share of an axis's bend, squared and over the deviation, that its gain is suspected to be.</summary>
    private const double Suspicion = 0.01;

    /// <summary>The estimate is usually five times the error or more, so up to here the error is within 1e-5.</summary>
    private const double MostError = 3e-5;

    private readonly int count;
    private readonly CancellationToken cancellation;
    private readonly bool isInTheMoney;
    private readonly Rotation rotation;
    private readonly LeadIntegral integral;
    private readonly NormalMean grid;

    /// <param name="amounts">The terms' signed means.</param>
    /// <param name="strike">The strike.</param>
    /// <param name="covariance">Of their logs, row by row.</param>
    /// <param name="effort">How hard to try.</param>
    public RotatedBasket(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance, Effort effort)
    {
        // The side that is out of the money is priced, so that put-call parity holds whatever the error.
        var forward = Sums.Of(amounts) - strike;
        count = amounts.Length;
        isInTheMoney = forward > 0 || (forward == 0 && amounts[0] < 0);
        var side = isInTheMoney ? -1 : 1;
        var signed = new double[count];
        TensorPrimitives.Multiply(amounts, side, signed);

        rotation = new(signed, side * strike, covariance, effort.MostLesser);
        var suspicions = Array.ConvertAll(rotation.Bends, bend => Suspicion * bend * bend / (rotation.Deviation + bend));
        var size = LargerSide(amounts);
        integral = new(signed, side * strike, rotation);
        cancellation = effort.Cancellation;
        grid = new SparseGrid(PriceAt, suspicions, effort.Aim * size, effort.GridNodes);
        if (grid.Error > effort.Enough * size && effort.ScatteredNodes > 0)
        {
            var scattered = new KroneckerRule(PriceAt, suspicions.Length, effort.Enough * size, effort.ScatteredNodes);
            grid = scattered.Error < grid.Error ? scattered : grid;
        }

        Price = Math.Max(forward, 0) + Math.Max(grid.Mean, 0);
        Error = size > 0 ? grid.Error / size : 0;
        IsFullRank = rotation.Lesser.Length == count - 1;
    }

    public double Price { get; }

    /// <summary>The estimate of the error, as a share of the payoff's larger side.</summary>
    public double Error { get; }

    public bool IsFullRank { get; }

    /// <inheritdoc cref="Rotation.Dropped"/>
    public ReadOnlySpan<double> Dropped => rotation.Dropped;

    public static bool IsTame(ReadOnlySpan<double> amounts, ReadOnlySpan<double> covariance)
    {
        var largest = 0.0;
        for (var i = 0; i < amounts.Length; i++)
        {
            largest = Math.Max(largest, covariance[i * amounts.Length + i]);
        }

        return largest <= MostTotalVol * MostTotalVol;
    }

    /// <exception cref="ArgumentException">The vols are too high, or the error is too large.</exception>
    public static RotatedBasket Checked(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance, Effort effort)
    {
        if (!IsTame(amounts, covariance))
        {
            throw Require.Unsupported("an option on so many prices", $"must have total vols of at most {MostTotalVol}");
        }

        var basket = new RotatedBasket(amounts, strike, covariance, effort);
        return basket.Error <= MostError ? basket : throw Require.Unsupported("an option on so many prices", FormattableString.Invariant(
            $"cannot be priced to 1e-5 of its forward at these vols and correlations: the error may be {basket.Error:0e0}"));
    }

    /// <summary>Fills the derivatives in the amounts, and returns the probability of exercise.</summary>
    /// <param name="gradient">The first derivatives.</param>
    /// <param name="hessian">The second, row by row. It may be empty.</param>
    public double Derivatives(Span<double> gradient, Span<double> hessian)
    {
        var slopes = new double[count + 1];
        var curvatures = new double[hessian.Length];
        grid.ForEachNode((point, weight) =>
        {
            cancellation.ThrowIfCancellationRequested();
            integral.AddDerivatives(point, weight, slopes, curvatures);
        });
        for (var i = 0; i <= count; i++)
        {
            slopes[i] = Math.Clamp(isInTheMoney ? 1 - slopes[i] : slopes[i], 0, 1);
        }

        slopes.AsSpan(0, gradient.Length).CopyTo(gradient);
        for (var k = 0; k < hessian.Length; k++)
        {
            var (i, j) = Math.DivRem(k, count);
            hessian[k] = curvatures[Math.Max(i, j) * count + Math.Min(i, j)];
        }

        return slopes[count];
    }

    private double PriceAt(SparsePoint point)
    {
        cancellation.ThrowIfCancellationRequested();
        return integral.Price(point);
    }

    private static double LargerSide(ReadOnlySpan<double> amounts)
    {
        var (longs, shorts) = (0.0, 0.0);
        foreach (var amount in amounts)
        {
            longs += Math.Max(amount, 0);
            shorts -= Math.Min(amount, 0);
        }

        return Math.Max(longs, shorts);
    }

    /// <param name="Aim">The error that the sparse grid aims at, as a share of the payoff's larger side.</param>
    /// <param name="Enough">An error at which nothing else is tried.</param>
    /// <param name="GridNodes">When the sparse grid gives up.</param>
    /// <param name="ScatteredNodes">The most nodes of the <see cref="KroneckerRule"/> that is then tried, if any is.</param>
    /// <param name="MostLesser">How many lesser factors to keep.</param>
    public readonly record struct Effort(
        double Aim, double Enough, int GridNodes, int ScatteredNodes = 0, int MostLesser = SparseGrid.MostAxes)
    {
        /// <summary>Stops the work, which on the thousand terms of a long average takes seconds.</summary>
        public CancellationToken Cancellation { get; init; }
    }
}
