namespace Pricing;

/// <summary>
/// Values positions four times on the way between two markets: at the start; rolled to the later day; then at the later forwards,
/// at-the-money vols and correlations; and at the end.
/// </summary>
internal static class Explainer
{
    private const int Stages = 4;

    public static Explanation Run(IReadOnlyList<Position> positions, Market from, Market to, Method? method, Job job)
    {
        if (to.AsOf < from.AsOf)
        {
            throw Require.Broken(
                "the later market's day", $"{(Moment?)to.AsOf}", $"must not be before the earlier's, {(Moment?)from.AsOf}");
        }

        var pricer = new ClaimPricer(method);
        var start = In(from, sticky: null, stage: 0);
        var rolled = In(from.RolledTo(to), Sticky.Moneyness, stage: 1);
        var end = In(to.Since(from), sticky: null, stage: 2);
        var levelled = Appraisal.All(
            positions.Count, i => Levelled(positions[i].Contract, rolled[i], end[i]), pricer, sticky: null, job.Part(3, Stages));
        return new([.. positions.Select((position, i) => Parts(position, start[i], rolled[i], levelled[i], end[i]))]);

        Appraisal[] In(Market market, Sticky? sticky, int stage) =>
            Appraisal.All(positions.Count, i => pricer.Resolve(positions[i], market.State), pricer, sticky, job.Part(stage, Stages));
    }

    /// <summary>Each rolled claim's later self, if it has one with the same legs. A new holiday can take one away.</summary>
    private static Claim?[] Twins(Appraisal rolled, Appraisal end)
    {
        var later = end.Claims.ToDictionary(claim => claim.Key);
        return Array.ConvertAll(
            rolled.Claims,
            claim => later.GetValueOrDefault(claim.Key) is { } twin && twin.Places.SequenceEqual(claim.Places)
                ? BeforeItsMarksMove(twin, claim)
                : null);
    }

    /// <summary>A correlation that marks set moves only with them, and they come last.</summary>
    private static Claim BeforeItsMarksMove(Claim later, Claim earlier) =>
        later.IsMarked ? later with { Form = later.Form.WithCorrelation(earlier.Form.Correlation) } : later;

    private static Resolution Levelled(Contract contract, Appraisal rolled, Appraisal end)
    {
        if ((end.Fault ?? rolled.Fault) is { } fault)
        {
            throw fault.ToException();
        }

        var claims = rolled.Claims.Zip(Twins(rolled, end), (claim, twin) =>
            twin is null ? claim : claim with { Form = claim.Form.AtLevelsOf(twin.Form, LaterForwards(claim, twin)) });
        return new([.. claims], contract.Legs.Count);
    }

    private static Result<PnlParts> Parts(Position position, Appraisal start, Appraisal rolled, Appraisal levelled, Appraisal end)
    {
        var fault = start.Fault ?? end.Fault?.Within("in the later market") ?? levelled.Fault;
        if ((fault ?? PositionValue.Overflow(position.Quantity, start.Price + end.Price)) is { } failure)
        {
            return new(failure);
        }

        var unit = new PnlParts { Pnl = end.Price - start.Price, Theta = rolled.Price - start.Price, Other = end.Price - levelled.Price };
        foreach (var (claim, value, twin) in rolled.Claims.Zip(rolled.Values, Twins(rolled, end)))
        {
            unit = twin is null ? unit : unit.Plus(ByGreeks(claim, value.Greeks!, twin));
        }

        var warnings = start.Warnings.Concat(end.Warnings).Concat(rolled.Warnings).DistinctBy(warning => (warning.Kind, warning.Leg));
        return new(new PnlParts { Warnings = new ValueList<Warning>([.. warnings]) }.Plus(unit, position.Quantity));
    }

    /// <summary>A spot is the position's own, so its forward moves only with the rates, which come last.</summary>
    private static double[] LaterForwards(Claim claim, Claim later) =>
        [.. claim.Legs.Select((leg, i) => (leg.Spot is null ? later : claim).Form.ForwardOf(i))];

    private static PnlParts ByGreeks(Claim claim, Greeks greeks, Claim later)
    {
        double[] moves = [.. LaterForwards(claim, later).Select((forward, i) => forward - claim.Form.ForwardOf(i))];
        var legs = Enumerable.Range(0, moves.Length);
        return new()
        {
            Delta = legs.Sum(i => Term(greeks.Delta(i), moves[i])),
            Gamma = legs.Sum(i => legs.Sum(j => Term(greeks.CrossGamma(i, j), moves[i] * moves[j] / 2))),
            Vega = legs.Sum(i => Term(greeks.Vega(i), (later.Form.VolOf(i) - claim.Form.VolOf(i)) / claim.Legs[i].VolScale)),
            Correlation = Correlation.Pairs(moves.Length).Sum(pair => Term(
                greeks.CorrelationSensitivity(pair.First, pair.Second),
                later.Form.Correlation[pair.First, pair.Second] - claim.Form.Correlation[pair.First, pair.Second])),
        };
    }

    /// <summary>At a kink, of which the Greeks warn, a gamma explains nothing.</summary>
    private static double Term(double greek, double move) => double.IsFinite(greek * move) ? greek * move : 0;
}
