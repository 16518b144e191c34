namespace Pricing.Portfolios;

/// <summary>A mark as a market sees it, with its legs in the order of its key and a stand-in for their correlation.</summary>
internal sealed record ResolvedMark(Mark Mark, PairKey Key, Resolution Resolution)
{
    public static readonly LegPair Legs = new(0, 1);

    /// <summary>Of a straddle, this is either half.</summary>
    public Claim Claim => Resolution.Claims[0];

    /// <exception cref="ArgumentException">The market lacks something that it needs, or one of its legs has no risk left.</exception>
    public static ResolvedMark Of(Mark mark, MarketState market)
    {
        var resolution = With(mark.Contract.CountedLegs);
        var claim = resolution.Claims[0];
        if (claim.Expiry == 0 || PairKey.Of(claim, Legs, age: 0) is not var (key, isSwapped))
        {
            throw Require.Refused("the option", "has expired, or one of its legs has fixed");
        }

        var resolved = new ResolvedMark(mark, key, isSwapped ? With(mark.Contract.CountedLegs.Reverse()) : resolution);
        return resolved.TradeAt(0).Trade is { Legs: 2 } trade && trade.Smiles.All(smile => smile.AtmVol > 0)
            ? resolved
            : throw Require.Refused("the option", "has a leg without risk");

        Resolution With(IEnumerable<Leg> legs) => new Resolver(mark.WithLegs(legs).Position, market, Legs).ForMarks();
    }

    public MarkedTrade TradeAt(double correlation)
    {
        var (trade, excess) = Claim.WithCorrelation(Legs, correlation).Form.ForMarks();
        var discount = Claim.PresentValue(1);
        if (Claim.Form is not AmericanForm)
        {
            return MarkedTrade.Of(Mark, trade, discount, excess);
        }

        var (timeValue, slope) = AsEuropean.Value;
        return new(Mark, trade, discount * slope, Mark.Price - discount * slope * (trade.AsCall().Intrinsic + timeValue));
    }

    private Lazy<(double TimeValue, double Slope)> AsEuropean { get; } = new(() => AmericanForm.EuropeanTerms(
        [.. Resolution.Claims.Select(claim => (AmericanForm)claim.Form)], Mark.Price / Resolution.Claims[0].PresentValue(1)));
}
