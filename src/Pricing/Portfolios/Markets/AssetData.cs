using System.Collections.Immutable;

namespace Pricing.Portfolios;

/// <summary>What a market holds on one contract: a place on the curve, smiles, or both.</summary>
internal sealed record Listing(ContractMonth Month, Future? Future = null, SmileSource? Smiles = null)
{
    /// <summary>The contract's own options are the last to expire on it.</summary>
    public Smile? MainSmile => Smiles?.Surface.Smiles[^1];

    public double Forward => Future?.Forward ?? MainSmile!.Forward;

    /// <summary>How much later this contract ends than another, in years.</summary>
    public double YearsAfter(Listing other) => Future is { } own && other.Future is { } earlier
        ? Moment.YearsBetween(earlier.LastTrade, own.LastTrade)
        : (Month.Index - other.Month.Index) / 12.0;
}

/// <summary>What a market holds on one asset.</summary>
/// <param name="Name">The asset, as the market spells it.</param>
internal sealed record AssetData(Underlying Name)
{
    /// <summary>Smiles that belong to no contract, each with the asset's forward to its expiry.</summary>
    public SmileSource? Smiles { get; init; }

    /// <summary>The rates that the discount factors of its smiles give.</summary>
    public RateCurve? Rates { get; init; }

    public ImmutableSortedDictionary<ContractMonth, Listing> Contracts { get; init; } =
        ImmutableSortedDictionary<ContractMonth, Listing>.Empty;

    public ImmutableDictionary<DateOnly, double> Fixings { get; init; } = ImmutableDictionary<DateOnly, double>.Empty;

    /// <summary>The fixings that name their contract.</summary>
    public ImmutableSortedDictionary<ContractMonth, ImmutableDictionary<DateOnly, double>> ContractFixings { get; init; } =
        ImmutableSortedDictionary<ContractMonth, ImmutableDictionary<DateOnly, double>>.Empty;

    public string? Currency { get; init; }

    public ImmutableHashSet<DateOnly> Holidays { get; init; } = ImmutableHashSet<DateOnly>.Empty;

    /// <summary>What is wrong with its curve. It spoils the positions on this asset, and no others.</summary>
    public Fault? CurveFault { get; init; }

    public IEnumerable<Future> Futures => Contracts.Values.Select(listing => listing.Future).OfType<Future>();

    /// <summary>Its prices today: those of its contracts, or else of its smiles.</summary>
    public IEnumerable<double> Forwards => Contracts.IsEmpty
        ? Smiles?.Quoted.Smiles.Select(smile => smile.Forward) ?? []
        : Contracts.Values.Select(listing => listing.Forward);

    public bool HasCurve => Contracts.Values.Any(listing => listing.Future is not null);

    public bool HasPrices => Smiles is not null || !Contracts.IsEmpty;

    /// <summary>The asset's own and then each contract's, in order.</summary>
    public IEnumerable<(ContractMonth? Contract, DateOnly Day, double Price)> AllFixings =>
        from month in ContractFixings.Keys.Cast<ContractMonth?>().Prepend(null)
        from fixing in FixingsOf(month).OrderBy(fixing => fixing.Key)
        select (month, fixing.Key, fixing.Value);

    /// <summary>A contract's fixings, or with no month the asset's.</summary>
    public ImmutableDictionary<DateOnly, double> FixingsOf(ContractMonth? contract) =>
        contract is { } month ? ContractFixings.GetValueOrDefault(month) ?? [] : Fixings;

    public Future? FutureOf(ContractMonth month) => Contracts.GetValueOrDefault(month)?.Future;

    /// <summary>A contract's lot size, or with no month the one that all the contracts have.</summary>
    public double? LotSizeOf(ContractMonth? contract) => contract is { } month
        ? FutureOf(month)?.LotSize
        : Futures.Select(future => future.LotSize).Distinct().ToList() is [var only] ? only : null;

    /// <summary>The first contract that still trades on a day.</summary>
    public Listing? FrontOn(DateOnly day) => Contracts.Values.FirstOrDefault(listing => listing.Future?.LastTrade >= day);

    /// <summary>The nearest earlier and later contracts that have options.</summary>
    public (Listing? Before, Listing? After) NeighboursOf(ContractMonth month) => (
        Contracts.Values.LastOrDefault(listing => listing.Month < month && listing.Smiles is not null),
        Contracts.Values.FirstOrDefault(listing => listing.Month > month && listing.Smiles is not null));

    /// <summary>A contract's own smiles, or else the asset's.</summary>
    public SmileSource? SmilesFor(ContractMonth? month) =>
        (month is null ? null : Contracts.GetValueOrDefault(month.Value)?.Smiles) ?? Smiles;

    public Listing ListingOf(ContractMonth month) => Contracts.GetValueOrDefault(month) ?? throw Lacks(month, "contract", leg: null);

    public FaultException Lacks(ContractMonth month, string field, int? leg)
    {
        var rule = Contracts.IsEmpty ? $"the market has no contracts for {Name}"
            : month > Contracts.Keys.First() && month < Contracts.Keys.Last()
                ? $"{Name} has no such contract, and forwards are never interpolated"
            : $"the contracts of {Name} run from {Contracts.Keys.First()} to {Contracts.Keys.Last()}";
        return new Fault(field, $"{month}", rule, FaultKind.NotInMarket, leg).ToException();
    }

    public AssetData WithListing(ContractMonth month, Func<Listing, Listing> change) =>
        this with { Contracts = Contracts.SetItem(month, change(Contracts.GetValueOrDefault(month) ?? new(month))) };

    /// <summary>With a contract's smiles, or with no month the asset's.</summary>
    public AssetData WithSmiles(ContractMonth? contract, SmileSource smiles) =>
        contract is { } month ? WithListing(month, listing => listing with { Smiles = smiles }) : this with { Smiles = smiles };

    public AssetData WithFixing(ContractMonth? contract, DateOnly day, double price) => contract is { } month
        ? this with { ContractFixings = ContractFixings.SetItem(month, FixingsOf(month).SetItem(day, price)) }
        : this with { Fixings = Fixings.SetItem(day, price) };

    /// <summary>With a later day's fixings too.</summary>
    public AssetData WithFixingsOf(AssetData later) => this with
    {
        Fixings = Fixings.SetItems(later.Fixings),
        ContractFixings = ContractFixings.SetItems(
            later.ContractFixings.Select(each => KeyValuePair.Create(each.Key, FixingsOf(each.Key).SetItems(each.Value)))),
    };

    public AssetData WithFutures(IEnumerable<Future> futures)
    {
        var listed = futures.Aggregate(this, (curve, future) => curve.WithListing(future.Contract, old => old with { Future = future }));
        return listed with { CurveFault = CurveShape.Disorder(listed) };
    }

    public AssetData WithEachSource(Func<SmileSource, SmileSource> change) => this with
    {
        Smiles = Smiles is null ? null : change(Smiles),
        Contracts = Contracts.Values.ToImmutableSortedDictionary(
            listing => listing.Month, listing => listing.Smiles is { } smiles ? listing with { Smiles = change(smiles) } : listing),
    };
}
