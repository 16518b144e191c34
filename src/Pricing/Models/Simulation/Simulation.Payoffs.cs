using Pricing.Models;

namespace Pricing;

public sealed partial record Simulation
{
    /// <summary>A control's mean on the paths may miss its given mean by this many standard errors. Skewed payoffs need the room.</summary>
    private const double MostControlError = 8;

    /// <summary>Estimates the mean of a payoff of your own on full paths, with the legs' final forwards as control variates.</summary>
    /// <exception cref="ArgumentException">A forward is not positive, or a path's payoff is not finite.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Estimate PricePayoff(
        PathPayoff payoff, IReadOnlyList<double> forwards, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var moments = Sample([payoff], forwards, control: null, progress, cancellation);
        return new(moments[0], Subject(payoff, forwards), [range], double.NegativeInfinity);
    }

    /// <summary><see cref="PricePayoff"/> for many payoffs, in one pass over the paths. One that fails gets an error of its own.</summary>
    /// <param name="payoffs">The payoffs.</param>
    /// <param name="forwards">The legs' forwards.</param>
    /// <param name="control">A further control variate for all of them.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="ArgumentException">A forward is not positive, or the control fails or is far from its mean.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Result<Estimate>[] PricePayoffs(
        IEnumerable<PathPayoff> payoffs,
        IReadOnlyList<double> forwards,
        ControlVariate? control = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        PathPayoff[] given = [.. payoffs.Select(payoff => Require.Given(payoff))];
        var faults = new Fault?[given.Length];
        var moments = Sample([.. given.Select(Guarded)], forwards, control, progress, cancellation);
        if (control is not null && moments is [var first, ..] && first.IsBeyond(Model.Legs.Count, MostControlError, out var miss))
        {
            throw Require.Broken(
                "the control's mean", control.Mean, FormattableString.Invariant($"on these paths it averages {control.Mean + miss:G6}"));
        }

        return [.. given.Select((payoff, i) => faults[i] is { } fault ? new(fault) : Result.Of(
            () => new Estimate(moments[i], Subject((payoff, control), forwards), [range], double.NegativeInfinity)))];

        PathPayoff Guarded(PathPayoff payoff, int index) => (paths, values) =>
        {
            if (faults[index] is null && PayoffSampler.TryPay(payoff, paths, values) is { } fault)
            {
                faults[index] = fault;
            }
        };
    }

    private Moments[] Sample(
        PathPayoff[] payoffs,
        IReadOnlyList<double> forwards,
        ControlVariate? control,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        ModelTrade.CheckForwards(Model, [.. forwards]);
        var sampler = new PayoffSampler(plan, payoffs, [.. forwards], control);
        return Lanes.UseWide
            ? sampler.Run<WideLanes>(plan, range, Threads, progress, cancellation)
            : sampler.Run<VectorLanes>(plan, range, Threads, progress, cancellation);
    }
}
