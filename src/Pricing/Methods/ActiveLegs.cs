using Pricing.Formulas.Baskets;

namespace Pricing.Methods;

/// <summary>
/// A trade as a pricer takes it: without the legs that do not move its price, and with any normal leg shifted. Also the way back.
/// </summary>
internal readonly struct ActiveLegs
{
    private readonly Trade whole;

    /// <summary>Null when every leg is kept.</summary>
    private readonly int[]? kept;

    /// <summary>Keeps every leg.</summary>
    public ActiveLegs(Trade whole)
    {
        this.whole = whole;
        Trade = whole;
    }

    public ActiveLegs(Trade whole, Func<Trade, int, bool> isActive)
        : this(whole)
    {
        for (var leg = 0; leg < whole.Legs && kept is null; leg++)
        {
            if (!isActive(whole, leg))
            {
                kept = Kept(whole, isActive);
                Trade = kept.Length > 0 ? whole.Among(kept) : Constant(whole.Option).WithPayoff(whole.Option.Payoff);
            }
        }
    }

    public Trade Trade { get; private init; }

    /// <summary>Null when no leg that is kept is normal.</summary>
    private NormalShift? Shift { get; init; }

    /// <summary>Whether a trade can be priced as it is.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool AreAll(Trade? trade) =>
        trade is { Legs: <= LognormalBasket.MostLegs, Option.HasZeroWeight: false, HasNormalSmile: false };

    /// <summary>Leaves out the legs of zero weight, and shifts the normal ones.</summary>
    /// <exception cref="ArgumentException">Too many legs are left.</exception>
    public static ActiveLegs Weighted(Trade trade)
    {
        if (AreAll(Require.Given(trade)))
        {
            return new(trade);
        }

        var active = new ActiveLegs(trade, static (trade, leg) => trade.Option.WeightSpan[leg] != 0);
        if (active.Trade.Legs > LognormalBasket.MostLegs)
        {
            throw Require.Unsupported("the option", $"has {active.Trade.Legs} legs, but at most {LognormalBasket.MostLegs} can be priced");
        }

        var shift = active.Trade.HasNormalSmile ? new NormalShift(active.Trade) : null;
        return active with { Trade = shift?.Shifted ?? active.Trade, Shift = shift };
    }

    /// <summary>A leg's place among those kept, or −1.</summary>
    public int IndexOf(int leg) => kept is null ? leg : Array.IndexOf(kept, leg);

    /// <summary>A leg that was left out shows as read at the money.</summary>
    public Valuation Expand(Valuation valuation)
    {
        valuation = Shift?.Undone(valuation) ?? valuation;
        if (kept is null)
        {
            return valuation;
        }

        var self = this;
        var strikes = ByLeg(valuation.LookupStrikes, smile => smile.Forward);
        var vols = ByLeg(valuation.LegVols, smile => smile.Vol(0));
        return new(valuation.Price, Expand(valuation.Warnings), Working.Of(valuation.A, valuation.SpreadVol, [.. strikes], [.. vols]));

        IEnumerable<double> ByLeg(IReadOnlyList<double> values, Func<Smile, double> otherwise) =>
            values.Count == 0
                ? []
                : self.whole.Smiles.Select((smile, leg) => self.IndexOf(leg) is var index and >= 0 ? values[index] : otherwise(smile));
    }

    public Greeks Expand(Greeks greeks)
    {
        greeks = Shift?.Undone(greeks) ?? greeks;
        return kept is null ? greeks : greeks.SpreadOver(whole.Legs, kept);
    }

    private static int[] Kept(Trade trade, Func<Trade, int, bool> isActive) =>
        [.. Enumerable.Range(0, trade.Legs).Where(leg => isActive(trade, leg))];

    /// <summary>With no leg left, a riskless one stands in for the strike's own payoff.</summary>
    private static Trade Constant(SpreadOption option)
    {
        var payoff = Math.Max(-option.Sign * option.Strike, 0);
        return new(SpreadOption.Vanilla(0, 0, payoff > 0 ? OptionType.Call : OptionType.Put), Smile.Flat(payoff > 0 ? payoff : 1, 0, 0));
    }

    private ValueList<Warning> Expand(IEnumerable<Warning> warnings)
    {
        var legs = kept!;
        return new([.. warnings.Select(warning => warning.Renumbered(legs))]);
    }
}
