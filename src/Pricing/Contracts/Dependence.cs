namespace Pricing;

/// <summary>
/// What marks say of two legs beyond their correlation. It belongs to the joint law's scenarios and not to any prices, so it stays as it
/// is when the market moves, and serves other expiries. It compares by reference.
/// </summary>
/// <param name="Tilts">The marks' part of each scenario's tilt.</param>
/// <param name="Start">The other multipliers of the fit that found them, from which a later fit is quick.</param>
/// <param name="Roughness">From 0 to 1: how far the marks give the spread a vol of vol of its own, even if the smiles are flat.</param>
internal sealed record Dependence(double[] Tilts, double[] Start, double Roughness)
{
    public Dependence Toward(Dependence other, double share) =>
        new(Between(Tilts, other.Tilts, share), Between(Start, other.Start, share), double.Lerp(Roughness, other.Roughness, share));

    private static double[] Between(double[] from, double[] to, double share) => [.. from.Zip(to, (a, b) => double.Lerp(a, b, share))];
}
