namespace Pricing.Properties;

/// <summary>What every method obeys. The fitted ones repeat their fit on restated inputs, which costs them digits.</summary>
[Laws(150)]
public class MethodLaws
{
    /// <summary>On three legs the copula's lattice follows their order, and errs by a few millionths of the forward.</summary>
    private const double CopulaLattice = 5e-4;

    [Law(30)]
    internal void TheOrderOfThreeLegsDoesNotMatter(MethodName name, Pair pair, Asset third)
    {
        Smile x = pair.X.Smile(pair.Expiry), y = pair.Y.Smile(pair.Expiry), z = third.Smile(pair.Expiry);
        var (rho, strike) = (0.3 + 0.5 * pair.Rho.Value, 25 * pair.Strike.Value);
        var trade = new Trade(
            SpreadOption.FromWeights(pair.Expiry, strike, [1, -0.6, -0.3], pair.Type),
            [x, y, z],
            Correlation.FromUpperTriangle(rho, 0.4, 0.2));
        var turned = new Trade(
            SpreadOption.FromWeights(pair.Expiry, strike, [-0.3, 1, -0.6], pair.Type),
            [z, x, y],
            Correlation.FromUpperTriangle(0.4, 0.2, rho));
        name = name == MethodName.Joint ? MethodName.SharedVol : name;
        Near(Price(name, trade), Price(name, turned), name == MethodName.Copula ? CopulaLattice : 1e-6);
    }

    [Property]
    internal void ALegOfZeroWeightChangesNothing(MethodName name, Pair pair, Asset idle)
    {
        var trade = pair.Trade;
        var option = SpreadOption.FromWeights(pair.Expiry, trade.Option.Strike, [1, 0, -1], pair.Type);
        var padded = new Trade(
            option, [trade.Smiles[0], idle.Smile(pair.Expiry), trade.Smiles[1]], Correlation.FromUpperTriangle(0, pair.Rho.Value, 0));
        Assert.Equal(Price(name, trade), Price(name, padded));
    }

    [Property]
    internal void BesideARisklessLegTheSmilePricesTheOption(Pair pair, bool copula)
    {
        var (x, strike) = (pair.X.Smile(pair.Expiry), 25 * pair.Strike.Value);
        var expected = Black.Price(pair.Type, x.Forward, 90 + strike, x.VolAtStrike(90 + strike), pair.Expiry);
        var (method, option) = (copula ? Method.Copula : Method.SharedVol, SpreadOption.Spread(pair.Expiry, strike, pair.Type));
        Near(expected, method.Price(option, x, Smile.Flat(90, pair.Expiry, 0), pair.Rho.Value).Price, 1e-12);
        Near(expected, Method.SharedVol.Price(option, x, Smile.Flat(90, pair.Expiry, 1e-7), pair.Rho.Value).Price, 1e-4);
    }

    [Property]
    internal void DeltasTimesForwardsSumToAnExchangePrice(MethodName name, Pair pair)
    {
        var trade = (pair with { Strike = new(0), Rho = new(0.95 * pair.Rho.Value) }).Trade;
        var greeks = name.For(trade).Greeks(trade);
        Near(
            greeks.Price,
            greeks.Delta(0) * trade.Smiles[0].Forward + greeks.Delta(1) * trade.Smiles[1].Forward,
            name is MethodName.Copula or MethodName.Joint ? 1e-3 : 1e-6);
    }

    /// <summary>
    /// These price under one distribution for all strikes. A convention that reads other vols at each strike promises neither.
    /// </summary>
    [Property]
    internal void ACallFallsAndIsConvexInTheStrike(Pair pair, Share gap)
    {
        foreach (var name in new[] { MethodName.AtTheMoney, MethodName.SharedVol, MethodName.Copula, MethodName.Joint })
        {
            var trade = (pair with { Type = OptionType.Call }).Trade;
            var trades = Enumerable.Range(-1, 3).Select(
                i => new Trade(trade.Option.WithStrike(trade.Option.Strike + i * (0.5 + 5 * gap.Value)), trade.Smiles, trade.Correlation));
            double[] prices = [.. name.ToMethod().PriceAll(trades).Select(result => result.Value.Price)];
            AtMost(prices[2], prices[1], 1e-7);
            AtMost(2 * prices[1], prices[0] + prices[2], name == MethodName.Copula ? 1e-5 : 1e-7);
        }
    }

    private static double Price(MethodName name, Trade trade) => name.For(trade).Price(trade).Price;
}
