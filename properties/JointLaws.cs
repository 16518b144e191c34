namespace Pricing.Properties;

/// <summary>Two smiles, and three marks whose prices come from a copula whose correlation leans with the strike.</summary>
internal sealed record MarkedPair(Asset X, Asset Y, Share Closeness, Share Time, Lean Lean)
{
    public double Expiry => 0.05 + Time.Value;

    public Smile SmileX => X.Smile(Expiry);

    public Smile SmileY => Y.Smile(Expiry);

    public double Rho => -0.3 + 1.2 * Closeness.Value;

    /// <summary>Of X − Y, were the legs normal.</summary>
    public double Deviation
    {
        get
        {
            var (x, y) = (SmileX.Forward * X.AtmVol, SmileY.Forward * Y.AtmVol);
            return Math.Sqrt((x * x + y * y - 2 * Rho * x * y) * Expiry);
        }
    }

    public Mark[] Marks => [MarkAt(-0.7), MarkAt(0), MarkAt(0.7)];

    public JointFit Fit => JointFit.FromMarks(SmileX, SmileY, Marks);

    public SpreadOption Call(double score) => SpreadOption.Spread(Expiry, SmileX.Forward - SmileY.Forward + score * Deviation);

    private Mark MarkAt(double score) =>
        Mark.FromOption(Call(score), Method.Copula.Price(Call(score), SmileX, SmileY, Rho + 0.03 * Lean.Value * score * (1 - Rho)).Price);
}

/// <summary>What the joint law obeys once it has marks. Prices are compared in the spread's own standard deviation.</summary>
[Laws(40)]
public class JointLaws
{
    [Property]
    internal void MarksAndSmilesAreRepriced(MarkedPair pair)
    {
        var fit = pair.Fit;
        Assert.Empty(fit.Warnings);
        Assert.All(fit.Marks, met => Near(met.Mark.Price, met.Price.Value, 1e-3 * pair.Deviation));
        Assert.All(fit.Residuals, residual => Near(0, residual.VolError, 0.02 * fit.Smiles[residual.Leg].VolAtStrike(residual.Strike)));
        Near(pair.SmileX.Forward, fit.Expectation((x, _) => x), 1e-6);
        Near(pair.SmileY.Forward, fit.Expectation((_, y) => y), 1e-6);
    }

    [Property]
    internal void CallsFallAreConvexAndLieWithinTheBounds(MarkedPair pair, Lean score, Share gap)
    {
        var fit = pair.Fit;
        SpreadOption[] calls = [.. Enumerable.Range(-1, 3).Select(i => pair.Call(2 * score.Value + i * (0.02 + 0.5 * gap.Value)))];
        var prices = Array.ConvertAll(calls, call => fit.Price(call).Price);
        AtMost(prices[2], prices[1]);
        AtMost(2 * prices[1], prices[0] + prices[2], 1e-9);

        // The law meets the smiles only at some points, and has tails of its own.
        var bounds = PriceBounds.Of(new(calls[1], pair.SmileX, pair.SmileY, 0));
        AtMost(bounds.Lower, prices[1], 5e-3 * pair.Deviation);
        AtMost(prices[1], bounds.Upper, 5e-3 * pair.Deviation);
    }

    [Property]
    internal void TheOrderOfTheLegsAndOfTheMarksDoesNotMatter(MarkedPair pair, Lean score)
    {
        var turned = pair.Marks.Reverse().Select(mark => Mark.FromOption(Swapped(mark.Contract.Strike), mark.Price));
        var call = pair.Call(2 * score.Value);
        var price = JointFit.FromMarks(pair.SmileY, pair.SmileX, turned).Price(Swapped(call.Strike)).Price;
        Near(pair.Fit.Price(call).Price, price, 1e-5);

        SpreadOption Swapped(double strike) => SpreadOption.FromWeights(pair.Expiry, strike, [-1, 1]);
    }

    [Property]
    internal void AMarkAtTheLawsOwnPriceChangesAlmostNothing(MarkedPair pair, Lean markScore, Lean score)
    {
        var fit = pair.Fit;
        var marked = pair.Call(1.5 * markScore.Value);
        var refit = JointFit.FromMarks(pair.SmileX, pair.SmileY, [.. pair.Marks, Mark.FromOption(marked, fit.Price(marked).Price)]);
        var call = pair.Call(1.5 * score.Value);
        Near(fit.Price(call).Price, refit.Price(call).Price, 2e-3 * pair.Deviation);
    }

    [Property]
    internal void APutOrAStraddleMarksAsItsCallDoes(MarkedPair pair, Lean score)
    {
        var (low, middle, high) = (pair.Marks[0], pair.Marks[1], pair.Marks[2]);
        var put = SpreadOption.Spread(pair.Expiry, low.Contract.Strike, OptionType.Put);
        Mark[] marks =
        [
            Mark.FromOption(put, low.Price - 0.7 * pair.Deviation),
            middle,
            new(high.Contract.AsStraddle(), 2 * high.Price + 0.7 * pair.Deviation),
        ];
        var call = pair.Call(2 * score.Value);
        Near(pair.Fit.Price(call).Price, JointFit.FromMarks(pair.SmileX, pair.SmileY, marks).Price(call).Price, 1e-5);
    }

    [Law(20)]
    internal void APriceIsTheExpectationOfItsPayoff(MarkedPair pair, Lean score)
    {
        var (fit, call) = (pair.Fit, pair.Call(2 * score.Value));
        Near(fit.Price(call).Price, fit.Expectation((x, y) => Math.Max(x - y - call.Strike, 0)), 1e-3 * pair.Deviation);
    }

    [Property]
    internal Property AnyMarksGiveALawOrARefusal(MarkedPair pair, Share low, Share middle, Share high)
    {
        Mark[] marks = [.. pair.Marks.Zip([low, middle, high], (mark, share) => new Mark(mark.Contract, 3 * share.Value * mark.Price))];
        JointFit fit;
        try
        {
            fit = JointFit.FromMarks(pair.SmileX, pair.SmileY, marks);
        }
        catch (ArgumentException refusal)
        {
            Assert.Contains("has none that can be used", refusal.Message);
            return true.When(false);
        }

        Assert.All(
            fit.Marks.Where(met => met.Warning is null), met => Near(met.Mark.Price, met.Price.Value, 5e-3 * pair.Deviation));
        Near(1, fit.Expectation((_, _) => 1), 1e-8);
        Near(pair.SmileX.Forward, fit.Expectation((x, _) => x), 1e-4);
        return true.When(fit.Marks.Any(met => met.Warning is null));
    }

    [Property]
    internal Property EveryMethodReturnsTheMarks(MethodName name, MarkedPair pair)
    {
        Leg[] legs = [new(1, "x"), new(-1, "y")];
        var marks = pair.Marks.Select(mark => new Mark(new(legs, mark.Contract.Strike, pair.Expiry), mark.Price));
        var market = new Market().WithSmile("x", pair.SmileX).WithSmile("y", pair.SmileY).WithMarks(marks);
        var met = Assert.Single(market.FitMarks(name.ToMethod())).Marks.Where(fit => fit.Warning is null).ToList();
        Assert.True(met.Count == 3 || name.ToMethod() is Convention);
        Assert.All(met, fit => Near(fit.Mark.Price, fit.Price.Value, (name == MethodName.Joint ? 1e-3 : 1e-7) * pair.Deviation));

        // A convention may be unable to reach a mark. Only the cases in which all are met count.
        return true.When(met.Count == 3);
    }
}
