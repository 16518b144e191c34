namespace Pricing.Portfolios;

/// <summary>Says which contract each day of an average fixes on.</summary>
/// <param name="market">The market.</param>
/// <param name="warnings">Receives the warnings.</param>
internal sealed class FrontMonths(MarketState market, List<Warning> warnings)
{
    /// <summary>A contract that trades past this day of its own month is the front one for most of that month, as power's is.</summary>
    private const int MidMonth = 15;

    /// <summary>A leg that follows the front contract, of each kind, with such a contract.</summary>
    private (int Place, Underlying Name)? onOwnMonth, onLaterMonth;

    /// <summary>The contract that a leg names for a day, outright or by its offset.</summary>
    public static ContractMonth? Named(Leg leg, DateOnly day) =>
        leg.Underlying?.Contract ?? (leg.Offset is { } offset ? ContractMonth.Of(day).Plus(offset) : null);

    /// <summary>That, or else the front contract, for a leg that needs the market's contracts.</summary>
    public ContractMonth? On(Leg leg, int place, DateOnly day)
    {
        var named = Named(leg, day);
        if (named is not null || !leg.NeedsMarket || market.Find(leg.Underlying) is not { } asset)
        {
            return named;
        }

        if (asset.HasCurve)
        {
            return OnCurve(asset, place, day);
        }

        return asset.Smiles is null && !asset.Contracts.IsEmpty ? ByOptions(asset, place, day) : null;
    }

    /// <summary>Refuses legs whose front contracts would pair one month's power with the next month's gas.</summary>
    public void RequireOneKind()
    {
        if (onOwnMonth is var (ownPlace, own) && onLaterMonth is var (place, later) && own.Key != later.Key)
        {
            var rule = $"must be given, or its contract: its front contract, {later}, is not the window's own month, "
                + $"though leg {ownPlace + 1}'s, {own}, is. Give offset_{place + 1} as 0 for the month of delivery";
            throw new Fault("offset", null, rule, leg: place).ToException();
        }
    }

    private static FaultException NoFront(string subject, DateOnly day) => Require.Refused(
        subject, $"has no contract that still trades on {Moment.Iso(day)}, for the average to fix on", FaultKind.NotInMarket);

    private ContractMonth OnCurve(AssetData asset, int place, DateOnly day)
    {
        var front = asset.Futures
            .FirstOrDefault(future => market.BusinessDaysAfter(future.LastTrade, -future.RollDays, [asset.Name]) >= day)
            ?? throw NoFront($"the curve of {asset.Name}", day);
        if (CurveShape.HoleBefore(asset, front, day) is { } hole)
        {
            throw Require.Refused(
                $"the curve of {asset.Name}", $"lacks {hole}, which the average would roll past: add it", FaultKind.NotInMarket);
        }

        if (front.LastTrade.DayNumber - front.Contract.FirstDay.DayNumber < MidMonth)
        {
            onLaterMonth ??= (place, asset.Name.At(front.Contract));
        }
        else if (front.Contract == ContractMonth.Of(day))
        {
            onOwnMonth ??= (place, asset.Name.At(front.Contract));
        }

        return front.Contract;
    }

    /// <summary>Without a curve, only its options' expiry says when a contract ends.</summary>
    private ContractMonth ByOptions(AssetData asset, int place, DateOnly day)
    {
        var text = $"average rolls as the options on {asset.Name} expire: give a curve with last_trade to roll as its contracts do";
        if (Warning.OnLeg(WarningKind.DoubtfulContract, place, text) is var warning && !warnings.Contains(warning))
        {
            warnings.Add(warning);
        }

        var time = market.YearsTo(day, "average_end");
        return asset.Contracts.Values.FirstOrDefault(listing => listing.MainSmile!.Expiry >= time - Surface.SameExpiry)?.Month
            ?? throw NoFront($"{asset.Name}", day);
    }
}
