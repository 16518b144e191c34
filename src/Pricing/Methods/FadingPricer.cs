namespace Pricing.Methods;

/// <summary>
/// A fitted method under which a negligible leg changes no price. A fit heeds every smile, however small its leg, and meets each only
/// roughly. So as the least risky legs fade away, what the fit makes of the others gives way to their price alone: their own fit's, or
/// for one leg its smile's.
/// </summary>
/// <param name="whole">The method.</param>
/// <param name="ofPairs">Another method for two legs, to which more legs fade.</param>
internal sealed class FadingPricer(FittedPricer whole, FadingPricer? ofPairs = null) : Pricer
{
    /// <summary>Legs fade once their risks add up to less than this share of the next riskier leg's.</summary>
    private const double FadingShare = 0.02;

    /// <summary>Two methods may differ by several per cent, so the way from one to the other is longer.</summary>
    private const double HandingOverShare = 0.2;

    /// <summary>A weight times this has no risk to speak of, but its leg still takes part in the fit.</summary>
    private const double Muting = 1e-12;

    public override bool FitsSmiles => true;

    /// <summary>Whether the lesser of two legs fades.</summary>
    public static bool Fades(double oneRisk, double otherRisk) => Math.Min(oneRisk, otherRisk) < FadingShare * Math.Max(oneRisk, otherRisk);

    public override double Value(Trade trade) => WithCorrection(trade, whole.Value(ForWhole(trade)));

    public override Valuation Price(Trade trade)
    {
        var valuation = whole.Price(ForWhole(trade));
        if (FadeOf(trade, trade.Legs - 1) is not { } fade)
        {
            return valuation;
        }

        // The warnings are those of the fit that has the greater say.
        var kept = new ActiveLegs(trade, (_, leg) => fade.Kept.Contains(leg));
        var warnings = fade.Weight > 0.5 ? kept.Expand(PricerOf(fade).Price(Alone(trade, fade))).Warnings : valuation.Warnings;
        return new(WithCorrection(trade, valuation.Price), (ValueList<Warning>)warnings);
    }

    public override Greeks Greeks(Trade trade, Sticky sticky)
    {
        var greeks = whole.Greeks(ForWhole(trade), sticky);
        if (FadeOf(trade, trade.Legs - 1) is null)
        {
            return greeks;
        }

        var table = new DifferenceGreeks(trade, Correction(trade), Correction, Correction).All(sticky);
        table.Add(greeks, 1);
        var valuation = Price(trade);
        table.Price = valuation.Price;
        return new(table, (ValueList<Warning>)valuation.Warnings);
    }

    public override double Lesser(Trade trade) => whole.Lesser(trade);

    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second) =>
        whole.CorrelationScan(trade, first, second);

    /// <summary>On more than two legs, what marks say beyond the correlation is for the two riskiest alone.</summary>
    private static Trade ForWhole(Trade trade) => trade is { Legs: > 2, Dependence: not null } ? trade with { Dependence = null } : trade;

    private static Trade Alone(Trade trade, Fade fade)
    {
        var alone = trade.Among(fade.Kept);
        if (trade.Dependence is not { } held || alone.Legs != 2)
        {
            return alone with { Dependence = alone.Legs > 2 ? trade.Dependence : null };
        }

        var correlation = Math.Clamp(alone.Correlation[0, 1] + held.CorrelationGap, -1, 1);
        return alone.WithCorrelation(Correlation.FromPair(correlation)) with { Dependence = held };
    }

    private static Trade Muted(Trade trade, Fade fade)
    {
        var weights = trade.Option.Weights.Select((weight, leg) => fade.Kept.Contains(leg) ? weight : Muting * weight);
        return trade.WithOption(trade.Option.WithWeights(weights, trade.Among(fade.Kept).Option.Strike));
    }

    /// <summary>Far from the money, a difference of prices may exceed the time value that it corrects.</summary>
    private double WithCorrection(Trade trade, double price) =>
        Correction(trade) is not 0 and var correction ? Math.Max(price + correction, trade.AsCall().Intrinsic) : price;

    private double Correction(Trade trade) => Correction(trade, mostKept: trade.Legs - 1);

    /// <summary>What is added to the whole fit's price, for fades that keep at most so many legs.</summary>
    private double Correction(Trade trade, int mostKept)
    {
        if (FadeOf(trade, mostKept) is not { } fade)
        {
            return 0;
        }

        var fewer = fade.Kept.Length - 1;
        var muted = Muted(trade, fade);
        var byWholeFit = whole.Value(ForWhole(muted)) + Correction(muted, fewer);
        return Correction(trade, fewer) + fade.Weight * (PricerOf(fade).Value(Alone(trade, fade)) - byWholeFit);
    }

    private FadingPricer PricerOf(Fade fade) => fade.Kept.Length == 2 ? ofPairs ?? this : this;

    /// <summary>The fade that keeps the most legs, or null if there is none.</summary>
    private Fade? FadeOf(Trade trade, int mostKept)
    {
        if (trade.IsLognormal || trade.Option.Expiry == 0 || (trade.Legs == 2 && !Fades(trade.Risk(0), trade.Risk(1))))
        {
            return null;
        }

        int[] ranked = [.. Enumerable.Range(0, trade.Legs).OrderByDescending(trade.Risk)];
        for (var kept = mostKept; kept > 0; kept--)
        {
            var isHandedOver = kept == 2 && ofPairs is not null;
            var limit = (isHandedOver ? HandingOverShare : FadingShare) * trade.Risk(ranked[kept - 1]);
            var rest = ranked[kept..].Sum(trade.Risk);

            // A fit leaves out riskless legs by itself.
            if (rest < limit && (rest > 0 || isHandedOver))
            {
                return new([.. ranked[..kept].Order()], Weight: 1 - Smoothly.Step(rest, 0, limit));
            }
        }

        return null;
    }

    /// <param name="Kept">The riskiest legs, in their order.</param>
    /// <param name="Weight">From 0 to 1: how far the others have faded.</param>
    private sealed record Fade(int[] Kept, double Weight);
}
