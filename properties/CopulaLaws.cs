using Pricing.Methods.Copula;

namespace Pricing.Properties;

/// <summary>What the copula obeys beyond the laws of every method.</summary>
public class CopulaLaws
{
    /// <summary>A flat function is not known to be flat, so it takes the copula's whole route.</summary>
    [Property]
    internal void LognormalMarginalsGiveTheExactPrice(Pair pair)
    {
        var (trade, volX, volY) = (pair.Trade, pair.X.AtmVol, pair.Y.AtmVol);
        var (x, y) = (trade.Smiles[0].Forward, trade.Smiles[1].Forward);
        Near(
            LognormalSpread.Price(pair.Type, x, y, trade.Option.Strike, volX, volY, pair.Rho.Value, pair.Expiry),
            Method.Copula.Price(
                trade.Option,
                Smile.FromFunction(x, pair.Expiry, _ => volX),
                Smile.FromFunction(y, pair.Expiry, _ => volY),
                pair.Rho.Value).Price,
            2e-3);
    }

    [Property]
    internal void BesideANearlyRisklessLegItRepricesTheSmile(Pair pair)
    {
        var x = pair.X.Smile(pair.Expiry);
        var strike = x.Forward * Math.Exp(2.5 * pair.Strike.Value * x.AtmVol * Math.Sqrt(pair.Expiry));
        Near(
            Black.Price(pair.Type, x.Forward, strike, x.VolAtStrike(strike), pair.Expiry),
            Method.Copula.Price(
                SpreadOption.Spread(pair.Expiry, strike - 90, pair.Type), x, Smile.Flat(90, pair.Expiry, 1e-7), pair.Rho.Value).Price,
            2e-3);
    }

    [Property]
    internal void TwinsThatMoveAsOneAreOneAsset(Pair pair)
    {
        var x = pair.X.Smile(pair.Expiry);
        var strike = x.Forward * Math.Exp(pair.Strike.Value * x.AtmVol * Math.Sqrt(pair.Expiry));
        var option = SpreadOption.FromWeights(pair.Expiry, strike, [3, -2], pair.Type);
        Near(
            Black.Price(pair.Type, x.Forward, strike, x.VolAtStrike(strike), pair.Expiry),
            Method.Copula.Price(option, x, x, 1).Price,
            2e-3);
    }

    [Property]
    internal void APriceFallsAsTheLegsMoveTogether(Pair pair, Rho other)
    {
        double Price(double correlation) => Method.Copula.Price((pair with { Rho = new(correlation) }).Trade).Price;
        AtMost(Price(Math.Max(pair.Rho.Value, other.Value)), Price(Math.Min(pair.Rho.Value, other.Value)), 1e-4);
    }

    /// <summary>A vol that rises for ever puts much of the forward in very rare outcomes.</summary>
    [Law(40)]
    internal void AHeavyTailIsPricedOnAnyLattice(Share vol, Share skew, Share time, Lean correlation)
    {
        var expiry = 0.5 + 10 * time.Value;
        var heavy = new Marginal(
            Smile.FromFunction(100, expiry, k => Math.Max(0.05, 0.1 + vol.Value + 0.15 * skew.Value * k)).Curve, expiry);
        Marginal[] legs = [heavy, new(Smile.Flat(100, expiry, 0.2).Curve, expiry), heavy];
        var correlations = Correlation.FromUpperTriangle(0.3, 0.6 * correlation.Value, 0.2);
        Near(
            GaussianCopula.Call([100, 30, -100], 10, legs, correlations, fineness: 0.6),
            GaussianCopula.Call([100, 30, -100], 10, legs, correlations),
            0.05);
    }

    [Property]
    internal void AnyQuotesGiveAPriceWithinItsBounds(NonEmptyArray<Vol> quotes, Lean centre, Share width, Pair pair)
    {
        var vols = quotes.Get.Take(25).Select(vol => Math.Min(vol.Value, 2)).ToArray();
        var strikes = vols.Select((_, i) => 100 * Math.Exp(centre.Value + (1e-3 + width.Value) * (2.0 * i / vols.Length - 1)));
        var y = pair.Y.Smile(pair.Expiry);
        var call = Method.Copula.Price(
            SpreadOption.Exchange(pair.Expiry), Smile.FromQuotes(100, pair.Expiry, strikes, vols), y, pair.Rho.Value).Price;
        AtMost(Math.Max(100 - y.Forward, 0), call, 1e-12);
        AtMost(call, 100);
    }
}
