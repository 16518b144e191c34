using Pricing.Smiles;

namespace Pricing.Properties;

/// <summary>A smile beyond its quotes, and between its expiries.</summary>
[Laws(200)]
public class WingLaws
{
    /// <summary>Three quotes with any slopes, however wild, and perhaps all on one side of the money.</summary>
    internal sealed record Quotes(Share Low, Share Middle, Share High, Lean Centre, Share Width, Share Time, bool IsFunction)
    {
        public Smile Smile
        {
            get
            {
                var expiry = 0.003 + 5 * Time.Value * Time.Value;
                double[] points = [.. new[] { -1, 0, 1 }.Select(step => Centre.Value / 2 + step * (0.01 + Width.Value * Width.Value))];
                double[] vols = [.. new[] { Low, Middle, High }.Select(share => 0.05 + 1.5 * share.Value * share.Value)];
                var quoted = Smile.FromQuotes(1, expiry, points.Select(Math.Exp), vols);
                return IsFunction ? Smile.FromFunction(1, expiry, quoted.Vol, quoted.MinLogMoneyness, quoted.MaxLogMoneyness) : quoted;
            }
        }
    }

    [Law(1000)]
    internal void TheWingsHaveAPositiveDensity(Quotes quotes, bool isUpper, Share far)
    {
        var smile = quotes.Smile;
        var distance = 1e-3 * Math.Pow(1e4, far.Value);
        var point = isUpper ? smile.MaxLogMoneyness + distance : smile.MinLogMoneyness - distance;
        var shape = Jet.ByDifferences(step => smile.Vol(point + step), distance / 1000);
        Assert.True(Smoothing.DensityFactor(point, shape, smile.Expiry) > 0);
        Near(shape.Slope, smile.Curve.Shape(point).Slope, 1e-5 * (1 + Math.Abs(shape.Slope)));
        Near(shape.Curvature, smile.Curve.Shape(point).Curvature, 1e-2 * (1 + Math.Abs(shape.Curvature)));
    }

    [Property]
    internal void AWingJoinsItsQuotesWithoutAKink(Quotes quotes, bool isUpper)
    {
        const double Step = 1e-9;
        var smile = (quotes with { IsFunction = false }).Smile;
        var end = isUpper ? smile.MaxLogMoneyness : smile.MinLogMoneyness;
        var before = (smile.Vol(end) - smile.Vol(end - Step)) / Step;
        Near(before, (smile.Vol(end + Step) - smile.Vol(end)) / Step, 1e-3 * (1 + Math.Abs(before)));
    }

    [Property]
    internal void ManyVolsAreEachOnesToTheBit(Quotes quotes, Lean[] far)
    {
        var smile = quotes.Smile;
        double[] points = [.. far.Select(lean => 3 * lean.Value), -1e300, 1e300];
        Assert.Equal(points.Select(smile.Vol), smile.VolAll(points));
        Assert.All(smile.VolAll(points), vol => Assert.InRange(vol, 0.02, double.MaxValue));
    }

    /// <summary>The neighbours quote few strikes, one, or all of them.</summary>
    [Law(150)]
    internal void APriceIsContinuousAtAQuotedExpiry(Pair pair, MethodName name, byte neighbours, bool isLater)
    {
        var (x, y) = (SurfaceOf(pair.X), SurfaceOf(pair.Y));
        var quoted = At(pair.Expiry);
        var method = name.For(quoted);
        var beside = At(pair.Expiry + (isLater ? 2 : -2) * Surface.SameExpiry);
        Near(method.Price(quoted).Price, method.Price(beside).Price, 1e-3 * quoted.SpreadDeviation());

        Trade At(double expiry) =>
            new(SpreadOption.Spread(expiry, 10 * pair.Strike.Value, pair.Type), x.At(expiry), y.At(expiry), 0.9 * pair.Rho.Value);

        Surface SurfaceOf(Asset asset) =>
            Surface.FromSmiles([Cut(asset.Smile(pair.Expiry / 2)), asset.Smile(pair.Expiry), Cut(asset.Smile(2 * pair.Expiry))]);

        Smile Cut(Smile whole) => (neighbours % 3) switch
        {
            0 => Smile.FromQuotes(whole.Forward, whole.Expiry, whole.QuotedStrikes.Take(5..8), whole.QuotedVols.Take(5..8)),
            1 => Smile.FromQuotes(whole.Forward, whole.Expiry, [whole.Forward], [whole.AtmVol]),
            _ => Smile.Flat(whole.Forward, whole.Expiry, whole.AtmVol),
        };
    }
}
