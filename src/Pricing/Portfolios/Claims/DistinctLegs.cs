namespace Pricing.Portfolios;

/// <summary>Refuses a calendar spread whose two legs have come out as one future.</summary>
internal static class DistinctLegs
{
    /// <param name="contract">The contract.</param>
    /// <param name="sources">Where its legs got the prices that are still to fix.</param>
    /// <param name="market">The market.</param>
    public static void Check(Contract contract, ClaimLeg[] sources, MarketState market)
    {
        var (legs, places) = (contract.CountedLegs, contract.Counted);
        for (var second = 1; second < legs.Count; second++)
        {
            for (var first = 0; first < second; first++)
            {
                if (AreACalendar(legs[first], legs[second]) && market.Find(legs[first].Underlying) is { } asset
                    && Collapse(contract, asset, new(places[first], places[second]), sources) is { } rule)
                {
                    throw new Fault("contract", null, rule, FaultKind.NotInMarket, places[second]).ToException();
                }
            }
        }
    }

    private static bool AreACalendar(Leg x, Leg y) =>
        IsMarkets(x) && IsMarkets(y) && x.Weight * y.Weight < 0 && x.Underlying?.Key == y.Underlying?.Key && x.Window == y.Window;

    private static bool IsMarkets(Leg leg) => leg is { Forward: null, Spot: null, SmileExpiry: null };

    private static string? Collapse(Contract contract, AssetData asset, LegPair pair, ClaimLeg[] sources)
    {
        var (x, y) = (contract.Legs[pair.First], contract.Legs[pair.Second]);
        if (asset.Contracts.IsEmpty)
        {
            return x.Underlying == y.Underlying && x.Months == y.Months
                ? null
                : $"cannot be told from leg {pair.First + 1}'s, since the market has no contracts for {asset.Name}: "
                    + "give its smiles by contract, or each leg's smile_expiry";
        }

        Underlying?[] names = [.. NamesOf(pair.First)];
        if (names is [] || !names.SequenceEqual(NamesOf(pair.Second)) || (x.Offset ?? 0) != (y.Offset ?? 0))
        {
            return null;
        }

        if (x.Underlying!.Contract is null && y.Underlying!.Contract is null)
        {
            var orOffset = contract.Schedule.IsStrip || x.Window is not null ? ", or else its offset" : "";
            return $"must be given, and leg {pair.First + 1}'s too{orOffset}, since both would be on {names[0]}";
        }

        // A leg that rolls may pass the contract that the other names, and a vol of its own makes a leg another price.
        var mayPass = x.Underlying != y.Underlying && (contract.Schedule.IsStrip || x.Window is not null);
        var cancels = contract.Counted.Count == 2 && x.Weight == -y.Weight && !x.HasOwnVol && !y.HasOwnVol;
        return cancels && !mayPass ? $"must differ from leg {pair.First + 1}'s, since both are on {names[0]} and so cancel" : null;

        IEnumerable<Underlying?> NamesOf(int place) => sources.Where(source => source.Place == place).Select(source => source.Name);
    }
}
