using Pricing.Portfolios;

namespace Pricing;

/// <summary>Revalues a portfolio in full, with the results split by group and by currency.</summary>
public static class Stresses
{
    /// <summary>
    /// As <see cref="PortfolioValue.Stress"/>, with a result for each group and currency that has a position with a value. They come
    /// scenario by scenario, and then in the order of their first positions.
    /// </summary>
    /// <param name="value">The portfolio as it is valued today.</param>
    /// <param name="groups">The name of each position's group, such as its desk.</param>
    /// <param name="scenarios">The scenarios.</param>
    /// <param name="run">How the call runs.</param>
    /// <exception cref="ArgumentException">There is not one name for each position, or a scenario names what there is not.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<ScenarioValue> StressBy(
        this PortfolioValue value,
        IEnumerable<string> groups,
        IEnumerable<Scenario> scenarios,
        RunOptions? run = null) =>
        Require.Given(value).Revaluation().Stress([.. scenarios], Require.Given(groups), new(run));

    /// <summary>
    /// The historical value at risk, with a result for each currency. Each pair of neighbouring dates on which all the book's assets have
    /// prices is one scenario. Of the contracts with a price on both, the n-th moves the n-th that still trades today, and later ones move
    /// as the last. Vols move by their change, and the day stays.
    /// </summary>
    /// <param name="value">The portfolio as it is valued today.</param>
    /// <param name="history">Past curves of all its assets.</param>
    /// <param name="confidence">From 0.5 to 0.99999.</param>
    /// <param name="moves">How prices repeat a move.</param>
    /// <param name="groups">The name of each position's group, for each group's own figures and contribution.</param>
    /// <param name="run">How the call runs.</param>
    /// <exception cref="ArgumentException">
    /// The history lacks an asset, has a gap of a week, or has too few days for one to lie beyond the confidence. Or a leg names no asset.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<ValueAtRisk> ValueAtRisk(
        this PortfolioValue value,
        CurveHistory history,
        double confidence = 0.99,
        PriceMoves moves = PriceMoves.Relative,
        IEnumerable<string>? groups = null,
        RunOptions? run = null) =>
        new HistoricalRisk(Require.Given(value), Require.Given(history), confidence, Require.Defined(moves))
            .ByCurrency(groups, new(run));
}
