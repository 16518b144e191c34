namespace Study;

/// <summary>The paper's parameters, with its slips corrected: 0.15 is the starting variance, and ρ_X is −0.5 in the test cases.</summary>
internal static class Paper
{
    public const double ForwardX = 100;
    public const double LowestWeight = -1, HighestWeight = 2;

    public static VarianceProcess Variance { get; } = VarianceProcess.Heston(v0: 0.15, kappa: 1.5, theta: 0.15, nu: 0.5);

    public static double[] Steps(double first, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Round(first + (i * step), 9))];

    /// <summary>The paper takes a* from the model's parameters, and never meets its pole.</summary>
    public static double WeightOf(Model model) =>
        model.OptimalWeight() ?? throw new InvalidOperationException($"a* has its pole at {model}.");
}
