namespace Pricing.Models;

/// <summary>How many time steps a model's most demanding leg needs.</summary>
internal static class StepCount
{
    public static int Default(Model model, double expiry, long paths)
    {
        var extrapolates = model.Variance.NeedsExtrapolation;
        var steps = (int)Math.Min(Needed(model, expiry, paths, extrapolates), model.Variance.MostDefaultSteps);
        return extrapolates ? Extrapolation.Whole(steps) : steps;
    }

    public static double Needed(Model model, double expiry, long paths, bool extrapolated) =>
        Math.Ceiling(Enumerable.Range(0, model.Legs.Count).Max(leg => Needed(model, leg, expiry, paths, extrapolated)));

    private static double Needed(Model model, int leg, double expiry, long paths, bool extrapolated)
    {
        var nu = model.NuOf(leg);
        var leverage = Math.Abs(model.Legs[leg].Loading) * nu * expiry;
        return model.MeanVariance(leg, expiry) <= 0 ? 1
            : extrapolated && model.Variance is RoughVariance rough ? rough.StepsNeededToExtrapolate(nu, expiry, paths)
            : model.Variance.StepsNeeded(nu, leverage, expiry, paths);
    }
}
