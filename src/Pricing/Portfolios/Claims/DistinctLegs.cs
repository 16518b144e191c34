namespace Pricing.Portfolios;

/// <summary>Refuses a calendar spread whose two legs have come out as one future, since their contracts were assumed or ignored.</summary>
internal static class DistinctLegs
{
    /// <param name="legs">The legs of non-zero weight.</param>
    /// <param name="sources">Where each got its prices.</param>
    /// <param name="market">The market.</param>
    public static void Check(ReadOnlySpan<Leg> legs, ClaimLeg[] sources, MarketState market)
    {
        for (var second = 1; second < legs.Length; second++)
        {
            for (var first = 0; first < second; first++)
            {
                if (IsMarkets(legs[first]) && IsMarkets(legs[second]) && legs[first].Weight * legs[second].Weight < 0
                    && legs[first].Underlying?.Key == legs[second].Underlying?.Key && market.Find(legs[first].Underlying) is { } asset
                    && Collapse(asset, (legs[first], sources[first]), (legs[second], sources[second])) is { } rule)
                {
                    throw new Fault("contract", null, rule, FaultKind.NotInMarket, sources[second].Place).ToException();
                }
            }
        }
    }

    private static bool IsMarkets(Leg leg) => leg is { Forward: null, Spot: null, SmileExpiry: null };

    private static string? Collapse(AssetData asset, (Leg Leg, ClaimLeg Source) x, (Leg Leg, ClaimLeg Source) y)
    {
        var (monthX, monthY) = (x.Leg.Underlying!.Contract, y.Leg.Underlying!.Contract);
        if (asset.Contracts.IsEmpty)
        {
            return monthX == monthY
                ? null
                : $"cannot be told from leg {x.Source.Place + 1}'s, since the market has no contracts for {asset.Name}: "
                    + "give its smiles by contract, or each leg's smile_expiry";
        }

        return monthX is null && monthY is null
            ? $"must be given, and leg {x.Source.Place + 1}'s too, since both would be on {y.Source.Name}"
            : null;
    }
}
