using Pricing.Models;

namespace Pricing.Storage;

/// <summary>Models, simulations and their estimates.</summary>
internal static class ModelFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<Model>();
        formats.Plain<HestonFit>(check: stored => stored.NonNegative(["rmsError", "maxError"]));
        formats.Plain<ModelLeg>();
        formats.ByHand<VarianceProcess>(FormOf, ReadVariance);
        formats.ByHand<Simulation>(FormOf, ReadSimulation);
        formats.ByHand<Estimate>(FormOf, ReadEstimate);
        formats.ByHand<ControlVariate>(
            _ => throw Fields.Unstorable("A control variate", "Store its mean, and make it again."),
            stored => throw stored.Broken("holds a function, and so is never stored"));
    }

    private static Fields FormOf(VarianceProcess variance) => !variance.HasKnownLaw
        ? throw Fields.Unstorable("A variance process", "Store the numbers that its step uses, and make it again.")
        : new()
        {
            { "name", variance.Name },
            { "v0", variance.V0 },
            { "kappa", variance.Kappa },
            { "theta", variance.Theta },
            { "nu", variance.Nu },
            { "hurst", variance.Hurst },
        };

    private static VarianceProcess ReadVariance(Stored stored)
    {
        return stored.Get<string>("name") switch
        {
            "heston" => VarianceProcess.Heston(Number("v0"), Number("kappa"), Number("theta"), Number("nu")),
            "lognormal" => VarianceProcess.Lognormal(Number("v0"), Number("nu")),
            "rough-bergomi" => VarianceProcess.RoughBergomi(Number("v0"), Number("nu"), Number("hurst")),
            _ => throw stored.Field("name").Mistyped("heston, lognormal or rough-bergomi"),
        };

        double Number(string name) => stored.Get<double>(name);
    }

    private static Fields FormOf(Simulation simulation) => new()
    {
        { "model", simulation.Model },
        { "expiry", simulation.Expiry },
        { "steps", simulation.Steps },
        { "extrapolated", simulation.IsExtrapolated, false },
        { "seed", simulation.Seed },
        { "firstPath", simulation.FirstPath, 0 },
        { "pathCount", simulation.PathCount },
        { "threads", simulation.Threads },
    };

    private static Simulation ReadSimulation(Stored stored)
    {
        var (first, count) = (stored.Get("firstPath", 0L), stored.Get<long>("pathCount"));
        var whole = new Simulation(
            stored.Get<Model>("model"),
            stored.Get<double>("expiry"),
            first + count,
            stored.Get<long>("seed"),
            stored.Get<int>("steps"),
            stored.Get("extrapolated", false));
        return whole.Slice(first, count).WithThreads(stored.Get("threads", whole.Threads));
    }

    private static Fields FormOf(Estimate estimate) => new()
    {
        { "price", estimate.Price },
        { "standardError", estimate.StandardError },
        { "of", FormOf(estimate.Subject) },
        { "paths", estimate.Ranges.Select(each => new Fields { { "seed", each.Seed }, { "first", each.First }, { "count", each.Count } }) },
        { "means", estimate.Moments.Means },
        { "products", estimate.Moments.Products },
        { "floor", estimate.Floor, double.NegativeInfinity },
    };

    private static Estimate ReadEstimate(Stored stored)
    {
        var ranges = stored.Skipping("price", "standardError")
            .List("paths", range => new PathRange(range.Get<long>("seed"), range.Get<long>("first"), range.Get<long>("count")));
        var pairs = (long)Require.Within(
            ranges.Sum(range => (double)range.Count) / 2, 2, long.MaxValue / 2, "the number of pairs of paths");
        var moments = Moments.Of(pairs, stored.List<double>("means"), stored.List<double>("products"));
        return new(moments, stored.Find("of")?.Read(ReadSubject), ranges, stored.Get("floor", double.NegativeInfinity));
    }

    private static Fields? FormOf(Subject? subject) => subject is not { Payoff: (SpreadOption option, Estimator estimator) } ? null : new()
    {
        { "model", subject.Model },
        { "expiry", subject.Expiry },
        { "steps", subject.Steps },
        { "extrapolated", subject.IsExtrapolated, false },
        { "option", option },
        { "estimator", estimator },
        { "forwards", subject.Forwards },
    };

    private static Subject ReadSubject(Stored stored) => new(
        stored.Get<Model>("model"),
        stored.Get<double>("expiry"),
        stored.Get<int>("steps"),
        stored.Get("extrapolated", false),
        (stored.Get<SpreadOption>("option"), stored.Get<Estimator>("estimator")),
        stored.Values<double>("forwards"));
}
