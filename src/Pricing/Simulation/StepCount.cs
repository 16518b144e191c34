namespace Pricing;

/// <summary>
/// How many time steps keep a scheme's bias below the standard error, which falls as 1/√paths. The constants come from
/// measured biases of the conditional estimator, against exact prices and much finer steps.
/// </summary>
internal static class StepCount
{
    private const int MostByDefault = 5000;

    /// <summary>
    /// The grid of McCrickerd and Pakkanen (2018). The hybrid scheme's cost grows with the square of the steps, and at
    /// a market's roughness its bias falls so slowly that enough of them would take minutes.
    /// </summary>
    private const int MostRoughByDefault = 312;

    public static int Default(Model model, double expiry, long paths) =>
        (int)Math.Min(Needed(model, expiry, paths), model.Variance is RoughVariance ? MostRoughByDefault : MostByDefault);

    public static double Needed(Model model, double expiry, long paths) =>
        Math.Ceiling(Enumerable.Range(0, model.Legs.Count).Max(leg => model.MeanVariance(leg, expiry) > 0 ? Needed(model, leg, expiry, paths) : 1));

    private static double Needed(Model model, int leg, double expiry, long paths)
    {
        var nu = model.NuOf(leg);
        var leverage = Math.Abs(model.Legs[leg].Loading) * nu * expiry;

        // The first two schemes are of second order in the step, and the last of about first order.
        // Heston's swing, ν·√(T/v), tells how much of its time the variance spends near zero.
        return model.Variance switch
        {
            HestonVariance heston when nu * expiry / Math.Sqrt(heston.MeanIntegral(nu, expiry)) is var swing =>
                Math.Pow(paths, 0.25) * (2 + (0.7 * heston.Kappa * expiry) + (0.5 * leverage) + (swing * (0.7 + (0.02 * swing)))),
            RoughVariance rough => Math.Sqrt(paths) * (0.3 + (0.1 / rough.Hurst) + (2 * Math.Pow(rough.LogSpread(nu, expiry), 4))),
            _ => Math.Pow(paths, 0.25) * (2 + (1.2 * nu * nu * expiry) + (leverage * Math.Sqrt(model.Variance.V0))),
        };
    }
}
