namespace Pricing.Properties;

/// <summary>
/// Valid two-leg models. Each is built from dials in [0, 1] that often sit at their ends, and shrinks by moving them
/// to the middle one at a time.
/// </summary>
internal sealed record ModelDials(double[] Dials)
{
    private const int Count = 11;
    private const double Middle = 0.5;

    public static Arbitrary<ModelDials> Any { get; } = Arb.From(
        Gen.Frequency((1, Gen.Elements(0.0, 1.0)), (4, Gen.Choose(0, 1000).Select(step => step / 1000.0)))
            .ArrayOf(Count)
            .Select(dials => new ModelDials(dials)),
        model =>
            Enumerable.Range(0, Count)
                .Where(i => model.Dials[i] != Middle)
                .Select(i => new ModelDials([.. model.Dials[..i], Middle, .. model.Dials[(i + 1)..]])));

    public double V0 => Between(0, 0.02, 0.25);

    public double Nu => Between(1, 0.1, 1);

    public double Expiry => Between(2, 0.02, 1.5);

    public double ForwardY => Between(3, 90, 110);

    public Model Heston => With(VarianceProcess.Heston(V0, kappa: Between(4, 0, 4), theta: Between(5, 0.02, 0.25), Nu));

    public Model[] EachProcess =>
        [Heston, With(VarianceProcess.Lognormal(V0, Nu / 2)), With(VarianceProcess.RoughBergomi(V0, Nu, hurst: Between(4, 0.05, 0.7)))];

    public override string ToString() => FormattableString.Invariant($"{Heston}, expiry {Expiry}, forward of Y {ForwardY}");

    private double Between(int dial, double lowest, double highest) => lowest + (Dials[dial] * (highest - lowest));

    private Model With(VarianceProcess variance)
    {
        double x = Between(6, -0.9, 0.7), y = Between(7, -0.9, 0.7);
        var correlation = (x * y) + (Between(8, -1, 0.8) * Math.Sqrt((1 - (x * x)) * (1 - (y * y))));
        return new(variance, new ModelLeg(Between(9, 0.6, 1.5), x), new ModelLeg(Between(10, 0.6, 1.5), y), Math.Max(correlation, -1));
    }
}
