namespace Pricing;

/// <summary>One asset of a <see cref="Model"/>: dS/S = λ·√v dW.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ModelLeg
{
    /// <summary>Makes a leg.</summary>
    /// <param name="scale">λ, the leg's vol as a multiple of √v. At 0 the leg is riskless.</param>
    /// <param name="volCorrelation">The correlation of W with the variance's driver Z.</param>
    /// <param name="nu">A vol of vol of the leg's own. Its variance still follows the same process and driver as the others'.</param>
    public ModelLeg(double scale, double volCorrelation, double? nu = null)
    {
        Scale = Require.Within(scale, 0, 100);
        VolCorrelation = Require.Within(volCorrelation, -1, 1);
        Nu = nu is { } own ? Require.Within(own, 0, VarianceProcess.MaxNu, nameof(nu)) : null;
    }

    /// <summary>λ, the leg's vol as a multiple of √v.</summary>
    public double Scale { get; }

    /// <summary>The correlation of the leg with the variance's driver.</summary>
    public double VolCorrelation { get; }

    /// <summary>The leg's own vol of vol, or null when it has the <see cref="VarianceProcess"/>'s.</summary>
    public double? Nu { get; }

    /// <summary>The leg's exposure to the variance's driver, per unit of √v.</summary>
    internal double Loading => Scale * VolCorrelation;
}
