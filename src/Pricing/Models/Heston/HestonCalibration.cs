using Pricing.Methods;
using static System.FormattableString;

namespace Pricing.Models;

/// <summary>
/// Least squares in vol, on unknowns that give a valid model wherever they go: the logs of v0, κ, θ/v0 and ν, then the log of each later
/// leg's scale, then the driver's loadings on the legs' independent factors. All are measured from a middling model.
/// </summary>
internal sealed class HestonCalibration
{
    private const int Points = 9, ProcessUnknowns = 4;

    /// <summary>In standard deviations.</summary>
    private const double Reach = 2;

    private const double UsualKappa = 1.5;

    /// <summary>ν, as a multiple of the vol.</summary>
    private const double UsualSwing = 2;

    /// <summary>
    /// A change of 1 in an unknown costs as much as an error of this share of the vol. It settles what smiles leave open.
    /// </summary>
    private const double Pull = 3e-4;

    /// <summary>No log goes further than this from the middling model's.</summary>
    private const double MostLog = 4;

    /// <summary>Prices are held this share of the forward inside their bounds, where they still have vols.</summary>
    private const double PriceMargin = 1e-14;

    private readonly Slice[] slices;
    private readonly double[] vols;
    private readonly double[] root;
    private readonly bool hasTermStructure;
    private readonly Correlation correlation;
    private readonly CancellationToken cancellation;

    public HestonCalibration(Surface[] legs, Correlation correlation, CancellationToken cancellation)
    {
        this.correlation = correlation;
        this.cancellation = cancellation;
        slices = [.. legs.SelectMany((surface, leg) => surface.Smiles.Select(smile => Slice.Of(leg, smile.AsLognormal())))];
        vols = Array.ConvertAll(legs, surface => surface.Smiles.Average(smile => smile.AtmVol));
        hasTermStructure = Array.Exists(legs, surface => surface.Smiles.Count > 1);
        root = SemidefiniteCholesky.Factor(legs.Length, (i, j) => correlation[i, j]);
    }

    private int Legs => vols.Length;

    public HestonFit Run()
    {
        var (point, hasConverged) = LeastSquares.Minimise(Residuals, new double[ProcessUnknowns + 2 * Legs - 1]);
        var model = ModelAt(point);
        var errors = Errors(model);
        var rms = Math.Sqrt(errors.Average(error => error * error));
        List<Warning> warnings = [];
        if (FitResidual.IsPoor(rms, vols.Max()))
        {
            warnings.Add(new(WarningKind.PoorFit, "one Heston variance does not reproduce these smiles at this correlation: "
                + Invariant($"it misses them by {100 * rms:0.00} vol points (rms)")));
        }

        if (!hasConverged)
        {
            warnings.Add(new(WarningKind.NotConverged, "the calibration has not converged"));
        }

        return new(model, rms, errors.Max(Math.Abs), warnings);
    }

    private double[] Residuals(double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        var unit = vols.Max() * Math.Sqrt(slices.Length * Points);
        return [.. Errors(ModelAt(point)).Select(error => error / unit), .. point.Select(value => Pull * value)];
    }

    private double[] Errors(Model model) => [.. slices.SelectMany(slice => slice.Errors(model))];

    private Model ModelAt(double[] point)
    {
        var v0 = vols[0] * vols[0] * Growth(0);
        var (kappa, theta) = hasTermStructure ? (UsualKappa * Growth(1), v0 * Growth(2)) : (UsualKappa, v0);
        var variance = VarianceProcess.Heston(v0, kappa, theta, UsualSwing * vols[0] * Growth(3));

        // Loadings of a length below 1 leave the driver a variance of its own, so the correlations hold together.
        var loadings = point[^Legs..];
        var length = Math.Sqrt(1 + Sums.OfSquares(loadings));
        var legs = vols.Select((vol, leg) => new ModelLeg(
            leg == 0 ? 1 : vol / vols[0] * Growth(ProcessUnknowns + leg - 1), Sums.Dot(root.AsSpan(leg * Legs, Legs), loadings) / length));
        return new(variance, legs, correlation);

        double Growth(int unknown) => Math.Exp(Smoothly.Limit(point[unknown], MostLog));
    }

    /// <summary>The points of one smile, on a forward of 1.</summary>
    private sealed record Slice(int Leg, double Expiry, double[] Strikes, double[] Vols)
    {
        public static Slice Of(int leg, Smile smile)
        {
            Require.Positive(smile.AtmVol, "a smile's at-the-money vol");
            var points = new SmileWindow(smile.Curve, Require.Positive(smile.Expiry, "a smile's expiry")).Points(Points, Reach);
            return new(leg, smile.Expiry, Array.ConvertAll(points, Math.Exp), Array.ConvertAll(points, smile.Vol));
        }

        public IEnumerable<double> Errors(Model model)
        {
            var prices = new double[Points];
            HestonPricer.TimeValuesInto(model.LawOf(Leg, Expiry), forward: 1, Strikes, prices);
            return Strikes.Select((strike, i) => VolOf(strike, prices[i]) - Vols[i]);
        }

        private double VolOf(double strike, double price)
        {
            var ceiling = Math.Min(strike, 1);
            var inside = Math.Clamp(price, PriceMargin * ceiling, (1 - PriceMargin) * ceiling);
            return Black.ImpliedVol(ModelSmile.OutOfTheMoney(1, strike), 1, strike, inside, Expiry);
        }
    }
}
