namespace Pricing;

/// <summary>
/// Shifts of a market's forwards, vols, correlations and rates. They also move those that a position gives for itself, and no past fixing.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Scenario
{
    /// <summary>A lognormal price that a shift takes to zero or below keeps this share of itself, which is as good as no risk.</summary>
    private const double LeastShare = 1e-8;

    private readonly ValueList<ScenarioShift> shifts;

    internal Scenario(ScenarioShift[] shifts) => this.shifts = new(shifts);

    /// <summary>The scenario that moves nothing.</summary>
    public static Scenario None { get; } = new([]);

    /// <summary>Its shifts, in order.</summary>
    public IReadOnlyList<ScenarioShift> Shifts => shifts;

    /// <summary>Forwards move by a share of themselves: −0.1 is a fall of 10%.</summary>
    /// <param name="shift">The share.</param>
    /// <param name="asset">The one asset to move, with all its contracts. The default is every leg.</param>
    /// <param name="sticky">What smiles are held by.</param>
    public static Scenario Forwards(double shift, string? asset = null, Sticky sticky = Sticky.Moneyness) =>
        new([new(asset) { Forward = shift, Sticky = sticky }]);

    /// <summary>Forwards have an amount added to them.</summary>
    /// <param name="amount">In the units of the price.</param>
    /// <param name="asset">The one asset to move, with all its contracts. The default is every leg.</param>
    /// <param name="sticky">What smiles are held by.</param>
    public static Scenario ForwardChange(double amount, string? asset = null, Sticky sticky = Sticky.Moneyness) =>
        new([new(asset) { ForwardChange = amount, Sticky = sticky }]);

    /// <summary>Every quoted vol has this added to it, down to zero. A normal vol moves by the same number, in its own units.</summary>
    /// <param name="shift">0.05 is five vol points.</param>
    /// <param name="asset">The one asset to move, with all its contracts. The default is every leg.</param>
    public static Scenario Vols(double shift, string? asset = null) => new([new(asset) { Vol = shift }]);

    /// <summary>
    /// The correlations between each option's legs have this added to them, as far as their matrix stays valid. A contract's with itself
    /// stays 1, and that of two contracts within one leg's average stays too.
    /// </summary>
    /// <param name="shift">The amount to add.</param>
    /// <param name="asset">The asset whose pairs to move. The default is every pair.</param>
    public static Scenario Correlations(double shift, string? asset = null) => new([new(asset) { Correlation = shift }]);

    /// <summary>As <see cref="Correlations"/>, for one pair in either order. An asset stands for any of its contracts.</summary>
    public static Scenario PairCorrelation(double shift, Underlying first, Underlying second) =>
        new([new(Require.Given(first).Asset) { Contract = first.Contract, Other = Require.Given(second), Correlation = shift }]);

    /// <summary>Rates have this added to them at every expiry.</summary>
    /// <param name="shift">0.01 is 100 basis points.</param>
    /// <param name="currency">The one currency whose rates move. The default is all.</param>
    public static Scenario Rates(double shift, string? currency = null) => new([new(asset: null) { Rate = shift, Currency = currency }]);

    /// <summary>The same shifts, of one month's contracts alone.</summary>
    /// <exception cref="ArgumentException">A shift is of the rates, or already of another month.</exception>
    public Scenario OnContract(ContractMonth contract) => new([.. shifts.Select(shift => shift switch
    {
        { Rate: not 0 } => throw Require.Refused("a shift of the rates", "cannot be of one contract"),
        { Contract: { } own } when own != contract => throw Require.Broken(nameof(contract), $"{contract}", $"a shift is already of {own}"),
        _ => shift with { Contract = contract },
    })]);

    /// <summary>The same shifts, of the contracts of one month such as K25 or 2025-05.</summary>
    /// <exception cref="ArgumentException">The text is no month, or a shift is of the rates or already of another month.</exception>
    public Scenario OnContract(string contract) => OnContract(ContractMonth.Parse(contract));

    /// <summary>This scenario and then another. Forwards take their shifts in order, and the other shifts add up.</summary>
    public Scenario Then(Scenario next) => new([.. shifts, .. Require.Given(next).shifts]);

    /// <summary>A leg's forward after the shifts. It may have either sign.</summary>
    internal double Moved(double forward, Underlying? leg)
    {
        foreach (var shift in shifts.Span)
        {
            forward = shift.Moves(leg) ? shift.After(forward) : forward;
        }

        return forward;
    }

    /// <summary>What a moved forward was before the shifts.</summary>
    /// <exception cref="ArgumentException">They take away all of any forward.</exception>
    internal double Unmoved(double forward, Underlying leg)
    {
        var growth = shifts.Where(shift => shift.Moves(leg)).Aggregate(1.0, (product, shift) => product * (1 + shift.Forward));
        return growth != 0
            ? (forward - Moved(0, leg)) / growth
            : throw Require.Refused($"{leg}", "was shifted by -100%, and cannot move again");
    }

    /// <summary>The smile at its moved forward. If a lognormal one is not positive, it stops just above zero.</summary>
    internal Smile Moved(Smile smile, Underlying? leg)
    {
        if (smile.IsNormal)
        {
            foreach (var shift in shifts.Span)
            {
                smile = shift.Moves(leg) ? smile.WithForward(shift.After(smile.Forward), shift.Sticky) : smile;
            }

            return smile;
        }

        var forward = smile.Forward;
        var heldByStrike = 1.0;
        foreach (var shift in shifts.Span)
        {
            if (shift.Moves(leg))
            {
                var after = shift.After(forward);
                heldByStrike *= shift.Sticky == Sticky.Strike && forward > 0 && after > 0 ? after / forward : 1;
                forward = after;
            }
        }

        if (forward <= 0)
        {
            return smile.WithForward(LeastShare * smile.Forward);
        }

        var byMoneyness = forward / heldByStrike;
        var moved = byMoneyness == smile.Forward ? smile : smile.WithForward(byMoneyness);
        return heldByStrike == 1 ? moved : moved.WithForward(forward, Sticky.Strike);
    }

    internal double VolShiftOf(Underlying? leg)
    {
        var sum = 0.0;
        foreach (var shift in shifts.Span)
        {
            sum += shift.Vol != 0 && shift.Moves(leg) ? shift.Vol : 0;
        }

        return sum;
    }

    internal double CorrelationShiftOf(Underlying? first, Underlying? second)
    {
        var sum = 0.0;
        foreach (var shift in shifts.Span)
        {
            sum += shift.Correlation != 0 && shift.Moves(first, second) ? shift.Correlation : 0;
        }

        return sum;
    }

    internal double RateShiftOf(string? currency)
    {
        var sum = 0.0;
        foreach (var shift in shifts.Span)
        {
            sum += shift.Currency is null || shift.Currency == currency ? shift.Rate : 0;
        }

        return sum;
    }
}
