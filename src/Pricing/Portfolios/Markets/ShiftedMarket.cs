using System.Collections.Immutable;

namespace Pricing.Portfolios;

/// <summary>Applies a scenario to a market.</summary>
internal static class ShiftedMarket
{
    private const int MostNamesListed = 12;

    /// <summary>Smiles get their shifts now. Forwards, correlations and rates get theirs as they are read.</summary>
    public static MarketState After(this MarketState market, Scenario scenario) => market.HoldingMarks() with
    {
        Scenario = market.Scenario.Then(scenario),
        Assets = scenario.Shifts.Any(shift => shift.Vol != 0)
            ? market.Assets.ToImmutableDictionary(entry => entry.Key, entry => WithVolsAfter(entry.Value, scenario))
            : market.Assets,
    };

    /// <summary>The smiles that a contract borrows. They take its own shift of the vols, and not their lender's.</summary>
    public static SmileSource LentTo(this SmileSource smiles, Underlying borrower, MarketState market) =>
        smiles.Shifted(market.Scenario.VolShiftOf(borrower) - smiles.VolShift);

    /// <summary>The scenario, if each of its shifts names something that there is.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="market">The market.</param>
    /// <param name="ownNames">What positions are on. With prices of their own, they need not be in the market.</param>
    /// <param name="ownCurrencies">What they pay in.</param>
    /// <exception cref="ArgumentException">A shift names an asset, a contract or a currency that neither has.</exception>
    public static Scenario CheckedIn(
        this Scenario scenario, MarketState market, IReadOnlyCollection<Underlying> ownNames, string?[]? ownCurrencies = null)
    {
        foreach (var shift in scenario.Shifts)
        {
            Check(shift.Asset, shift.Contract, market, ownNames);
            Check(shift.Other, shift.Other?.Contract, market, ownNames);
            if (shift.Currency is { } currency)
            {
                CheckCurrency(currency, market, ownCurrencies ?? []);
            }
        }

        return scenario;
    }

    private static void Check(Underlying? name, ContractMonth? month, MarketState market, IReadOnlyCollection<Underlying> ownNames)
    {
        if (name is null)
        {
            if (month is { } ofAny && !market.Assets.Values.Any(asset => asset.Contracts.ContainsKey(ofAny)) && !IsOwn())
            {
                throw Unknown("contract", $"{month}", "no asset of the market has that month");
            }
        }
        else if (market.Find(name) is { HasPrices: true } asset)
        {
            if (month is { } ofAsset && !asset.Contracts.ContainsKey(ofAsset) && !IsOwn())
            {
                throw asset.Lacks(ofAsset, "a shift's contract", leg: null);
            }
        }
        else if (!IsOwn())
        {
            var known = market.PricedAssets.Concat(ownNames.Select(own => own.Asset)).DistinctBy(AssetName.Key).ToList();
            var rule = known.Count == 0 ? "the market has no assets" : $"must be one of {Wording.Some(known, MostNamesListed)}";
            throw ownNames.Any(own => own.Key == name.Key)
                ? Unknown("contract", $"{month}", $"no position is on that month of {name.Asset}")
                : Unknown("asset", Wording.Quoted(name.Asset), rule);
        }

        bool IsOwn() => ownNames.Any(own => (name is null || own.Key == name.Key) && (month is null || own.Contract == month));
    }

    private static void CheckCurrency(string currency, MarketState market, string?[] own)
    {
        var ofAssets = market.Order.Select(key => market.Assets[key].Currency);
        string[] known = [.. ofAssets.Concat(market.RatesByCurrency.Keys).Concat(own).OfType<string>().Distinct()];
        if (!known.Contains(currency))
        {
            var rule = known is [] ? "the market names no currency" : $"must be one of {Wording.Some(known, MostNamesListed)}";
            throw Unknown("currency", Wording.Quoted(currency), rule);
        }
    }

    private static FaultException Unknown(string field, string value, string rule) =>
        new Fault($"a shift's {field}", value, rule, FaultKind.NotInMarket).ToException();

    private static AssetData WithVolsAfter(AssetData asset, Scenario scenario) => asset with
    {
        Smiles = asset.Smiles?.Shifted(scenario.VolShiftOf(asset.Name)),
        Contracts = asset.Contracts.Values.ToImmutableSortedDictionary(
            listing => listing.Month,
            listing => listing with { Smiles = listing.Smiles?.Shifted(scenario.VolShiftOf(asset.Name.At(listing.Month))) }),
    };
}
