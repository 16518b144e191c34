namespace Pricing.Properties;

public class SviLaws
{
    /// <summary>Skewed, bent and noisy quotes, from one to forty, most of which hold an arbitrage.</summary>
    private static Arbitrary<SmileQuotes> RoughQuotes => Arb.From(
        from count in Gen.Elements(1, 2, 3, 5, 9, 40)
        from expiry in Gen.Elements(1.0 / 365, 0.1, 1, 10)
        from level in Gen.Elements(0.03, 0.2, 0.9)
        from skew in Gen.Choose(-40, 40)
        from bend in Gen.Choose(-10, 20)
        from noise in Gen.Choose(-10, 10).ArrayOf(count)
        select new SmileQuotes(100, expiry, noise.Select((error, i) =>
        {
            double deviations = 5 * ((i + 0.5) / count - 0.5);
            return new VolQuote(
                100 * Math.Exp(deviations * level * Math.Sqrt(expiry)),
                level * Math.Exp((error + deviations * (skew + bend * deviations)) / 100));
        })));

    [Law(25)]
    internal Property FitHasNoArbitrageAndSoundWingsWhateverTheQuotes() => Prop.ForAll(RoughQuotes, quotes =>
    {
        var svi = Svi.Fit(quotes);
        double deviation = svi.Vol(0) * Math.Sqrt(quotes.Expiry);
        var grid = Enumerable.Range(-200, 401).Select(i => deviation * i / 25).Select(k => new VolQuote(100 * Math.Exp(k), svi.Vol(k)));

        Assert.Empty(Arbitrage.Find([new SmileQuotes(100, quotes.Expiry, grid)]));
        Assert.InRange(svi.B * (1 + Math.Abs(svi.Rho)), 0, 2);
    });
}
