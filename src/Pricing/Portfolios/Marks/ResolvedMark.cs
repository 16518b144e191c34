namespace Pricing.Portfolios;

/// <summary>A mark as a market sees it, with its legs in the order of its key and a stand-in for their correlation.</summary>
internal sealed record ResolvedMark(Mark Mark, PairKey Key, Contract Terms, MarketState Market, Resolution Resolution)
{
    public static readonly LegPair Legs = new(0, 1);

    /// <summary>Of a straddle, this is either half.</summary>
    public Claim Claim => Resolution.Claims[0];

    /// <summary>The second leg's weight over the first's. It is negative for a spread.</summary>
    public double Ratio => Terms.Legs[1].Weight / Terms.Legs[0].Weight;

    /// <summary>All that its fit depends on.</summary>
    public object Inputs => (Mark, Claim.Form, Claim.PresentValue(1));

    /// <summary>Where it stands on its spread's smile.</summary>
    public SmilePoint Point
    {
        get
        {
            var quote = QuoteOn(Claim.Form.ForMarks().Trade, excess: 0);
            var size = Math.Abs(Terms.Legs[0].Weight);
            return new(-Math.Sign(quote.Call.Amounts[0]) * quote.Call.Forward / size, quote.Deviation / size);
        }
    }

    /// <summary>An American option's quote as a straight line in the European one's price.</summary>
    private (double Factor, double Shift)? AmericanLine { get; } =
        Resolution.Claims[0].Form is AmericanForm ? LineOf(Mark, Resolution.Claims) : null;

    /// <exception cref="ArgumentException">The market lacks something that it needs, or one of its legs has no risk left.</exception>
    public static ResolvedMark Of(Mark mark, MarketState market)
    {
        var inOrder = mark.WithLegs(mark.Contract.CountedLegs);
        var resolution = Resolve(inOrder);
        var claim = resolution.Claims[0];
        if (claim.Expiry == 0 || PairKey.Of(claim, Legs, age: 0) is not var (key, isSwapped))
        {
            throw Require.Refused("the option", "has expired, or one of its legs has fixed");
        }

        if (isSwapped)
        {
            inOrder = mark.WithLegs(mark.Contract.CountedLegs.Reverse());
            resolution = Resolve(inOrder);
        }

        var resolved = new ResolvedMark(mark, key, inOrder.Contract, market, resolution);
        return resolved.TradeAt(0).Trade is { Legs: 2 } trade && trade.Smiles.All(smile => smile.AtmVol > 0)
            ? resolved
            : throw Require.Refused("the option", "has a leg without risk");

        Resolution Resolve(Mark ordered) => new Resolver(ordered.Position, market, Legs).ForMarks();
    }

    public MarkedTrade TradeAt(double correlation)
    {
        var (trade, excess) = Claim.WithCorrelation(Legs, correlation).Form.ForMarks();
        return QuoteOn(trade, excess);
    }

    private static (double Factor, double Shift) LineOf(Mark mark, Claim[] american)
    {
        var discount = american[0].PresentValue(1);
        var (european, slope) = AmericanForm.EuropeanTerms([.. american.Select(claim => (AmericanForm)claim.Form)], mark.Price / discount);
        return (discount * slope, mark.Price - discount * slope * european);
    }

    private MarkedTrade QuoteOn(Trade trade, double excess) => AmericanLine is var (factor, shift)
        ? new(Mark, trade, factor, shift)
        : MarkedTrade.Of(Mark, trade, Claim.PresentValue(1), excess);
}
