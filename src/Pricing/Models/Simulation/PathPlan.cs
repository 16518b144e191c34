namespace Pricing.Models;

/// <summary>What all the tiles of a simulation share: the model on its time steps.</summary>
internal sealed class PathPlan
{
    private readonly double[] mixing;

    public PathPlan(Model model, double expiry, int steps, bool extrapolates)
    {
        Model = model;
        Expiry = expiry;
        Scheme = model.Variance.SchemeFor(expiry, steps);
        Extrapolation = extrapolates ? model.Variance.ExtrapolationFor(expiry, steps) : null;
        AllLegs = [.. Enumerable.Range(0, Legs)];
        mixing = SemidefiniteCholesky.Factor(Legs, OwnCorrelation);
    }

    public Model Model { get; }

    public double Expiry { get; }

    public Scheme Scheme { get; }

    /// <summary>How estimates are rid of the scheme's bias, or null if they are not.</summary>
    public Extrapolation? Extrapolation { get; }

    /// <summary>The doubles that either scheme needs to prepare a tile.</summary>
    public int SchemeRoom => Math.Max(Scheme.Room, Extrapolation?.Coarse.Room ?? 0);

    public int[] AllLegs { get; }

    public int Legs => Model.Legs.Count;

    public int Steps => Scheme.Steps;

    /// <summary>What is left of two legs' correlation once the variance's path is known.</summary>
    public double OwnCorrelation(int first, int second) =>
        Model.Correlation[first, second] - (Scheme.Explained * Model.Legs[first].VolCorrelation * Model.Legs[second].VolCorrelation);

    /// <summary>The weights that turn independent draws, one for each leg up to this one, into its own noise.</summary>
    public ReadOnlySpan<double> Mixing(int leg) => mixing.AsSpan(leg * Legs, leg + 1);
}
