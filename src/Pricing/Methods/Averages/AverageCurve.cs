namespace Pricing;

/// <summary>The smile of an average: its exposures' smiles, each times a factor, with their strikes drawn in by <c>Stretch</c>.</summary>
internal sealed record AverageCurve(ValueList<SmileCurve> Parts, ValueList<double> Factors, double Stretch) : SmileCurve(
    Math.Min(Parts.Max(part => part.Min), Parts.Min(part => part.Max)) / Stretch,
    Math.Max(Parts.Max(part => part.Min), Parts.Min(part => part.Max)) / Stretch)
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
}
