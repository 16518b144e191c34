namespace Pricing;

/// <summary>
/// Shifts of a market's forwards, vols and correlations. They also move those that a position gives for itself, and no past fixing.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Scenario
{
    private readonly ValueList<ScenarioShift> shifts;

    private Scenario(ScenarioShift[] shifts) => this.shifts = new(shifts);

    /// <summary>The scenario that moves nothing.</summary>
    public static Scenario None { get; } = new([]);

    /// <summary>Its shifts, in order.</summary>
    public IReadOnlyList<ScenarioShift> Shifts => shifts;

    /// <summary>Forwards move by a share of themselves: −0.1 is a fall of 10%.</summary>
    /// <param name="shift">The share, which must be above −1.</param>
    /// <param name="asset">The one asset to move, with all its contracts. The default is every leg.</param>
    /// <param name="sticky">What smiles are held by.</param>
    public static Scenario Forwards(double shift, string? asset = null, Sticky sticky = Sticky.Moneyness) =>
        new([new(asset, forward: shift, sticky)]);

    /// <summary>Every quoted vol has this added to it, down to zero. A normal vol moves by the same number, in its own units.</summary>
    /// <param name="shift">0.05 is five vol points.</param>
    /// <param name="asset">The one asset to move, with all its contracts. The default is every leg.</param>
    public static Scenario Vols(double shift, string? asset = null) => new([new(asset, vol: shift)]);

    /// <summary>
    /// The correlations between each option's legs have this added to them, as far as their matrix stays valid. A contract's with itself
    /// stays 1, and that of two contracts within one leg's average stays too.
    /// </summary>
    /// <param name="shift">The amount to add.</param>
    /// <param name="asset">The asset whose pairs to move. The default is every pair.</param>
    public static Scenario Correlations(double shift, string? asset = null) => new([new(asset, correlation: shift)]);

    /// <summary>This scenario and then another. Forward shifts compound, and the others add up.</summary>
    public Scenario Then(Scenario next) => new([.. shifts, .. next.shifts]);

    /// <summary>The factor on a leg's forward: all of it, or only the part under which its smile stays at its strikes.</summary>
    internal double GrowthOf(Underlying? leg, bool onlyHeldByStrike = false)
    {
        var growth = 1.0;
        foreach (var shift in shifts.Span)
        {
            growth *= shift.Moves(leg) && (shift.Sticky == Sticky.Strike || !onlyHeldByStrike) ? 1 + shift.Forward : 1;
        }

        return growth;
    }

    /// <summary>The smile at its moved forward.</summary>
    internal Smile Moved(Smile smile, Underlying? leg)
    {
        if (shifts.Count == 0)
        {
            return smile;
        }

        var growth = GrowthOf(leg);
        var byMoneyness = growth / GrowthOf(leg, onlyHeldByStrike: true);
        return smile.WithForward(smile.Forward * byMoneyness).WithForward(smile.Forward * growth, Sticky.Strike);
    }

    internal double VolShiftOf(Underlying? leg)
    {
        var sum = 0.0;
        foreach (var shift in shifts.Span)
        {
            sum += shift.Moves(leg) ? shift.Vol : 0;
        }

        return sum;
    }

    internal double CorrelationShiftOf(Underlying? first, Underlying? second) =>
        shifts.Where(shift => shift.Moves(first) || shift.Moves(second)).Sum(shift => shift.Correlation);
}
