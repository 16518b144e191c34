namespace Pricing;

public sealed partial record Market
{
    /// <summary>No curve is longer than a century.</summary>
    internal const int MostMonthsApart = 1200;

    /// <summary>
    /// The market with the correlation of any two of an asset's contracts that are so many months apart. It is linear between the gaps
    /// that are given, and flat beyond them.
    /// </summary>
    /// <param name="asset">The asset.</param>
    /// <param name="monthsApart">From 1 to 1,200.</param>
    /// <param name="correlation">From −1 to 1.</param>
    /// <param name="expiry">The years to the options that it is for. Between several, it is linear in time.</param>
    public Market WithCalendarCorrelation(string asset, int monthsApart, double correlation, double? expiry = null)
    {
        Require.Within(monthsApart, 1, MostMonthsApart);
        Require.Within(correlation, -1, 1);
        Require.NonNegative(expiry ?? 0, nameof(expiry));
        return new(State with { Correlations = State.Correlations.With(new(asset), monthsApart, correlation, expiry) });
    }
}
