using Pricing.Smiles;

namespace Pricing.Methods.Averages;

/// <summary>The smile of an average: its exposures' smiles, each times a factor, with their strikes drawn in by <c>Stretch</c>.</summary>
internal sealed record AverageCurve(ValueList<SmileCurve> Parts, ValueList<double> Factors, double Stretch)
    : SmileCurve(MeanEnd(Parts, Factors, part => part.Min) / Stretch, MeanEnd(Parts, Factors, part => part.Max) / Stretch)
{
    public override bool IsFlat { get; } = Parts.All(part => part.IsFlat);

    public override bool CanFail => Parts.Any(part => part.CanFail);

    public override double Vol(double logMoneyness)
    {
        var vol = 0.0;
        for (var i = 0; i < Parts.Count; i++)
        {
            vol += Factors[i] * Parts[i].Vol(Stretch * logMoneyness);
        }

        return vol;
    }

    public override Jet Shape(double logMoneyness)
    {
        Jet shape = 0;
        for (var i = 0; i < Parts.Count; i++)
        {
            shape += Parts[i].Shape(Stretch * logMoneyness) * Factors[i];
        }

        return new Jet(0, Stretch, 0).Through(shape);
    }

    /// <summary>The parts' quoted ranges count by their factors, so that one which comes or goes moves no price at a jump.</summary>
    private static double MeanEnd(ValueList<SmileCurve> parts, ValueList<double> factors, Func<SmileCurve, double> endOf)
    {
        var end = endOf(parts[0]);
        var weights = Math.Abs(factors[0]);
        for (var i = 1; i < parts.Count; i++)
        {
            weights += Math.Abs(factors[i]);
            end = weights > 0 ? BlendedCurve.EndBetween(end, endOf(parts[i]), Math.Abs(factors[i]) / weights) : end;
        }

        return end;
    }
}
