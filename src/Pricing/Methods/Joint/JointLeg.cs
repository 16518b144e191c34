using MathNet.Numerics;
using Pricing.Formulas;
using Pricing.Methods.Copula;
using Pricing.Options;
using Pricing.Smiles;

namespace Pricing.Methods.Joint;

/// <summary>What the joint law takes from one smile, on a forward of 1: its rough shape, and some options to reprice.</summary>
internal sealed class JointLeg
{
    public const int Options = 9;

    /// <summary>In standard deviations. The shape is read nearer the money than the options, where it is nearly a parabola.</summary>
    private const double ShapeReach = 1.25, OptionReach = 1.5;

    /// <summary>An option's unit is never below this share of that at the money, so that one of no value cannot rule the fit.</summary>
    private const double LeastUnit = 0.01;

    /// <summary>A parabola through quotes on one side of the money is believed there only to within this factor.</summary>
    private const double MostLevel = 2;

    /// <exception cref="ArgumentException">The total vol is beyond the scenarios' reach.</exception>
    public JointLeg(SmileCurve smile, double expiry, LegGuess guess)
    {
        var curve = ScaledCurve.Of(smile, guess.Scale);
        Guess = guess;
        Expiry = expiry;
        var root = Math.Sqrt(expiry);
        var window = new SmileWindow(curve, expiry);
        TotalVol = Require.Within(window.TotalVol, 0, Marginal.MostTotalVol, "for the joint law, a total vol at the money");

        var near = window.Points(Options, ShapeReach);
        var parabola = Fit.Polynomial(
            Array.ConvertAll(near, k => k / TotalVol), Array.ConvertAll(near, k => curve.Vol(k) * root / TotalVol), order: 2);
        Level = Math.Clamp(parabola[0], 1 / MostLevel, MostLevel);
        Skew = parabola[1];
        Curvature = parabola[2];

        var points = window.Points(Options, OptionReach);
        Strikes = Array.ConvertAll(points, Math.Exp);
        TotalVols = Array.ConvertAll(points, k => curve.Vol(k) * root);
    }

    private JointLeg(JointLeg like, Func<Func<JointLeg, double>, double> find)
    {
        Guess = like.Guess;
        Expiry = like.Expiry;
        TotalVol = find(leg => leg.TotalVol);
        Level = find(leg => leg.Level);
        Skew = find(leg => leg.Skew);
        Curvature = find(leg => leg.Curvature);
        Strikes = [.. Enumerable.Range(0, Options).Select(option => find(leg => leg.Strikes[option]))];
        TotalVols = [.. Enumerable.Range(0, Options).Select(option => find(leg => leg.TotalVols[option]))];
    }

    public LegGuess Guess { get; }

    public double Expiry { get; }

    /// <summary>At the money.</summary>
    public double TotalVol { get; }

    /// <summary>The vol over that at the money is about <c>Level + Skew·z + Curvature·z²</c>, at z standard deviations.</summary>
    public double Level { get; }

    public double Skew { get; }

    public double Curvature { get; }

    public double[] Strikes { get; }

    /// <summary>The smile's, at those strikes.</summary>
    public double[] TotalVols { get; }

    /// <summary>By parity either would do. These are usually out of the money, and stay what they are as the strikes move.</summary>
    public static OptionType TypeAt(int option) => option > Options / 2 ? OptionType.Call : OptionType.Put;

    /// <summary>This leg, moved by a share of the change between two others.</summary>
    public JointLeg Moved(JointLeg from, JointLeg to, double share) => new(this, part => part(this) + share * (part(to) - part(from)));

    public double VolAt(int option) => TotalVols[option] / Math.Sqrt(Expiry);

    public double PriceOf(int option) => BlackFormula.Price(TypeAt(option), 1, Strikes[option], TotalVols[option]);

    /// <summary>The option's vega times its vol: a miss of one unit is one of all its vol.</summary>
    public double UnitOf(int option) => Math.Max(
        Black.Greeks(TypeAt(option), 1, Strikes[option], TotalVols[option], expiry: 1).Vega * TotalVols[option],
        LeastUnit * Gaussian.Peak * TotalVol);
}
