namespace Pricing.Smiles;

/// <summary>
/// A smile's level and skew at the money, from a quadratic through nine even points within one standard deviation, cut to
/// the range of the quotes and the money. The slope between neighbouring quotes would be mostly noise.
/// </summary>
internal readonly record struct AtmFit(Jet Level, Jet Skew, double Curvature = 0)
{
    private const int Half = 4;

    // The sums of squares of j and of j² − 20/3, the orthogonal polynomials on −4..4.
    private const double MeanSquare = 20.0 / 3;
    private const double LinearNorm = 60;
    private const double QuadraticNorm = 308;

    [MethodImpl(AggressiveOptimization)]
    public static AtmFit Of(SmileCurve curve, Jet expiry, in SmileMove move)
    {
        var atm = curve.Read(0, move);
        if (curve.IsFlat && move.Tilt.IsZero)
        {
            return new(atm, 0);
        }

        var reach = atm * Jet.Sqrt(expiry);
        Jet lower = curve.Min > 0 ? 0 : Jet.Clamp(move.Slide - reach, curve.Min, double.PositiveInfinity) - move.Slide;
        Jet upper = curve.Max < 0 ? 0 : Jet.Clamp(move.Slide + reach, double.NegativeInfinity, curve.Max) - move.Slide;
        if (upper.Value - lower.Value < 1e-7)
        {
            var shape = curve.Shape(0);
            return new(atm, shape.Slope, shape.Curvature);
        }

        Jet centre = (lower + upper) * 0.5;
        Jet step = (upper - lower) * (0.5 / Half);
        Jet mean = 0, linear = 0, quadratic = 0;
        for (var j = -Half; j <= Half; j++)
        {
            var rise = curve.Read(centre + step * j, move) - atm;
            mean += rise * (1.0 / (2 * Half + 1));
            linear += rise * (j / LinearNorm);
            quadratic += rise * ((j * j - MeanSquare) / QuadraticNorm);
        }

        var money = -centre / step;
        return new(
            atm + mean + linear * money + quadratic * (money * money - MeanSquare),
            (linear + quadratic * money * 2) / step,
            2 * quadratic.Value / (step.Value * step.Value));
    }
}
