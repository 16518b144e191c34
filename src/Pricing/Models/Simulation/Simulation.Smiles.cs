using Pricing.Models;

namespace Pricing;

public sealed partial record Simulation
{
    /// <summary>A price of so many standard errors gives a vol that is good to a few per cent of itself.</summary>
    private const double WellMeasured = 10;

    /// <summary>
    /// One leg's smile, by the conditional estimator. It comes from the same paths as <see cref="Price"/>, so most of
    /// the noise cancels when a method is tested on it.
    /// </summary>
    /// <param name="leg">The leg's number.</param>
    /// <param name="forward">The leg's forward.</param>
    /// <param name="strikes">
    /// The strikes to price, beyond which the smile has its wings. The default is 41 within three standard deviations.
    /// </param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public Smile SmileOf(int leg, double forward, IEnumerable<double>? strikes = null, CancellationToken cancellation = default) =>
        new ModelSmile(Deviations: 3, EachSide: 20).Of(Model, leg, forward, Expiry, strikes, chosen =>
        {
            var estimates = TimeValues(leg, forward, chosen, cancellation);
            if (!IsExtrapolated || Array.TrueForAll(estimates, IsWellMeasured))
            {
                return Array.ConvertAll(estimates, estimate => estimate.Price);
            }

            var plain = new Simulation(new PathPlan(Model, Expiry, Steps, extrapolates: false), range, Threads);
            return WithPlainWings(chosen, estimates, plain.TimeValues(leg, forward, chosen, cancellation));
        });

    private static bool IsWellMeasured(Estimate estimate) => estimate.Price > WellMeasured * estimate.StandardError;

    /// <summary>
    /// Far out, an extrapolated price is the difference of two noisy ones, and may even be zero, so it has no vol.
    /// There the plain grid's price is used, corrected in the same proportion as at the nearest strike that is well measured.
    /// </summary>
    private static double[] WithPlainWings(double[] strikes, Estimate[] extrapolated, Estimate[] plain)
    {
        int[] sound = [.. Enumerable.Range(0, strikes.Length).Where(i => IsWellMeasured(extrapolated[i]))];
        return [.. strikes.Select((strike, i) => plain[i].Price * (sound.Length == 0 ? 1 : CorrectionNear(strike)))];

        double CorrectionNear(double strike)
        {
            var nearest = sound.MinBy(i => Math.Abs(strikes[i] - strike));
            return extrapolated[nearest].Price / plain[nearest].Price;
        }
    }

    private Estimate[] TimeValues(int leg, double forward, double[] strikes, CancellationToken cancellation)
    {
        var weights = Array.ConvertAll(plan.AllLegs, other => other == leg ? 1.0 : 0);
        var options = strikes.Select(
            strike => SpreadOption.FromWeights(Expiry, strike, weights, ModelSmile.OutOfTheMoney(forward, strike)));
        var estimates = PriceAll(options, Array.ConvertAll(weights, _ => forward), cancellation: cancellation);
        return Array.ConvertAll(estimates, estimate => estimate.OrThrow());
    }
}
