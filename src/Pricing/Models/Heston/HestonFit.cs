using Pricing.Models;

namespace Pricing;

/// <summary>A Heston model with one shared variance, calibrated to the legs' smiles at a given correlation.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record HestonFit
{
    internal HestonFit(Model model, double rmsError, double maxError, IEnumerable<Warning> warnings)
    {
        Model = model;
        RmsError = rmsError;
        MaxError = maxError;
        Warnings = new ValueList<Warning>([.. warnings]);
    }

    /// <summary>The model. Its first leg has a scale of 1, so its variance is that leg's.</summary>
    public Model Model { get; }

    /// <summary>The root mean square of the model's vol less the smile's, over the points that were fitted.</summary>
    public double RmsError { get; }

    /// <summary>The largest of those errors in size.</summary>
    public double MaxError { get; }

    /// <summary>Says if the fit is poor, or has not converged.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Fits two smiles. One expiry says little of κ and θ, so they are held at 1.5 and v0.</summary>
    /// <exception cref="ArgumentException">An expiry or a vol is zero, or the correlation is outside [−1, 1].</exception>
    public static HestonFit FromPair(Smile x, Smile y, double correlation) => FromSurfaces(
        [Surface.FromSmiles([Require.Given(x)]), Surface.FromSmiles([Require.Given(y)])], Correlation.FromPair(correlation));

    /// <summary>Fits every smile of each leg, at nine points within two standard deviations and within its quotes.</summary>
    /// <exception cref="ArgumentException">An expiry or a vol is zero, or the correlations are not for that many legs.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static HestonFit FromSurfaces(IEnumerable<Surface> surfaces, Correlation correlation, CancellationToken cancellation = default)
    {
        Surface[] legs = [.. surfaces.Select(surface => Require.Given(surface))];
        Require.Length(legs.Length, Require.Given(correlation).Size, nameof(surfaces));
        return new HestonCalibration(legs, correlation, cancellation).Run();
    }
}
