namespace Pricing;

public sealed partial record Market
{
    /// <summary>The smile that an option of this expiry reads for an asset or a contract, with its forward, after any scenario.</summary>
    /// <param name="underlying">The asset or contract.</param>
    /// <param name="expiry">The option's expiry.</param>
    /// <param name="onWarning">Receives what a user of the smile should know.</param>
    /// <exception cref="ArgumentException">
    /// The market has no such smile, or the option is early and neither a <see cref="Future.VolDecay"/> nor a mark sets its level.
    /// </exception>
    public Smile SmileOf(Underlying underlying, Moment expiry, Action<Warning>? onWarning = null)
    {
        var asset = State.PricesOf(Require.Given(underlying));
        var years = State.YearsTo(expiry, nameof(expiry));
        if (years < 0)
        {
            throw Require.Broken(nameof(expiry), $"{expiry}", "must not be before the as-of day");
        }

        List<Warning> warnings = [];
        var found = new SmileFinder(State, leg: null, warnings).Of(asset, underlying.Contract, years);
        if (found.UnknownLevel is { } fault && !HasMarkOn(underlying))
        {
            throw fault.ToException();
        }

        warnings.ForEach(warning => onWarning?.Invoke(warning));
        return State.Scenario.Moved(found.Smile, underlying);
    }

    /// <summary>Whether a mark has a leg on this contract, or on its asset without naming one.</summary>
    private bool HasMarkOn(Underlying name) =>
        Marks.Any(mark => mark.Contract.CountedLegs.Any(leg => leg.Underlying == name || leg.Underlying == name.At(null)));
}
