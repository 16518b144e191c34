namespace Pricing.Methods;

/// <summary>The numbers behind a convention's price. The default has none.</summary>
/// <param name="A">The one weight that the smiles were read with.</param>
/// <param name="SpreadVol">Margrabe's vol.</param>
/// <param name="ByLeg">Each leg's look-up strike, and then each leg's vol. A book makes many, so they share an array.</param>
internal readonly record struct Working(double? A, double? SpreadVol, double[]? ByLeg)
{
    private int Legs => ByLeg.AsSpan().Length / 2;

    public static Working Of(double? a, double? spreadVol, IReadOnlyList<double> strikes, IReadOnlyList<double> vols) =>
        new(a, spreadVol, [.. strikes, .. vols]);

    public double[] Strikes() => ByLeg.AsSpan(0, Legs).ToArray();

    public double[] Vols() => ByLeg.AsSpan(Legs).ToArray();

    public bool Equals(Working other) => (A, SpreadVol).Equals((other.A, other.SpreadVol)) && ByLeg.AsSpan().SequenceEqual(other.ByLeg);

    public override int GetHashCode() => HashCode.Combine(A, SpreadVol);
}
