using Pricing.Portfolios;

namespace Pricing;

/// <summary>An asset, or one futures contract on it. Names match whatever their letter case.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Underlying : IComparable<Underlying>, IComparable
{
    /// <summary>Names an asset as a whole. A string converts to this implicitly.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public Underlying(string asset)
    {
        Asset = string.IsNullOrWhiteSpace(Require.Given(asset)) ? throw Require.Refused("asset", "is blank, but must be a name") : asset;
        Key = AssetName.Key(asset);
    }

    /// <summary>Names a contract.</summary>
    public Underlying(string asset, ContractMonth contract)
        : this(asset) => Contract = contract;

    /// <summary>Names a contract in any spelling that <see cref="ContractMonth.Parse"/> reads.</summary>
    public Underlying(string asset, string contract)
        : this(asset, ContractMonth.Parse(contract))
    {
    }

    /// <summary>The asset's name.</summary>
    public string Asset { get; }

    /// <summary>The contract, or null for the asset as a whole.</summary>
    public ContractMonth? Contract { get; internal init; }

    internal string Key { get; }

    /// <summary>An asset as a whole.</summary>
    public static implicit operator Underlying(string asset) => new(asset);

    /// <summary>Whether the first sorts before the second.</summary>
    public static bool operator <(Underlying? left, Underlying? right) => Comparer<Underlying>.Default.Compare(left, right) < 0;

    /// <summary>Whether the first sorts after the second.</summary>
    public static bool operator >(Underlying? left, Underlying? right) => right < left;

    /// <summary>Whether the first does not sort after the second.</summary>
    public static bool operator <=(Underlying? left, Underlying? right) => !(right < left);

    /// <summary>Whether the first does not sort before the second.</summary>
    public static bool operator >=(Underlying? left, Underlying? right) => !(left < right);

    /// <summary>Sorts by name, alike in every culture. An asset as a whole comes before its contracts, which go by month.</summary>
    public int CompareTo(Underlying? other) =>
        other is null ? 1 : Key == other.Key ? Nullable.Compare(Contract, other.Contract) : string.CompareOrdinal(Key, other.Key);

    /// <inheritdoc/>
    int IComparable.CompareTo(object? obj) =>
        obj is null or Underlying ? CompareTo((Underlying?)obj) : throw Require.Refused(nameof(obj), "must be an Underlying");

    /// <inheritdoc/>
    public bool Equals(Underlying? other) => other is not null && Key == other.Key && Contract == other.Contract;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Key, Contract);

    /// <inheritdoc/>
    public override string ToString() => Contract is { } month ? $"{Asset} {month}" : Asset;

    internal Underlying At(ContractMonth? contract) => contract == Contract ? this : this with { Contract = contract };
}
