using System.Numerics.Tensors;

namespace Pricing;

/// <summary>A trade under a fitted shared vol: in each scenario, a call on lognormal legs.</summary>
internal readonly struct Mixture
{
    /// <summary>A scenario's price has long stopped growing at this total variance, and the flat-vol engine takes no more.</summary>
    private const double MostVariance = 2500;

    private const double MostOfMany = RotatedBasket.MostTotalVol * RotatedBasket.MostTotalVol;

    private readonly FittedMixture fit;
    private readonly double[] variances = new double[VolLaw.Count];
    private readonly double[] amounts;
    private readonly double strike;

    /// <summary>What is left of the legs' covariance once the vol's path is known, per unit of its variance V.</summary>
    private readonly double[] remaining;

    public Mixture(FittedMixture fit, Trade trade)
    {
        this.fit = fit;
        amounts = trade.CallAmounts();
        strike = trade.CallStrike;
        remaining = new double[trade.Legs * trade.Legs];
        TensorPrimitives.Min(
            fit.Law.Variances,
            (trade.Legs < ManyLegs.Fewest ? MostVariance : MostOfMany) / Math.Pow(TensorPrimitives.Max<double>(fit.TotalVols), 2),
            variances);
        for (var i = 0; i < Legs; i++)
        {
            for (var j = 0; j < Legs; j++)
            {
                remaining[i * Legs + j] =
                    fit.TotalVols[i] * fit.TotalVols[j] * (trade.Correlation[i, j] - fit.VolCorrelations[i] * fit.VolCorrelations[j]);
            }
        }
    }

    private int Legs => amounts.Length;

    public double Price()
    {
        Span<double> calls = stackalloc double[VolLaw.Count];
        if (Legs == 2)
        {
            Span<double> strikes = stackalloc double[VolLaw.Count];
            strikes.Fill(strike);
            LognormalPair.CallInto(
                Scaled(fit.Forwards[0], amounts[0], stackalloc double[VolLaw.Count]),
                Scaled(fit.Forwards[1], amounts[1], stackalloc double[VolLaw.Count]),
                strikes,
                Scaled(variances, remaining[0], stackalloc double[VolLaw.Count]),
                Scaled(variances, remaining[3], stackalloc double[VolLaw.Count]),
                Scaled(variances, remaining[1], stackalloc double[VolLaw.Count]),
                calls);
        }
        else
        {
            Span<double> terms = stackalloc double[Legs];
            Span<double> covariance = stackalloc double[Legs * Legs];
            for (var k = 0; k < VolLaw.Count; k++)
            {
                calls[k] = LognormalBasket.Call(Amounts(k, terms), strike, Scaled(remaining, variances[k], covariance), Tolerance(k));
            }
        }

        // Rounding must not take the price below its intrinsic value.
        return Math.Max(Sums.Dot(calls, VolLaw.Weights), amounts.Sum() - strike);
    }

    public double Lesser(LesserPayoff payoff)
    {
        var deviationX = Math.Sqrt(remaining[0]);
        var deviationY = Math.Sqrt(remaining[3]);
        var correlation = deviationX * deviationY > 0 ? Math.Clamp(remaining[1] / (deviationX * deviationY), -1, 1) : 0;
        var total = 0.0;
        for (var k = 0; k < VolLaw.Count; k++)
        {
            var x = Math.Abs(amounts[0]) * fit.Forwards[0][k];
            var y = Math.Abs(amounts[1]) * fit.Forwards[1][k];
            var root = Math.Sqrt(variances[k]);
            total += x * y > 0 ? VolLaw.Weights[k] * payoff.Lognormal(x, y, deviationX * root, deviationY * root, correlation) : 0;
        }

        return total;
    }

    /// <summary>
    /// The price of nearby mixtures from this one's analytic derivatives: exact to second order in the amounts, and to first
    /// in the covariances, in which each derivative is half a gamma.
    /// </summary>
    public Func<Mixture, double> Expansion()
    {
        var self = this;
        var legs = Legs;
        var centre = Price();
        double[] gradients = new double[VolLaw.Count * legs];
        double[] hessians = new double[VolLaw.Count * legs * legs];
        double[] terms = new double[VolLaw.Count * legs];
        Span<double> covariance = stackalloc double[legs * legs];
        for (var k = 0; k < VolLaw.Count; k++)
        {
            Scaled(remaining, variances[k], covariance);
            LognormalBasket.Derivatives(
                Amounts(k, terms.AsSpan(k * legs, legs)),
                strike,
                covariance,
                gradients.AsSpan(k * legs, legs),
                hessians.AsSpan(k * legs * legs, legs * legs),
                Tolerance(k));
        }

        return near => centre + self.Change(near, terms, gradients, hessians);
    }

    private static Span<double> Scaled(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        TensorPrimitives.Multiply(values, factor, destination);
        return destination;
    }

    [MethodImpl(AggressiveOptimization)]
    private double Change(in Mixture near, double[] terms, double[] gradients, double[] hessians)
    {
        Span<double> moves = stackalloc double[Legs];
        var total = 0.0;
        for (var k = 0; k < VolLaw.Count; k++)
        {
            var (first, change) = (k * Legs, 0.0);
            for (var i = 0; i < Legs; i++)
            {
                moves[i] = near.amounts[i] * near.fit.Forwards[i][k] - terms[first + i];
                change += gradients[first + i] * moves[i];
                for (var j = 0; j <= i; j++)
                {
                    var widening = near.remaining[i * Legs + j] * near.variances[k] - remaining[i * Legs + j] * variances[k];
                    change += (i == j ? 0.5 : 1) * hessians[(first + i) * Legs + j]
                        * (moves[i] * moves[j] + terms[first + i] * terms[first + j] * widening);
                }
            }

            total += VolLaw.Weights[k] * change;
        }

        return total;
    }

    private Span<double> Amounts(int scenario, Span<double> destination)
    {
        for (var i = 0; i < Legs; i++)
        {
            destination[i] = amounts[i] * fit.Forwards[i][scenario];
        }

        return destination;
    }

    /// <summary>An unlikely scenario needs fewer digits, and each leg past the third makes digits much dearer.</summary>
    private double Tolerance(int scenario) => Math.Min((Legs <= 3 ? 1e-11 : 1e-7) / VolLaw.Weights[scenario], 1e-4);
}
