using MathNet.Numerics.RootFinding;

namespace Pricing.Smiles;

/// <summary>Equation 2.17 of Hagan and others (2002), on a forward of 1, where <c>Level</c> is their α.</summary>
internal readonly record struct SabrFormula(double Level, double Beta, double Rho, double Nu, double Expiry)
{
    /// <summary>The sound range is sought to this many standard deviations, in steps of this many.</summary>
    private const double Reach = 8, Stride = 0.125;

    /// <summary>Below this, z/x(z) comes from its series, since its logarithm would cancel.</summary>
    private const double SmallZ = 1e-3;

    /// <summary>A faint pull to the start, which settles a fit to fewer quotes than parameters.</summary>
    private const double Anchor = 1e-6;

    private const double MostFittedCorrelation = 0.999, MostLog = 5;

    public static SabrFormula Fit(double[] logMoneyness, double[] vols, double expiry, double beta)
    {
        var root = Math.Sqrt(Require.Positive(expiry));
        var atm = Require.Positive(logMoneyness.Zip(vols).MinBy(quote => Math.Abs(quote.First)).Second, "the vol nearest the money");
        var weights = Array.ConvertAll(logMoneyness, k => SviFitter.Trust(k, atm * root) / atm);
        return Decode(LeastSquares.Minimise(Residuals, [0, 0, 0], isPrecise: true).Point);

        // A total vol of vol of one half is a middling smile's.
        SabrFormula Decode(double[] point) => new(
            atm * Math.Exp(Math.Clamp(point[0], -MostLog, MostLog)),
            beta,
            MostFittedCorrelation * Math.Tanh(point[1]),
            0.5 / root * Math.Exp(Math.Clamp(point[2], -2 * MostLog, MostLog / 2)),
            expiry);

        double[] Residuals(double[] point)
        {
            var formula = Decode(point);
            return [.. logMoneyness.Select((k, i) => weights[i] * (formula.Vol(k) - vols[i])), .. point.Select(value => Anchor * value)];
        }
    }

    public double Vol(double logMoneyness)
    {
        var bend = 1 - Beta;
        var local = Level * Math.Exp(-bend * logMoneyness / 2);
        var square = Math.Pow(bend * logMoneyness, 2);
        var growth = bend * bend * local * local / 24 + Rho * Beta * Nu * local / 4 + (2 - 3 * Rho * Rho) * Nu * Nu / 24;
        return local / (1 + square / 24 + square * square / 1920) * OverX(-Nu * logMoneyness / local) * (1 + growth * Expiry);
    }

    /// <summary>The log-moneyness, on one side of the money, up to which the density is positive and a wing could go on.</summary>
    public double SoundEnd(int side)
    {
        const double Accuracy = 1e-9;
        var self = this;
        var deviation = side * Vol(0) * Math.Sqrt(Expiry);
        var sound = 0.0;
        while (sound < Reach && Margin(sound + Stride) > 0)
        {
            sound += Stride;
        }

        return deviation * (sound < Reach && Bisection.TryFindRoot(Margin, sound, sound + Stride, Accuracy, 60, out var end) ? end : sound);

        double Margin(double score)
        {
            var at = score * deviation;
            var vol = Jet.ByDifferences(step => self.Vol(at + step), 1e-3 * Math.Abs(deviation));
            var spareSlope = Wing.SteepestSlope(side * at, vol.Value, self.Expiry) - side * vol.Slope;
            var margin = Math.Min(Smoothing.DensityFactor(at, vol, self.Expiry), spareSlope);
            return vol.Value > 0 && double.IsFinite(margin) ? margin : -1;
        }
    }

    /// <summary>z/x(z). The formula is the same with z and ρ both negated, which keeps its logarithm from cancelling.</summary>
    private double OverX(double z)
    {
        var (size, rho) = (Math.Abs(z), z < 0 ? -Rho : Rho);
        return size < SmallZ
            ? 1 + size * (-rho / 2 + size * ((2 - 3 * rho * rho) / 12 + size * rho * (5 - 6 * rho * rho) / 24))
            : size / Math.Log((Math.Sqrt(1 - 2 * rho * size + size * size) + size - rho) / (1 - rho));
    }
}

/// <summary>SABR as a smile's curve. It follows the formula as far as that is sound, also beyond any quotes.</summary>
internal sealed record SabrCurve(SabrFormula Formula, double Lowest, double Highest) : FormulaCurve(Lowest, Highest, Formula.Expiry)
{
    public static SabrCurve Of(SabrFormula formula) => new(formula, formula.SoundEnd(-1), formula.SoundEnd(1));

    /// <summary>Fits quotes that are sorted by log-moneyness, with a β of 1.</summary>
    public static SabrCurve Fit(double[] logMoneyness, double[] vols, double expiry)
    {
        var formula = SabrFormula.Fit(logMoneyness, vols, expiry, beta: 1);
        Require.Positive(formula.Vol(0), "the fitted SABR vol at the money");
        var curve = Of(formula);
        return curve with { Min = curve.Inside(logMoneyness[0]), Max = curve.Inside(logMoneyness[^1]) };
    }

    protected override double VolWithin(double logMoneyness) => Formula.Vol(logMoneyness);
}
