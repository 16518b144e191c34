namespace Pricing.Portfolios;

/// <summary>
/// Values positions on the way between two markets: at the start; rolled to the later day; then at the later forwards, at-the-money
/// vols and correlations; in the later market under the earlier marks; and at the end. Claims that are about to expire are also valued
/// with only the forwards moved.
/// </summary>
internal static class Explainer
{
    private const int Stages = 6;

    /// <summary>Stands in at a stage that a position does not need.</summary>
    private static readonly Resolution Nothing = new([new(new KnownForm(0), [], Expiry: 0, Payment: 0, Rate: 0)], Legs: 0);

    public static Explanation Run(IReadOnlyList<Position> positions, Market from, Market to, Method? method, Job job)
    {
        if (to.AsOf < from.AsOf)
        {
            throw Require.Broken(
                "the later market's day", $"{(Moment?)to.AsOf}", $"must not be before the earlier's, {(Moment?)from.AsOf}");
        }

        var pricer = job.Pricer(method, from.State);
        var start = Valued(AtStart, sticky: null, stage: 0);
        var rolled = In(from.RolledTo(to), Sticky.Moneyness, stage: 1);
        var end = In(to.Since(from), sticky: null, stage: 2);
        var gap = to.Since(from).State.Age;
        var levelled = Changed(Levelled, stage: 3);

        // Other claims need no value at this stage, and a known amount takes no work.
        var moved = Changed((claim, twin) => twin is not null && IsExpiring(claim, gap) ? Moved(claim, twin) : new KnownForm(0), stage: 4);
        var underEarlierMarks = to.Since(from).State with { Marks = from.State.Marks, MarkedIn = from.State.MarkedIn ?? from.State };
        var held = Valued(i => HasMarks(i) ? pricer.Resolve(positions[i], underEarlierMarks) : Nothing, sticky: null, stage: 5);
        return new([.. positions.Select((position, i) => Parts(position, PathOf(i), gap, new Money(position, from.State).Currency))]);

        bool HasMarks(int i) => from.State.HasMarksFor(positions[i]) || to.State.HasMarksFor(positions[i]);

        // Where only the later marks give a position a price, all that is left of its move is theirs.
        Appraisal BeforeMarks(int i) => held[i].Fault is null ? held[i] : levelled[i];

        Path PathOf(int i) => new(start[i], rolled[i], moved[i], levelled[i], HasMarks(i) ? BeforeMarks(i) : end[i], end[i]);

        Resolution AtStart(int i) => LikeForLike.Breach(positions[i], from.State, to.State) is { } fault
            ? throw fault.ToException()
            : pricer.Resolve(positions[i], from.State);

        Appraisal[] In(Market market, Sticky? sticky, int stage) => Valued(i => pricer.Resolve(positions[i], market.State), sticky, stage);

        Appraisal[] Changed(Func<Claim, Claim?, ClaimForm> change, int stage) =>
            Valued(i => Reformed(positions[i].Contract, rolled[i], end[i], change), sticky: null, stage);

        Appraisal[] Valued(Func<int, Resolution> resolve, Sticky? sticky, int stage) =>
            [.. Appraisal.All(positions.Count, resolve, pricer, sticky, job.Part(stage, Stages))];
    }

    /// <summary>Whether a claim has no longer to live than the gap. An ordinary move then crosses all of its payoff's bend.</summary>
    private static bool IsExpiring(Claim rolled, double gap) => rolled.Expiry <= gap + Surface.SameExpiry;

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
    private static Claim BeforeItsMarksMove(Claim later, Claim earlier)
    {
        var marked = later.MarkedPairs.Union(earlier.MarkedPairs).SelectMany(later.PairsOf).ToHashSet();
        var (before, after) = (earlier.Form.Correlation, later.Form.Correlation);
        return marked.Count == 0 ? later : later with { Form = later.Form.WithCorrelation(after.Toward(Back)) };

        double Back(int first, int second) => marked.Contains((first, second)) ? before[first, second] - after[first, second] : 0;
    }

    private static Resolution Reformed(Contract contract, Appraisal rolled, Appraisal end, Func<Claim, Claim?, ClaimForm> change)
    {
        if ((end.Fault ?? rolled.Fault) is { } fault)
        {
            throw fault.ToException();
        }

        var claims = rolled.Claims.Zip(Twins(rolled, end), (claim, twin) => claim with { Form = change(claim, twin) });
        return new([.. claims], contract.Legs.Count);
    }

    private static ClaimForm Levelled(Claim claim, Claim? twin) =>
        twin is null ? claim.Form : claim.Form.MovedTo(LaterLegs(claim, twin)).WithCorrelation(twin.Form.Correlation);

    private static ClaimForm Moved(Claim claim, Claim twin) =>
        claim.Form.MovedTo([.. claim.Form.Legs().Zip(LaterLegs(claim, twin), (leg, later) => leg with { Forward = later.Forward })]);

    private static Result<PnlParts> Parts(Position position, Path path, double gap, string? currency)
    {
        var (start, rolled, moved, levelled, beforeMarks, end) = path;
        var fault = start.Fault ?? end.Fault?.Within("in the later market") ?? levelled.Fault ?? moved.Fault;
        if ((fault ?? PositionValue.Overflow(position.Quantity, start.Price + end.Price)) is { } failure)
        {
            return new(failure);
        }

        var unit = new PnlParts
        {
            Pnl = end.Price - start.Price,
            Theta = rolled.Price - start.Price,
            Marks = end.Price - beforeMarks.Price,
            Other = beforeMarks.Price - levelled.Price,
        };
        foreach (var (i, twin) in Twins(rolled, end).Index())
        {
            if (twin is not null)
            {
                var (claim, value) = (rolled.Claims[i], rolled.Values[i]);
                var terms = ByGreeks(claim, value.Greeks!, twin);
                unit = unit.Plus(IsExpiring(claim, gap) ? terms with { Gamma = moved.Values[i].Price - value.Price - terms.Delta } : terms);
            }
        }

        var warnings = start.Warnings.Concat(end.Warnings).Concat(rolled.Warnings).DistinctBy(warning => (warning.Kind, warning.Leg));
        return new(new PnlParts { Currency = currency, Warnings = warnings.ToValueList() }.Plus(unit, position.Quantity));
    }

    /// <summary>A spot is the position's own, so its forward moves only with the rates, which come last.</summary>
    private static FormLeg[] LaterLegs(Claim claim, Claim later) =>
        [.. claim.Levels().Zip(later.Form.Legs(), (own, leg) => own.Source.Spot is null ? leg : leg with { Forward = own.Level.Forward })];

    private static PnlParts ByGreeks(Claim claim, Greeks greeks, Claim later)
    {
        var (from, to) = (claim.Form.Legs(), LaterLegs(claim, later));
        double[] moves = [.. to.Zip(from, (now, was) => now.Forward - was.Forward)];
        var legs = Enumerable.Range(0, moves.Length);
        var (before, after) = (claim.Form.Correlation, later.Form.Correlation);
        return new()
        {
            Delta = legs.Sum(i => Term(greeks.Delta(i), moves[i])),
            Gamma = legs.Sum(i => legs.Sum(j => Term(greeks.CrossGamma(i, j), moves[i] * moves[j] / 2))),
            Vega = legs.Sum(i => Term(greeks.Vega(i), (to[i].Vol - from[i].Vol) / claim.Legs[i].VolScale)),
            Correlation = Correlation.Pairs(moves.Length).Sum(pair => Term(
                greeks.CorrelationSensitivity(pair.First, pair.Second),
                after[pair.First, pair.Second] - before[pair.First, pair.Second])),
        };
    }

    /// <summary>At a kink, of which the Greeks warn, a gamma explains nothing.</summary>
    private static double Term(double greek, double move) => double.IsFinite(greek * move) ? greek * move : 0;

    /// <summary>One position's values on the way.</summary>
    private readonly record struct Path(
        Appraisal Start, Appraisal Rolled, Appraisal Moved, Appraisal Levelled, Appraisal BeforeMarks, Appraisal End);
}
