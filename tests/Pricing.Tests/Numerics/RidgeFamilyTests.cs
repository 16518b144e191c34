using MathNet.Numerics.LinearAlgebra;

namespace Pricing.Tests;

public sealed class RidgeFamilyTests
{
    /// <summary>Narrow bumps at points that crowd to one side leave the design all but singular, as knots without quotes do.</summary>
    [Fact]
    public void AgreesWithDenseAlgebraOnANearlySingularDesign()
    {
        const int Size = 26;
        var design = Matrix<double>.Build.Dense(Size, Size, (i, j) => Math.Exp(-Math.Pow(i * i / (Size - 1.0) - j, 2)));
        var roughness = Matrix<double>.Build.Dense(Size - 1, Size, (i, j) => j == i ? -1 : j == i + 1 ? 1 : 0);
        var observed = Vector<double>.Build.Dense(Size, i => Math.Sin(i));
        double[] stiffnesses = [1e-5, 0.01, 1, 1e4];

        var family = new RidgeFamily(design.ToColumnArrays(), roughness.ToColumnArrays(), observed.ToArray(), stiffnesses);

        var gram = design.TransposeThisAndMultiply(design);
        Assert.All(stiffnesses, (stiffness, member) =>
        {
            var system = gram + stiffness * roughness.TransposeThisAndMultiply(roughness);
            var miss = system.Solve(design.TransposeThisAndMultiply(observed)) - Vector<double>.Build.Dense(family.Solution(member));
            Assert.Equal(system.Solve(gram).Trace(), family.Freedom(member), 1e-8);
            Assert.Equal(0, miss.InfinityNorm(), 1e-7);
        });
    }
}
