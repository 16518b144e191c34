namespace Pricing.Portfolios;

/// <summary>One unit of a position after a scenario.</summary>
/// <param name="Price">Its present value.</param>
/// <param name="Fault">Why it has none.</param>
/// <param name="NewWarnings">Its warnings of the kinds that it did not have before.</param>
internal readonly record struct Repriced(double Price, Fault? Fault, Warning[] NewWarnings);

/// <summary>
/// Positions that differ only in their strikes and quantities. They are priced on one law, on which a price is smooth in the strike. So
/// each strike is priced once, and where there are very many, they are read from a polynomial through a few prices.
/// </summary>
internal sealed class StrikeLadder
{
    /// <summary>With fewer strikes than this, a polynomial that fails costs more than one that serves would save.</summary>
    private const int FewestInterpolated = 2 * ChebyshevCurve.Nodes;

    /// <summary>How near a polynomial must be, as a share of the largest price on it.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>A position at each strike, from the lowest, as it was valued before any scenario.</summary>
    private readonly PositionValue[] rungs;

    private StrikeLadder(IReadOnlyList<PositionValue> book, IEnumerable<int> places)
    {
        Holders = [.. places.GroupBy(i => book[i].Position.Contract.Strike).OrderBy(same => same.Key).Select(same => same.ToArray())];
        rungs = Array.ConvertAll(Holders, same => book[same[0]]);
    }

    /// <summary>For each strike, the places in the book of the positions that have it.</summary>
    public int[][] Holders { get; }

    /// <summary>The ladders of the positions that have a value. Those that may share a fit are neighbours.</summary>
    public static IEnumerable<StrikeLadder> In(IReadOnlyList<PositionValue> book)
    {
        var valued = Enumerable.Range(0, book.Count).Where(place => book[place].Fault is null);
        var ladders = valued.GroupBy(place => book[place].Position.UnitAt(strike: 0));
        return Contract.ByLaw(ladders, places => places.Key.Contract).Select(places => new StrikeLadder(book, places));
    }

    /// <summary>The outcome at each strike.</summary>
    /// <param name="appraise">Values one unit of a position after the scenario.</param>
    public Repriced[] Reprice(Func<Position, Appraisal> appraise)
    {
        var outcomes = new Repriced[rungs.Length];
        Fill(rungs, outcomes, appraise);
        return outcomes;
    }

    private static void Fill(ReadOnlySpan<PositionValue> rungs, Span<Repriced> outcomes, Func<Position, Appraisal> appraise)
    {
        if (rungs.Length < FewestInterpolated || CurveThrough(rungs, appraise) is not { } curve)
        {
            for (var i = 0; i < rungs.Length; i++)
            {
                var after = appraise(rungs[i].Position);
                outcomes[i] = new(after.Price, after.Fault, NewWarnings(after, rungs.Slice(i, 1)));
            }

            return;
        }

        var slack = Tolerance * curve.Size;
        if (curve.Error > slack)
        {
            var half = rungs.Length / 2;
            Fill(rungs[..half], outcomes[..half], appraise);
            Fill(rungs[half..], outcomes[half..], appraise);
            return;
        }

        for (var i = 0; i < rungs.Length; i++)
        {
            // A position that the scenario leaves alone must show no profit at all.
            var price = curve.At(StrikeOf(rungs[i]));
            var before = rungs[i].Price!.Value;
            outcomes[i] = new(Math.Abs(price - before) <= slack ? before : price, Fault: null, NewWarnings: []);
        }
    }

    /// <summary>Null if a price on it has a fault or a new warning, which only each position's own price can give its name.</summary>
    private static ChebyshevCurve? CurveThrough(ReadOnlySpan<PositionValue> rungs, Func<Position, Appraisal> appraise)
    {
        var strikes = ChebyshevCurve.NodesBetween(StrikeOf(rungs[0]), StrikeOf(rungs[^1]));
        var prices = new double[strikes.Length];
        for (var i = 0; i < strikes.Length; i++)
        {
            var after = appraise(rungs[0].Position.UnitAt(strikes[i]));
            if (after.Fault is not null || !double.IsFinite(after.Price) || NewWarnings(after, rungs).Length > 0)
            {
                return null;
            }

            prices[i] = after.Price;
        }

        return new(strikes, prices);
    }

    private static Warning[] NewWarnings(Appraisal after, ReadOnlySpan<PositionValue> before)
    {
        if (after.Warnings.Count == 0)
        {
            return [];
        }

        List<Warning> unseen = [.. after.Warnings];
        for (var i = 0; i < before.Length && unseen.Count > 0; i++)
        {
            var known = before[i].Warnings;
            unseen.RemoveAll(warning => known.Any(old => old.Kind == warning.Kind));
        }

        return [.. unseen];
    }

    private static double StrikeOf(PositionValue rung) => rung.Position.Contract.Strike;
}
