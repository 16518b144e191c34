namespace Pricing.Properties;

[Laws(200)]
public class SmileLaws
{
    internal sealed record Quote(Share Gap, Vol Vol);

    [Property]
    internal void SparseQuotesArePassedThroughWithoutOvershoot(NonEmptyArray<Quote> sample, Share between)
    {
        var (strikes, vols) = Ladder(sample.Get.Take(25));
        var smile = Smile.FromQuotes(100, 1, strikes.Reverse(), vols.Reverse());
        Assert.Equal(vols, strikes.Select(smile.VolAtStrike));
        for (var i = 1; i < strikes.Length; i++)
        {
            Assert.InRange(
                smile.VolAtStrike(double.Lerp(strikes[i - 1], strikes[i], between.Value)),
                Math.Min(vols[i - 1], vols[i]) - 1e-12,
                Math.Max(vols[i - 1], vols[i]) + 1e-12);
        }
    }

    [Law(40)]
    internal void EvenWildQuotesSmoothToVols(NonEmptyArray<Quote> sample, Years expiry)
    {
        var (strikes, vols) = Ladder(sample.Get);
        var smile = Smile.FromQuotes(100, expiry.Value, strikes, vols, SmileFit.Smooth);
        Assert.All(strikes.Select(strike => smile.VolAtStrike(strike + 0.005)), vol => Assert.InRange(vol, 0, 3 * vols.Max()));
        Assert.True(double.IsFinite(smile.AtmSkew));
    }

    [Property]
    internal void InvertingASmileInvertsItsStrikes(Asset asset, Level strike)
    {
        var smile = asset.Smile(0.5);
        Near(smile.VolAtStrike(strike.Value), smile.Inverted().VolAtStrike(1 / strike.Value), 1e-12);
        Near(-smile.AtmSkew, smile.Inverted().AtmSkew, 1e-12);
    }

    [Property]
    internal void TotalVarianceIsLinearInTime(Asset early, Asset late, Share share, Lean moneyness)
    {
        var (first, last, expiry, k) = (early.Smile(0.5), late.Smile(2), 0.5 + 1.5 * share.Value, moneyness.Value);
        var between = Surface.FromSmiles([last, first]).At(expiry);
        Near(
            double.Lerp(0.5 * Math.Pow(first.Vol(k), 2), 2 * Math.Pow(last.Vol(k), 2), share.Value),
            expiry * Math.Pow(between.Vol(k), 2),
            1e-12);
        Near(double.Lerp(Math.Log(first.Forward), Math.Log(last.Forward), share.Value), Math.Log(between.Forward), 1e-12);
    }

    private static (double[] Strikes, double[] Vols) Ladder(IEnumerable<Quote> quotes)
    {
        var strike = 70.0;
        return ([.. quotes.Select(quote => strike += 0.01 + 8 * quote.Gap.Value)], [.. quotes.Select(quote => quote.Vol.Value)]);
    }
}
