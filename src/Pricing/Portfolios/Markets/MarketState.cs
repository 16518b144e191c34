using System.Collections.Immutable;

namespace Pricing.Portfolios;

/// <summary>The contents of a <see cref="Market"/>, and its calendar.</summary>
internal sealed record MarketState(DateOnly? AsOf)
{
    private const int MostNamesListed = 12;

    /// <summary>A year of business days. No roll, expiry or payment is further off.</summary>
    private const int LongestLag = 260;

    /// <summary>By <see cref="Underlying.Key"/>.</summary>
    public ImmutableDictionary<string, AssetData> Assets { get; init; } = [];

    public ImmutableList<string> Order { get; init; } = [];

    /// <summary>Those that name no currency.</summary>
    public RateCurve? Rates { get; init; }

    public ImmutableSortedDictionary<string, RateCurve> RatesByCurrency { get; init; } =
        ImmutableSortedDictionary.Create<string, RateCurve>(StringComparer.Ordinal);

    public CorrelationTable Correlations { get; init; } = CorrelationTable.Empty;

    public ImmutableHashSet<DateOnly> Holidays { get; init; } = ImmutableHashSet<DateOnly>.Empty;

    public ValueList<Mark> Marks { get; init; } = ValueList<Mark>.Empty;

    public bool AllowsOnlyQuotedExpiries { get; init; }

    /// <summary>The shifts so far. Smiles already have theirs, and forwards and correlations get them as they are read.</summary>
    public Scenario Scenario { get; init; } = Scenario.None;

    /// <summary>
    /// The market since whose day a profit is being measured. Times in years count from that day, and what has been paid since then
    /// still counts, as cash.
    /// </summary>
    public MarketState? Earlier { get; init; }

    /// <summary>Whether it is the <see cref="Earlier"/> market's prices, on a later day.</summary>
    public bool IsRolled { get; init; }

    /// <summary>The market in which the marks were quoted, if this one has moved since.</summary>
    public MarketState? MarkedIn { get; init; }

    public KeptFits Fits { get; init; } = new();

    /// <summary>The years since the <see cref="Earlier"/> market.</summary>
    public double Age => Earlier?.AsOf is { } from && AsOf is { } to ? Moment.YearsBetween(from, to) : 0;

    public ValueList<string> PricedAssets =>
        new([.. Order.Select(key => Assets[key]).Where(data => data.HasPrices).Select(data => data.Name.Asset)]);

    public static int CheckedLag(int businessDays, string name) => (int)Require.Within(businessDays, 0, LongestLag, name);

    /// <summary>A currency's own rates, or else those that name none. An amount in no currency takes the only ones given.</summary>
    public RateCurve? RatesIn(string? currency)
    {
        if (currency is not null)
        {
            return RatesByCurrency.GetValueOrDefault(currency) ?? Rates;
        }

        return Rates ?? (RatesByCurrency.Count == 1 ? RatesByCurrency.Values.First() : null);
    }

    public MarketState With(AssetData asset) => this with
    {
        Assets = Assets.SetItem(asset.Name.Key, asset),
        Order = Assets.ContainsKey(asset.Name.Key) ? Order : Order.Add(asset.Name.Key),
    };

    /// <summary>The market with a change to an asset, which may be new.</summary>
    public MarketState With(Underlying name, Func<AssetData, AssetData> change) => With(change(Find(name) ?? new(name.At(null))));

    /// <exception cref="ArgumentException">The asset has neither a curve nor smiles.</exception>
    public AssetData PricesOf(Underlying name) => Find(name) is { HasPrices: true } found ? found : throw Lacks(name, leg: null);

    /// <summary>The same market, whose later moves will leave the dependence that its marks set.</summary>
    public MarketState HoldingMarks() => MarkedIn is null && Marks.Count > 0 ? this with { MarkedIn = this } : this;

    /// <summary>Whether there are marks on two of a position's assets, for which it gives no correlation of its own.</summary>
    public bool HasMarksFor(Position position) =>
        Marks.Count > 0 && position.MarkablePairs().Any(pair => Marks.Any(mark => mark.Assets == pair.Assets));

    public AssetData? Find(Underlying? name) => name is null ? null : Assets.GetValueOrDefault(name.Key);

    /// <summary>Negative for a time that has passed.</summary>
    public double YearsTo(Moment moment, string field, int? leg = null) =>
        moment.Date is { } date ? Moment.YearsBetween(DayFor(field, moment, leg), date) : moment.Years!.Value - Age;

    /// <exception cref="ArgumentException">The market has no day.</exception>
    public DateOnly DayFor(string field, Moment value, int? leg = null) =>
        AsOf ?? throw new Fault(field, $"{value}", "a date needs a day from which to count", FaultKind.NoDay, leg).ToException();

    /// <summary>A time for a message: as a date where it is one.</summary>
    public string Describe(double years) =>
        Moment.DayAfter(AsOf, years) is { } day ? Moment.Iso(day) : FormattableString.Invariant($"{years:0.#######}");

    public bool IsBusinessDay(DateOnly day, IEnumerable<Underlying?> assets) =>
        day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
        && !Holidays.Contains(day)
        && !assets.Any(asset => Find(asset)?.Holidays.Contains(day) == true);

    /// <summary>So many business days later, or earlier if they are negative.</summary>
    public DateOnly BusinessDaysAfter(DateOnly day, int count, IEnumerable<Underlying?> assets)
    {
        var end = count > 0 ? DateOnly.MaxValue : DateOnly.MinValue;
        for (var left = Math.Abs(count); left > 0 && day != end;)
        {
            day = day.AddDays(Math.Sign(count));
            left -= IsBusinessDay(day, assets) ? 1 : 0;
        }

        return day;
    }

    /// <summary>The error for a leg whose asset has no prices here.</summary>
    public FaultException Lacks(Underlying name, int? leg)
    {
        var known = PricedAssets;
        var (rule, kind) = known.Count == 0
            ? ("no smiles were given, nor a flat vol", FaultKind.NoMarket)
            : ($"must be an asset with quotes in the smiles: {Wording.Some(known, MostNamesListed)}", FaultKind.NotInMarket);
        return new Fault("asset", Wording.Quoted(name.Asset), rule, kind, leg).ToException();
    }

    /// <summary>The years until a contract's own options expire, or null if the market has no such contract.</summary>
    public double? OptionExpiryOf(Underlying name)
    {
        // Once options have expired, a later market no longer says when.
        if (Earlier?.OptionExpiryOf(name) - Age is < 0 and var past)
        {
            return past;
        }

        if (Find(name) is not { } asset || asset.Contracts.GetValueOrDefault(name.Contract!.Value) is not { } listing)
        {
            return null;
        }

        var (before, after) = asset.NeighboursOf(listing.Month);
        return (listing.Smiles is null ? after ?? before : listing) is { } quoted
            ? quoted.MainSmile!.Expiry + listing.YearsAfter(quoted)
            : YearsTo(listing.Future!.LastTrade, "last_trade");
    }
}
