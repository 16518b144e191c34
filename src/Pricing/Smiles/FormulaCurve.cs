using Pricing.Formulas;

namespace Pricing.Smiles;

/// <summary>A formula that is read only between two points, with a <see cref="Wing"/> beyond each.</summary>
/// <param name="Lowest">Where the formula begins.</param>
/// <param name="Highest">Where it ends.</param>
/// <param name="Expiry">The years that it is for.</param>
internal abstract record FormulaCurve(double Lowest, double Highest, double Expiry) : SmileCurve(Lowest, Highest)
{
    /// <summary>For the formula's slope and curvature, which are taken by differences.</summary>
    private const double ShapeStep = 2e-5;

    public sealed override double Vol(double logMoneyness) =>
        logMoneyness < Lowest || logMoneyness > Highest ? Shape(logMoneyness).Value : VolWithin(logMoneyness);

    public sealed override Jet Shape(double logMoneyness)
    {
        var inside = Inside(logMoneyness);
        var shape = ShapeWithin(inside);
        if (inside == logMoneyness)
        {
            return shape;
        }

        var slope = Wing.SoundSlope(logMoneyness < inside ? -1 : 1, inside, shape.Value, shape.Slope, Expiry);
        return Wing.From(shape.Value, slope).Shape(shape.Value, logMoneyness - inside);
    }

    protected abstract double VolWithin(double logMoneyness);

    protected double Inside(double logMoneyness) => Math.Clamp(logMoneyness, Lowest, Highest);

    /// <summary>The differences are never taken across an end.</summary>
    private Jet ShapeWithin(double logMoneyness)
    {
        var centre = Math.Min(Math.Max(logMoneyness, Lowest + ShapeStep), Highest - ShapeStep);
        var shape = Jet.ByDifferences(step => VolWithin(Inside(centre + step)), ShapeStep);
        return centre == logMoneyness
            ? shape
            : new(VolWithin(logMoneyness), shape.Slope + shape.Curvature * (logMoneyness - centre), shape.Curvature);
    }
}

/// <summary>A user's function.</summary>
internal sealed record FunctionCurve(Func<double, double> Function, double Lowest, double Highest, double Expiry)
    : FormulaCurve(Lowest, Highest, Expiry)
{
    public override bool CanFail => true;

    protected override double VolWithin(double logMoneyness)
    {
        try
        {
            var vol = Function(logMoneyness);
            return vol is >= 0 and <= InputRules.Largest
                ? vol
                : throw Require.Broken(Name("'s vol"), vol, "must be finite and not negative");
        }
        catch (Exception thrown) when (UsersCode.Failed(thrown))
        {
            throw UsersCode.Blame(Name(""), thrown);
        }

        string Name(string part) => FormattableString.Invariant($"the smile function{part} at log-moneyness {logMoneyness}");
    }
}
