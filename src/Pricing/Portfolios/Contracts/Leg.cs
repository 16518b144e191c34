using Pricing.Portfolios;

namespace Pricing;

/// <summary>A signed quantity of one underlying. Its forward and smile are the market's, unless it gives its own.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Leg
{
    /// <summary>No curve is longer than twenty years.</summary>
    private const int MostMonths = 240;

    /// <summary>A leg that names no underlying, and so must be given its own forward and vol.</summary>
    public Leg(double weight) => Weight = Require.Finite(weight);

    /// <summary>A leg on an asset or a contract.</summary>
    public Leg(double weight, Underlying underlying)
        : this(weight) => Underlying = Require.Given(underlying);

    /// <summary>A leg on a contract, such as K25 or 2025-05, or on a quarter or a year of them, such as Q3-27 or Cal28.</summary>
    public Leg(double weight, string asset, string contract)
        : this(weight)
    {
        var period = DeliveryPeriod.Parse(contract);
        Underlying = new(asset, period?.First ?? ContractMonth.Parse(contract));
        Months = period?.Months;
    }

    /// <summary>The signed quantity.</summary>
    public double Weight { get; }

    /// <summary>The asset or contract.</summary>
    public Underlying? Underlying { get; private init; }

    /// <summary>Its own forward.</summary>
    public double? Forward { get; private init; }

    /// <summary>Its own spot, which grows to each expiry at the rate less the <see cref="Yield"/>.</summary>
    public double? Spot { get; private init; }

    /// <summary>What the spot earns.</summary>
    public double Yield { get; private init; }

    /// <summary>Its own flat Black vol.</summary>
    public double? Vol { get; private init; }

    /// <summary>Its own Bachelier vol, in price units.</summary>
    public double? NormalVol { get; private init; }

    /// <summary>The expiry of the smile to read, if it is not the option's.</summary>
    public Moment? SmileExpiry { get; private init; }

    /// <summary>The days that it is averaged over, if it is an average.</summary>
    public Window? Window { get; private init; }

    /// <summary>How many months it is the mean of, from its own contract on, or null if it is not a quarter or the like.</summary>
    public int? Months { get; private init; }

    /// <summary>How many months its contract comes after each option's or fixing's own month.</summary>
    public int? Offset { get; private init; }

    internal bool NeedsMarket => (Forward ?? Spot) is null || !HasOwnVol;

    internal bool HasOwnVol => Vol is not null || NormalVol is not null;

    /// <summary>The leg with a forward of its own, in place of any spot. The market's smile moves with it.</summary>
    public Leg WithForward(double forward) => this with { Forward = Require.Finite(forward), Spot = null, Yield = 0 };

    /// <summary>The leg with a spot of its own, in place of any forward. Its deltas are then per unit of spot.</summary>
    public Leg WithSpot(double spot, double yield = 0) =>
        this with { Spot = Require.Finite(spot), Yield = Require.Finite(yield), Forward = null };

    /// <summary>
    /// The leg as its mean over some days. Past days take the market's fixings. Unless it names a contract, each day to come fixes on
    /// the first contract that still trades then.
    /// </summary>
    /// <exception cref="ArgumentException">The last day is before the first.</exception>
    public Leg WithAverage(DateOnly first, DateOnly last, Days days = Days.Weekdays) =>
        this with { Window = Window.Checked(first, last, days) };

    /// <summary>The leg as the mean of its contract and the next ones, weighted by their calendar days. A quarter has 3 in all.</summary>
    /// <exception cref="ArgumentException">It names no contract, or the number is not from 1 to 240.</exception>
    public Leg WithMonths(int months) => Underlying?.Contract is null
        ? throw Require.Refused("a leg of several months", "must name the first of its contracts")
        : this with { Months = Require.Within(months, 1, MostMonths) > 1 ? months : null };

    /// <summary>
    /// The leg of a strip or an average, on the contract this many months after each option's or fixing's own month. 0 is the month
    /// of delivery.
    /// </summary>
    public Leg WithOffset(int offset) => this with { Offset = (int)Require.Within(offset, -MostMonths, MostMonths) };

    /// <summary>The leg with a flat Black vol in place of a smile.</summary>
    public Leg WithVol(double vol) => this with { Vol = Require.NonNegative(vol), NormalVol = null };

    /// <summary>The leg with a Bachelier vol. Its forward may then be negative.</summary>
    public Leg WithNormalVol(double normalVol) => this with { NormalVol = Require.NonNegative(normalVol), Vol = null };

    /// <summary>The leg with its smile, and for an asset without contracts its forward, read at another expiry than the option's.</summary>
    public Leg WithSmileExpiry(Moment expiry) => this with { SmileExpiry = expiry };

    /// <inheritdoc/>
    public override string ToString() => Wording.Record(
        "Leg", ("Weight", Weight), ("Underlying", Underlying), ("Forward", Forward), ("Spot", Spot), ("Yield", Spot is null ? null : Yield),
        ("Vol", Vol), ("NormalVol", NormalVol), ("SmileExpiry", SmileExpiry), ("Window", Window), ("Months", Months), ("Offset", Offset));

    /// <summary>The leg for a reader that wants only its forward, of any sign, and so needs no smile.</summary>
    internal Leg WithoutVol() => WithNormalVol(0);

    /// <summary>Its contract in an option of a strip that has this month.</summary>
    internal ContractMonth MonthFor(ContractMonth own) => Underlying?.Contract ?? own.Plus(Offset ?? 0);

    /// <summary>A leg for each of its months, with its share of the days. With prices of its own, it stays whole.</summary>
    internal IEnumerable<(Leg Leg, double Share)> PartsIn(MarketState market)
    {
        if (Months is not { } count || !NeedsMarket || market.Find(Underlying) is null)
        {
            return [(this, 1)];
        }

        ContractMonth[] months = [.. Enumerable.Range(0, count).Select(Underlying!.Contract!.Value.Plus)];
        double days = months.Sum(month => month.DaysLong);
        return months.Select(month => (this with { Underlying = Underlying.At(month), Months = null }, month.DaysLong / days));
    }
}
