namespace Pricing.Properties;

/// <summary>Simulated paths against what is known exactly.</summary>
public class SimulationLaws
{
    private const double StandardErrors = 4.5;

    /// <summary>
    /// It holds on steps of any length, so these are long ones. The mean is a plain one: a control variate would force it.
    /// </summary>
    [Law(20)]
    internal Property SimulatedForwardsAreMartingales() => Prop.ForAll(ModelDials.Any, dials => Assert.All(dials.EachProcess, model =>
    {
        const int Count = 20_000;
        double[] forwards = [100, dials.ForwardY];
        var simulation = new Simulation(model, dials.Expiry, Count, steps: 3);
        var paths = simulation.PathsInto(forwards, 0, Count, new double[simulation.BufferLength(Count)]);
        for (var step = 1; step <= paths.Steps; step++)
        {
            foreach (var (leg, forward) in forwards.Index())
            {
                var levels = paths.Forwards(leg, step).ToArray();
                var (mean, deviation) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(
                    Enumerable.Range(0, Count / 2).Select(pair => (levels[2 * pair] + levels[(2 * pair) + 1]) / 2));
                Assert.Equal(forward, mean, StandardErrors * deviation / Math.Sqrt(Count / 2));
            }
        }
    }));

    [Law(40)]
    internal Property SimulationAgreesWithTheExactPrice(int seed, Estimator estimator) => Prop.ForAll(ModelDials.Any, dials =>
    {
        var option = SpreadOption.Exchange(dials.Expiry);
        var estimate = new Simulation(dials.Heston, dials.Expiry, 10_000, seed).Price(option, [100, dials.ForwardY], estimator);
        Assert.Equal(
            dials.Heston.ExactPrice(option, [100, dials.ForwardY]), estimate.Price, (StandardErrors * estimate.StandardError) + 1e-4);
    });

    [Law(15)]
    internal Property TheTwoEstimatorsAgreeAtAnyStrike(int seed) =>
        Prop.ForAll(ModelDials.Any, dials => Assert.All(dials.EachProcess, model =>
    {
        var simulation = new Simulation(model, dials.Expiry, 4000, seed, steps: 16);
        var estimates = Array.ConvertAll(
            Enum.GetValues<Estimator>(),
            estimator => simulation.Price(SpreadOption.Spread(dials.Expiry, 100 - dials.ForwardY), [100, dials.ForwardY], estimator));
        Assert.Equal(estimates[0].Price, estimates[1].Price, StandardErrors * (estimates[0].StandardError + estimates[1].StandardError));
    }));

    [Law(15)]
    internal Property ConditionalEstimatesObeyPutCallParity() => Prop.ForAll(ModelDials.Any, dials => Assert.All(dials.EachProcess, model =>
    {
        var call = SpreadOption.Spread(dials.Expiry, 3);
        var prices = new Simulation(model, dials.Expiry, 1000, steps: 8)
            .PriceAll([call, call.WithType(OptionType.Put)], [100, dials.ForwardY]);
        Assert.Equal(100 - dials.ForwardY - 3, prices[0].Value.Price - prices[1].Value.Price, 1e-7);
    }));
}
