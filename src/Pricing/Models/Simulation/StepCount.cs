namespace Pricing;

/// <summary>How many time steps a model's most demanding leg needs.</summary>
internal static class StepCount
{
    public static int Default(Model model, double expiry, long paths) =>
        (int)Math.Min(Needed(model, expiry, paths), model.Variance.MostDefaultSteps);

    public static double Needed(Model model, double expiry, long paths) =>
        Math.Ceiling(Enumerable.Range(0, model.Legs.Count).Max(leg => Needed(model, leg, expiry, paths)));

    private static double Needed(Model model, int leg, double expiry, long paths)
    {
        var nu = model.NuOf(leg);
        var leverage = Math.Abs(model.Legs[leg].Loading) * nu * expiry;
        return model.MeanVariance(leg, expiry) > 0 ? model.Variance.StepsNeeded(nu, leverage, expiry, paths) : 1;
    }
}
