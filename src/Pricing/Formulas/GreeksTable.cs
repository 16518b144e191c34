using System.Numerics.Tensors;

namespace Pricing.Formulas;

/// <summary>The numbers of a <see cref="Greeks"/> while they are worked out. A pair of legs has one entry, in either order.</summary>
internal readonly struct GreeksTable(int legs)
{
    public const int PriceIndex = 0;
    public const int ThetaIndex = 1;

    public int Legs { get; } = legs;

    public double[] Values { get; } = new double[Length(legs)];

    public ref double Price => ref Values[PriceIndex];

    public ref double Theta => ref Values[ThetaIndex];

    public static int Length(int legs) => 2 + 3 * legs + legs * (legs + 1);

    public static int DeltaIndex(int leg) => 2 + leg;

    public static int VegaIndex(int legs, int leg) => 2 + legs + leg;

    public static int SkewIndex(int legs, int leg) => 2 + 2 * legs + leg;

    public static int GammaIndex(int legs, int i, int j) => 2 + 3 * legs + Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j);

    public static int CorrelationIndex(int legs, int i, int j) => GammaIndex(legs, i, j) + legs * (legs + 1) / 2;

    /// <summary>
    /// Marks an option at its strike with no variance left. Its gammas are infinite, as is its theta if only time has run out.
    /// </summary>
    public Warning MarkKink(IReadOnlyList<double> weights, bool hasVol)
    {
        for (var i = 0; i < Legs; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Gamma(i, j) = weights[i] == 0 || weights[j] == 0
                    ? 0
                    : Math.Sign(weights[i]) * Math.Sign(weights[j]) * double.PositiveInfinity;
            }
        }

        Theta = hasVol ? double.NegativeInfinity : 0;
        return new(WarningKind.NotDifferentiable, "the option is at its strike with no variance left, so its gammas are infinite");
    }

    /// <summary>A digital's Greeks are minus the slope of its spread option's, in the strike of the option written as a call.</summary>
    public static GreeksTable OfDigital(Func<double, Greeks> atStrikeMovedBy, double step)
    {
        var lower = atStrikeMovedBy(-step);
        var table = new GreeksTable(lower.Legs);
        TensorPrimitives.Subtract(lower.Values, atStrikeMovedBy(step).Values, table.Values);
        TensorPrimitives.Divide(table.Values, 2 * step, table.Values);
        return table;
    }

    /// <summary>
    /// Fills in the vegas, the correlation sensitivities and theta of legs with flat vols. By the diffusion equation, the derivative in
    /// each covariance is half the gamma. Gammas must be per unit of what the vols are vols of.
    /// </summary>
    public void FillFromGammas(ReadOnlySpan<double> vols, Correlation correlation, double expiry)
    {
        for (var i = 0; i < Legs; i++)
        {
            Vega(i) += Gamma(i, i) * vols[i] * expiry;
            Theta -= Gamma(i, i) * vols[i] * vols[i] / 2;
            for (var j = 0; j < i; j++)
            {
                var shared = Gamma(i, j) * correlation[i, j];
                Vega(i) += shared * vols[j] * expiry;
                Vega(j) += shared * vols[i] * expiry;
                Theta -= shared * vols[i] * vols[j];
                Correlation(i, j) = Gamma(i, j) * vols[i] * vols[j] * expiry;
            }
        }
    }

    /// <summary>Fills in the deltas and gammas by central differences.</summary>
    /// <param name="centre">The price.</param>
    /// <param name="steps">How far to move each forward.</param>
    /// <param name="priceAfter">The price once the forwards have moved by these amounts.</param>
    public void FillFromPrices(double centre, double[] steps, Func<double[], double> priceAfter)
    {
        var bends = new double[Legs];
        for (var i = 0; i < Legs; i++)
        {
            var up = Moved(1, i, i);
            var down = Moved(-1, i, i);
            bends[i] = up + down - 2 * centre;
            Delta(i) = (up - down) / (2 * steps[i]);
            Gamma(i, i) = bends[i] / (steps[i] * steps[i]);
            for (var j = 0; j < i; j++)
            {
                var together = Moved(1, i, j) + Moved(-1, i, j) - 2 * centre;
                Gamma(i, j) = (together - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
            }
        }

        double Moved(int sign, int first, int second)
        {
            var moves = new double[steps.Length];
            moves[first] = sign * steps[first];
            moves[second] = sign * steps[second];
            return priceAfter(moves);
        }
    }

    public void Add(Greeks greeks, double quantity) => Values.AsSpan().AddMultiple(1, greeks.Times(quantity).Values);

    /// <summary>Adds a term of a sum that reaches each pair of legs in both orders.</summary>
    public void AddGammaTerm(int i, int j, double term) => Gamma(i, j) += i == j ? term : term / 2;

    public ref double Delta(int leg) => ref Values[DeltaIndex(leg)];

    public ref double Vega(int leg) => ref Values[VegaIndex(Legs, leg)];

    public ref double Skew(int leg) => ref Values[SkewIndex(Legs, leg)];

    public ref double Gamma(int i, int j) => ref Values[GammaIndex(Legs, i, j)];

    public ref double Correlation(int i, int j) => ref Values[CorrelationIndex(Legs, i, j)];
}
