namespace Pricing.Portfolios;

/// <summary>Tells a futures curve with a slip in it from one that lists only some months.</summary>
internal static class CurveShape
{
    /// <summary>A contract ends a month before the next one, give or take a long weekend.</summary>
    private const int DaysOfSlack = 3;

    /// <summary>The months that are listed for soybeans, their meal and oil, lean hogs and feeder cattle. Each has a monthly run.</summary>
    private static readonly int[][] FarmCycles =
        [[1, 3, 5, 7, 8, 9, 11], [1, 3, 5, 7, 8, 9, 10, 12], [2, 4, 5, 6, 7, 8, 10, 12], [1, 3, 4, 5, 8, 9, 10, 11]];

    /// <summary>The fault of a curve on which a contract outlives a later one, or null.</summary>
    public static Fault? Disorder(AssetData asset)
    {
        Future[] curve = [.. asset.Futures];
        foreach (var (earlier, later) in curve.Zip(curve.Skip(1)))
        {
            if (earlier.LastTrade > later.LastTrade)
            {
                var rule = $"the later contract, {later.Contract}, stops trading before that, on {Moment.Iso(later.LastTrade)}: "
                    + "mend one of the two dates";
                return new($"the last_trade of {asset.Name.At(earlier.Contract)}", Moment.Iso(earlier.LastTrade), rule);
            }
        }

        return null;
    }

    /// <summary>The month that a monthly curve lacks before its front contract of some day, if that month would still trade then.</summary>
    public static ContractMonth? HoleBefore(AssetData asset, Future front, DateOnly day)
    {
        var missing = front.Contract.Plus(-1);
        if (day > front.LastTrade.AddMonths(-1).AddDays(DaysOfSlack) || asset.FutureOf(missing) is not null)
        {
            return null;
        }

        ContractMonth[] months = [.. asset.Futures.Select(future => future.Contract)];
        bool[] isMonthly = [.. months.Zip(months.Skip(1), (earlier, later) => later == earlier.Plus(1))];
        var gap = Array.IndexOf(months, front.Contract) - 1;
        if (gap < 0 || 2 * isMonthly.Count(step => step) <= isMonthly.Length || FarmCycles.Any(cycle => Fit(months, missing, cycle)))
        {
            return null;
        }

        // Many curves thin out to quarters at their far end, and never come back to months.
        var isHole = gap == isMonthly.Length - 1 ? isMonthly[gap - 1] : isMonthly.Skip(gap).Contains(true);
        return isHole ? missing : null;
    }

    /// <summary>About when a contract from before the curve's first stopped trading, or null if it would still trade today.</summary>
    public static DateOnly? EndOfDeparted(AssetData asset, ContractMonth month, DateOnly today)
    {
        if (asset.Futures.FirstOrDefault() is not { } first || month >= first.Contract)
        {
            return null;
        }

        var end = first.LastTrade.AddMonths(month.Index - first.Contract.Index);
        return end.DayNumber <= today.DayNumber + DaysOfSlack ? end : null;
    }

    private static bool Fit(ContractMonth[] months, ContractMonth missing, int[] cycle) =>
        !cycle.Contains(missing.Month) && months.All(month => cycle.Contains(month.Month));
}
