using Pricing.Portfolios;

namespace Pricing;

public sealed partial record Market
{
    /// <summary>The market in which the marks were quoted, if there are any and this one has moved since.</summary>
    internal Market? MarkedIn => Marks.Count > 0 && State.MarkedIn is { } quoted ? new(quoted) : null;

    /// <summary>The data in lists, since the dictionaries and sets that hold them compare by reference.</summary>
    private object Identity => (
        AsOf,
        State.Order.Select(key => IdentityOf(State.Assets[key])).ToValueList(),
        State.Rates,
        State.RatesByCurrency.Select(each => (each.Key, each.Value)).ToValueList(),
        State.Correlations.Entries.ToValueList(),
        State.Correlations.CalendarEntries.ToValueList(),
        HolidaysOf(),
        State.AllowsOnlyQuotedExpiries,
        Marks,
        Scenario,
        MarkedIn);

    /// <summary>Whether two markets hold the same data. It draws any smiles that are not yet drawn.</summary>
    public bool Equals(Market? other) => ReferenceEquals(this, other) || Identity.Equals(other?.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(AsOf, State.Order.Count, Scenario);

    /// <inheritdoc/>
    public override string ToString() => Wording.Record(
        "Market", ("AsOf", AsOf is { } day ? Moment.Iso(day) : null), ("Assets", Assets), ("Marks", Marks.Count == 0 ? null : Marks.Count),
        ("Scenario", Scenario == Scenario.None ? null : Scenario));

    private static object IdentityOf(AssetData asset) => (
        asset.Name.Asset,
        IdentityOf(asset.Smiles),
        asset.Contracts.Values.Select(listing => (listing.Month, listing.Future, IdentityOf(listing.Smiles))).ToValueList(),
        asset.Rates,
        asset.Currency,
        asset.AllFixings.ToValueList(),
        asset.Holidays.Order().ToValueList());

    private static object? IdentityOf(SmileSource? source) =>
        source is null ? null : (source.Quoted, source.VolShift, source.Remarks.ToValueList());
}
