using Pricing.Portfolios;

namespace Pricing;

/// <summary>A signed quantity of a contract. A rate or correlation of its own wins over the market's.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Position
{
    /// <summary>Makes a position.</summary>
    /// <param name="contract">The contract.</param>
    /// <param name="quantity">How many are held: negative if sold.</param>
    /// <param name="id">Your label for it.</param>
    public Position(Contract contract, double quantity = 1, string? id = null)
    {
        Contract = Require.Given(contract);
        Quantity = Require.Finite(quantity);
        Id = id;
    }

    /// <summary>The contract.</summary>
    public Contract Contract { get; private init; }

    /// <summary>How many are held.</summary>
    public double Quantity { get; private init; }

    /// <summary>Your label for it.</summary>
    public string? Id { get; private init; }

    /// <summary>Its own continuously compounded rate.</summary>
    public double? Rate { get; private init; }

    /// <summary>In the order of their legs.</summary>
    internal ValueList<OwnPair> Correlations { get; init; } = ValueList<OwnPair>.Empty;

    /// <summary>The position with a continuously compounded rate of its own.</summary>
    public Position WithRate(double rate) => this with { Rate = Require.Finite(rate) };

    /// <summary>The position with a correlation of its own between two legs, which count from 0.</summary>
    public Position WithCorrelation(double correlation, int first = 0, int second = 1)
    {
        var earlier = (int)Require.Within(Math.Min(first, second), 0, Contract.Legs.Count - 1, "leg");
        var later = (int)Require.Within(Math.Max(first, second), earlier + 1, Contract.Legs.Count - 1, "the other leg");
        var added = new OwnPair(earlier, later, Correlation.FromPair(correlation));
        OwnPair[] all = Correlations.Count == 0 ? [added] : [.. Correlations.Prepend(added).DistinctBy(Legs).OrderBy(Legs)];
        return this with { Correlations = new(all) };

        static (int, int) Legs(OwnPair pair) => (pair.First, pair.Second);
    }

    /// <summary>Its own correlation between two legs, or null if it leaves that to the market.</summary>
    public double? CorrelationOf(int first = 0, int second = 1) =>
        OwnCorrelation(Math.Min(first, second), Math.Max(first, second))?.Value;

    /// <summary>
    /// What a <see cref="Method"/> prices for one of this contract: a trade for each option that has not expired, on the legs of
    /// non-zero weight. Their prices are undiscounted.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The market lacks something that is needed, or the legs have normal vols or are averages, or marks set their dependence.
    /// </exception>
    public IReadOnlyList<Trade> TradesIn(Market market)
    {
        if (Require.Given(market).State.HasMarksFor(this))
        {
            throw Require.Unsupported(
                "a position on a pair with marks", "has a dependence that varies with the method: value it in a portfolio");
        }

        var open = new Resolver(this, market.State).Resolve().Claims.Where(claim => claim.Legs.Length > 0);
        return [.. open.Select(claim => claim.Form.PlainTrade ?? throw NoTrade())];

        static FaultException NoTrade() =>
            Require.Unsupported("a position in anything but European options on smiles", "has no trade: value it in a portfolio");
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        var pairs = Correlations.Count == 0 ? null : Correlations.Select(pair => (pair.First, pair.Second, pair.Value)).ToValueList();
        return Wording.Record(
            "Position", ("Id", Id), ("Quantity", Quantity), ("Contract", Contract), ("Rate", Rate), ("Correlations", pairs));
    }

    /// <summary>One unit of it at another strike, without its label.</summary>
    internal Position UnitAt(double strike) => this with { Contract = Contract with { Strike = strike }, Quantity = 1, Id = null };

    internal OwnPair? OwnCorrelation(int first, int second)
    {
        foreach (var pair in Correlations.Span)
        {
            if (pair.First == first && pair.Second == second)
            {
                return pair;
            }
        }

        return null;
    }

    /// <summary>The pairs of its legs to which marks would apply, with the keys of their assets.</summary>
    internal IEnumerable<(LegPair Pair, (string, string) Assets)> MarkablePairs() =>
        from own in Correlation.Pairs(Contract.Counted.Count)
        let pair = new LegPair(Contract.Counted[own.First], Contract.Counted[own.Second])
        let assets = Contract.AssetsOf(pair)
        where assets is not null && !Contract.IsLinear && OwnCorrelation(pair.First, pair.Second) is null
        select (pair, assets.Value);
}
