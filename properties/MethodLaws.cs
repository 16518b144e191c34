using static Pricing.Properties.Laws;

namespace Pricing.Properties;

/// <summary>What every method obeys. The fitted ones repeat their fit on restated inputs, which costs them digits.</summary>
[Laws(150)]
public class MethodLaws
{
    /// <summary>On three legs the copula's lattice follows their order, and errs by a few millionths of the forward.</summary>
    private const double CopulaLattice = 5e-4;

    [Property]
    public void ACallLessAPutIsTheForwardSpread(MethodName name, Pair pair)
    {
        var (call, put) = ((pair with { Type = OptionType.Call }).Trade, (pair with { Type = OptionType.Put }).Trade);
        Near(Moneyness(call), Price(name, call) - Price(name, put), 1e-7);
    }

    [Property]
    public void APriceLiesWithinItsNoArbitrageBounds(MethodName name, Pair pair)
    {
        var call = (pair with { Type = OptionType.Call }).Trade;
        AtMost(Math.Max(Moneyness(call), 0), Price(name, call), 1e-9);
        AtMost(Price(name, call), call.Smiles[0].Forward + Math.Max(-call.Option.Strike, 0));
    }

    [Property]
    public void ScalingWeightsAndStrikeScalesThePrice(MethodName name, Pair pair, Level factor)
    {
        var (trade, k) = (pair.Trade, factor.Value);
        var scaled = new Trade(
            SpreadOption.FromWeights(pair.Expiry, k * trade.Option.Strike, [k, -k], pair.Type), trade.Smiles, trade.Correlation);
        Near(Price(name, trade), Price(name, scaled) / k, 1e-7);
    }

    [Property]
    public void TheOrderOfTheLegsDoesNotMatter(MethodName name, Pair pair)
    {
        var trade = pair.Trade;
        var swapped = new Trade(
            SpreadOption.FromWeights(pair.Expiry, trade.Option.Strike, [-1, 1], pair.Type), trade.Smiles.Reverse(), trade.Correlation);
        Near(Price(name, trade), Price(name, swapped), 1e-6);
    }

    [Law(30)]
    public void TheOrderOfThreeLegsDoesNotMatter(MethodName name, Pair pair, Asset third)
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
    public void AVanishingStrikeGivesTheExchangePrice(MethodName name, Pair pair) =>
        Near(
            Price(name, (pair with { Strike = new(0) }).Trade),
            Price(name, (pair with { Strike = new(1e-9 * pair.Strike.Value) }).Trade),
            1e-6);

    [Property]
    public void ALegOfZeroWeightChangesNothing(MethodName name, Pair pair, Asset idle)
    {
        var trade = pair.Trade;
        var option = SpreadOption.FromWeights(pair.Expiry, trade.Option.Strike, [1, 0, -1], pair.Type);
        var padded = new Trade(
            option, [trade.Smiles[0], idle.Smile(pair.Expiry), trade.Smiles[1]], Correlation.FromUpperTriangle(0, pair.Rho.Value, 0));
        Assert.Equal(Price(name, trade), Price(name, padded));
    }

    [Property]
    public void FlatSmilesGiveTheExactPrice(MethodName name, Pair pair)
    {
        var trade = (pair with { X = pair.X with { Skew = new(0) }, Y = pair.Y with { Skew = new(0) } }).Trade;
        var exact = LognormalSpread.Price(
            pair.Type,
            trade.Smiles[0].Forward,
            trade.Smiles[1].Forward,
            trade.Option.Strike,
            pair.X.AtmVol,
            pair.Y.AtmVol,
            pair.Rho.Value,
            pair.Expiry);
        Near(exact, Price(name, trade), 1e-10);
    }

    [Property]
    public void BesideARisklessLegTheSmilePricesTheOption(Pair pair, bool copula)
    {
        var (x, strike) = (pair.X.Smile(pair.Expiry), 25 * pair.Strike.Value);
        var expected = Black.Price(pair.Type, x.Forward, 90 + strike, x.VolAtStrike(90 + strike), pair.Expiry);
        var (method, option) = (copula ? Method.Copula : Method.SharedVol, SpreadOption.Spread(pair.Expiry, strike, pair.Type));
        Near(expected, method.Price(option, x, Smile.Flat(90, pair.Expiry, 0), pair.Rho.Value).Price, 1e-12);
        Near(expected, Method.SharedVol.Price(option, x, Smile.Flat(90, pair.Expiry, 1e-7), pair.Rho.Value).Price, 1e-4);
    }

    [Property]
    public void DeltasTimesForwardsSumToAnExchangePrice(MethodName name, Pair pair)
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
    public void ACallFallsAndIsConvexInTheStrike(Pair pair, Share gap)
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

    [Law(80)]
    public void ThePriceAtTheImpliedCorrelationIsThePriceGiven(MethodName name, Pair pair)
    {
        var (method, trade) = (name.For(pair.Trade), pair.Trade);
        var price = method.Price(trade).Price;
        var implied = method.ImplyCorrelation(trade, price, 0, 1);
        AtMost(implied.MinPrice, price, 1e-7);
        AtMost(price, implied.MaxPrice, 1e-7);
        Assert.True(
            implied.Correlation is not null || implied.MaxPrice - implied.MinPrice < 1e-10,
            "the price moves with the correlation, but none was found");
        Assert.All(implied.Roots, root => Near(price, method.Price(trade.WithCorrelation(Correlation.FromPair(root))).Price, 1e-6));
    }

    private static double Price(MethodName name, Trade trade) => name.For(trade).Price(trade).Price;

    private static double Moneyness(Trade trade) => trade.Smiles[0].Forward - trade.Smiles[1].Forward - trade.Option.Strike;
}
