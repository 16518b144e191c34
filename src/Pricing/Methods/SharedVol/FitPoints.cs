using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Pricing;

/// <summary>The out-of-the-money options of one smile that the shared vol is fitted to, on a forward of 1.</summary>
internal sealed class FitPoints
{
    public const int Count = 13;

    /// <summary>In standard deviations. Further out, the law's tails distort the fit of its body.</summary>
    private const double Reach = 1.5;

    public FitPoints(SmileCurve curve, double expiry)
    {
        var root = Math.Sqrt(expiry);
        var atm = AtmFit.Of(curve, expiry, default);
        (TotalVol, TotalSkew) = (Math.Max(atm.Level.Value * root, 1e-12), atm.Skew.Value * root);

        // Quotes that leave hardly any of the window cannot pin the leg's level, so the smile's flat ends are used too.
        double lower = Math.Max(-Reach * TotalVol, curve.Min), upper = Math.Min(Reach * TotalVol, curve.Max);
        var logMoneyness = upper - lower > TotalVol / 10 ? Generate.LinearSpaced(Count, lower, upper) : Generate.LinearSpaced(Count, -Reach * TotalVol, Reach * TotalVol);
        for (var j = 0; j < Count; j++)
        {
            var totalVol = curve.Vol(logMoneyness[j]) * root;
            (Strikes[j], Types[j]) = (Math.Exp(logMoneyness[j]), logMoneyness[j] > 0 ? OptionType.Call : OptionType.Put);
            Prices[j] = Black.Price(Types[j], 1, Strikes[j], totalVol, 1);
            Vegas[j] = Math.Max(Black.Greeks(Types[j], 1, Strikes[j], totalVol, 1).Vega, 1e-3 * Math.Min(Strikes[j], 1));
        }
    }

    public double TotalVol { get; }
    public double TotalSkew { get; }
    public OptionType[] Types { get; } = new OptionType[Count];
    public double[] Strikes { get; } = new double[Count];
    public double[] Prices { get; } = new double[Count];

    /// <summary>Per unit of total vol.</summary>
    public double[] Vegas { get; } = new double[Count];

    /// <summary>Writes the mixture's errors in total vol: price errors over vega.</summary>
    public void Errors(ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> errors) =>
        Lanes.Run(new Repricing(this, forwards, totalVols, errors, []), VolLaw.Count);

    /// <summary>Writes, for each option, its error's derivatives in every scenario's forward and then in every scenario's total vol.</summary>
    public void Sensitivities(ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> sensitivities) =>
        Lanes.Run(new Repricing(this, forwards, totalVols, [], sensitivities), VolLaw.Count);

    /// <summary>The scenarios fill a whole number of vectors in one tile, so this runs once.</summary>
    private readonly ref struct Repricing(FitPoints points, ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> errors, Span<double> sensitivities) : ITileWork
    {
        private readonly ReadOnlySpan<double> forwards = forwards;
        private readonly ReadOnlySpan<double> totalVols = totalVols;
        private readonly Span<double> errors = errors;
        private readonly Span<double> sensitivities = sensitivities;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> types = stackalloc double[VolLaw.Count], strikes = stackalloc double[VolLaw.Count], prices = stackalloc double[VolLaw.Count];
            for (var j = 0; j < Count; j++)
            {
                types.Fill((int)points.Types[j]);
                strikes.Fill(points.Strikes[j]);
                if (!errors.IsEmpty)
                {
                    BlackFormula.Prices<T>(types, forwards, strikes, totalVols, prices);
                    errors[j] = (TensorPrimitives.Dot(prices, VolLaw.Weights) - points.Prices[j]) / points.Vegas[j];
                    continue;
                }

                Span<double> deltas = sensitivities.Slice(2 * j * VolLaw.Count, VolLaw.Count), vegas = sensitivities.Slice((2 * j + 1) * VolLaw.Count, VolLaw.Count);
                BlackFormula.Deltas<T>(types, forwards, strikes, totalVols, deltas, vegas);
                for (var k = 0; k < VolLaw.Count; k += T.Count)
                {
                    T weight = VolLaw.Weights.At<T>(k) * (1 / points.Vegas[j]);
                    deltas.Set(k, deltas.At<T>(k) * weight);
                    vegas.Set(k, vegas.At<T>(k) * forwards.At<T>(k) * weight);
                }
            }
        }
    }
}
