using Pricing.Formulas;
using Pricing.Methods;
using Pricing.Methods.Joint;
using Pricing.Portfolios;

namespace Pricing.Properties;

/// <summary>What the default method obeys, and every other where it is named. Prices are compared in the spread's own deviation.</summary>
[Laws(40)]
public class DefaultLaws
{
    [Property]
    internal void ALongOptionLosesValueWithTime(MarkedPair pair, Lean score, Share ratio, bool isMarked)
    {
        var fit = isMarked ? pair.Fit : JointFit.FromPair(pair.SmileX, pair.SmileY, pair.Rho);
        var option = SpreadOption.FromWeights(pair.Expiry, pair.Call(2 * score.Value).Strike, [1, -0.9 - 0.2 * ratio.Value]);
        AtMost(fit.Greeks(option).Theta, 0);
    }

    [Property]
    internal void AMarkedThetaIsNearBacheliers(MarkedPair pair, Lean score)
    {
        var call = pair.Call(score.Value);
        var greeks = pair.Fit.Greeks(call);
        var forward = pair.SmileX.Forward - pair.SmileY.Forward;
        var vol = Bachelier.ImpliedVol(OptionType.Call, forward, call.Strike, greeks.Price, pair.Expiry);
        Near(1, greeks.Theta / Bachelier.Greeks(OptionType.Call, forward, call.Strike, vol, pair.Expiry).Theta, 0.35);
    }

    [Law(20)]
    internal void TheFitsOwnDerivativesAreThoseOfItsPrices(MarkedPair pair, Lean score, OptionType type, bool isMarked, bool isBasket)
    {
        var strike = pair.Call(2 * score.Value).Strike + (isBasket ? 2 * pair.SmileY.Forward : 0);
        var option = SpreadOption.FromWeights(pair.Expiry, strike, [1, isBasket ? 1 : -1], type);
        var market = new Trade(option, pair.SmileX, pair.SmileY, pair.Rho);
        var trade = isMarked ? MarkedTrade(pair, option) : market;
        var pricer = new JointPricer();
        var greeks = pricer.Greeks(trade, Sticky.Moneyness).Values.ToArray();
        var bumped = new DifferenceGreeks(trade, pricer.Value(trade), pricer.Value, pricer.Value).All(Sticky.Moneyness).Values;

        // Gammas come from the diffusion equation, which each scenario's approximate price obeys only nearly.
        var gammas = GreeksTable.GammaIndex(2, 0, 0)..GreeksTable.CorrelationIndex(2, 0, 0);
        Assert.All(bumped[gammas].Zip(greeks[gammas]), each => Near(each.First, each.Second, 5e-3 / pair.Deviation));
        Array.Copy(bumped[gammas], 0, greeks, gammas.Start.Value, bumped[gammas].Length);
        Assert.All(bumped.Zip(greeks), each => Near(each.First, each.Second, 1e-3 * (Math.Abs(each.First) + 0.1 * pair.Deviation)));
    }

    [Law(20)]
    internal void ANegligibleSecondLegChangesNoPrice(WholeSmile name, MarkedPair pair, Lean score)
    {
        var strike = pair.SmileX.Forward * Math.Exp(2.5 * score.Value * pair.X.AtmVol * Math.Sqrt(pair.Expiry));
        double PriceAt(double weight) => new Portfolio([Spread(pair, strike, [1, weight])]).Value(MarketOf(pair), name.ToMethod());

        // The copula's quadrature is good to fewer digits.
        Near(PriceAt(0), PriceAt(-1e-9), (name == WholeSmile.Copula ? 1e-3 : 1e-6) * pair.Deviation);
    }

    [Law(20)]
    internal void ANegligibleThirdLegChangesNoPrice(MarkedPair pair, Asset third, Lean score, bool isMarked, bool isNamed)
    {
        var market = MarketOf(pair, third, isMarked);
        double PriceAt(double weight) => new Portfolio([Spread(pair, pair.Call(2 * score.Value).Strike, [1, -1, weight])])
            .Value(market, isNamed ? Method.SharedVol : null);

        Near(PriceAt(0), PriceAt(-1e-9), 1e-6 * pair.Deviation);
    }

    [Law(3)]
    internal void APriceDoesNotJumpAsAThirdLegGrows(MarkedPair pair, Asset third, Lean score, bool isMarked)
    {
        var market = MarketOf(pair, third, isMarked);
        var largest = 0.3 * Math.Min(pair.X.AtmVol, pair.Y.AtmVol) / third.AtmVol;
        var strike = pair.Call(score.Value).Strike;
        Must.NotJump(u => new Portfolio([Spread(pair, strike, [1, -1, largest * (u + 0.5)])]).Value(market), 1e-4 * pair.Deviation);
    }

    [Law(10)]
    internal void RiskByMarkIsThatOfFittingAgain(MarkedPair pair, Lean score, bool hasThirdLeg, Asset third)
    {
        var market = MarketOf(pair, third, isMarked: true);
        var portfolio = new Portfolio([Spread(pair, pair.Call(1.5 * score.Value).Strike, [1, -1, hasThirdLeg ? 0.02 : 0])]);
        var risks = portfolio.Price(market).RiskByMark();
        var step = 1e-5 * pair.Deviation;
        foreach (var (index, risk) in risks.Index())
        {
            Near((ValueAfter(index, step) - ValueAfter(index, -step)) / (2 * step), risk.Value, 2e-3);
        }

        double ValueAfter(int index, double move) => portfolio.Value(MarketOf(pair, third).WithMarks(
            market.Marks.Select((mark, i) => new Mark(mark.Contract, mark.Price + (i == index ? move : 0)))));
    }

    private static Position Spread(MarkedPair pair, double strike, double[] weights) =>
        new(new(weights.Select((weight, leg) => new Leg(weight, $"{"xyz"[leg]}")), strike, pair.Expiry));

    private static Market MarketOf(MarkedPair pair, Asset? third = null, bool isMarked = false)
    {
        var market = new Market().WithSmile("x", pair.SmileX).WithSmile("y", pair.SmileY).WithCorrelation("x", "y", pair.Rho);
        if (third is not null)
        {
            market = market.WithSmile("z", third.Smile(pair.Expiry)).WithCorrelation("x", "z", 0.2).WithCorrelation("y", "z", 0.2);
        }

        var marks = pair.Marks.Select(mark => new Mark(Spread(pair, mark.Contract.Strike, [1, -1]).Contract, mark.Price));
        return isMarked ? market.WithMarks(marks) : market;
    }

    private static Trade MarkedTrade(MarkedPair pair, SpreadOption option)
    {
        var position = Spread(pair, option.Strike, [.. option.Weights]);
        var claim = new ClaimPricer(method: null).Resolve(position, MarketOf(pair, isMarked: true).State).Claims[0];
        return claim.Form.PlainTrade.WithOption(option);
    }
}
