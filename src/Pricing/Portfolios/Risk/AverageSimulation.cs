using Pricing.Methods.Averages;
using Pricing.Models;
using Pricing.Portfolios;

namespace Pricing;

/// <summary>Simulates an option on averages, with every price of a leg growing as that leg of the model does.</summary>
public static class AverageSimulation
{
    /// <summary>
    /// The present value of one unit of an option on averages, by simulation, to check a method against. The market gives the forwards,
    /// fixings, days and rate. The model gives the vols and correlations, with one leg for each of the contract's of non-zero weight.
    /// </summary>
    /// <exception cref="ArgumentException">The market cannot price the position, or it is not one option on averages.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Estimate SimulateAverage(
        this Model model,
        Position position,
        Market market,
        long paths = 100_000,
        long seed = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var counted = Require.Given(position).Contract.Counted;
        Require.Length(counted.Count, Require.Given(model).Legs.Count, "the contract's list of legs of non-zero weight");
        var claims = new Resolver(position, Require.Given(market).State).Resolve().Claims;
        var trade = AverageForm.ToSimulate(claims);

        // Every fixing falls on a step.
        var terms = (from exposure in trade.Exposures
                     from fixing in exposure.Fixings
                     let amount = trade.Option.Sign * exposure.Weight * fixing.Growth * exposure.Price
                     select (Leg: counted.Span.IndexOf(exposure.Place), Day: DayOf(fixing), Amount: amount)).ToArray();
        var days = Math.Max(terms.Max(term => term.Day), 1);
        var expiry = days / Moment.DaysPerYear;
        var stepsPerDay = Math.Clamp(
            (StepCount.Default(model, expiry, paths) + days - 1) / days, 1, Math.Max(Simulation.MaxSteps / days, 1));
        var discount = claims[0].PresentValue(1);
        return new Simulation(model, expiry, paths, seed, days * stepsPerDay)
            .Extrapolated().PricePayoff(Pay, [.. counted.Select(_ => 1.0)], progress, cancellation);

        void Pay(Paths block, Span<double> payoffs)
        {
            payoffs.Fill(-trade.Option.Sign * trade.Option.Strike);
            foreach (var (leg, day, amount) in terms)
            {
                payoffs.AddMultiple(amount, block.Forwards(leg, day * stepsPerDay));
            }

            foreach (ref var payoff in payoffs)
            {
                payoff = discount * (payoff <= 0 ? 0 : trade.Option.Payoff == Payoff.Digital ? 1 : payoff);
            }
        }
    }

    private static int DayOf(Fixing fixing) =>
        Math.Round(fixing.Time * Moment.DaysPerYear) is var day && Math.Abs(day / Moment.DaysPerYear - fixing.Time) <= Surface.SameExpiry
        ? (int)day
        : throw Require.Broken("the expiry", fixing.Time, "must be a whole number of days for a simulation of averages");
}
