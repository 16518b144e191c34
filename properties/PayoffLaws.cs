namespace Pricing.Properties;

/// <summary>Digitals, and options on the best or worst of two legs, against the spreads and vanillas that they are made of.</summary>
[Laws(60)]
public class PayoffLaws
{
    [Property]
    internal void ABestOfAndAWorstOfMakeTwoVanillas(WholeSmile name, Pair pair)
    {
        var trade = OnLevel(pair);
        var vanillas = trade.Smiles.Select(
            smile => Method.Lookup.Price(new(SpreadOption.Vanilla(pair.Expiry, trade.Option.Strike, pair.Type), smile)).Price).ToList();
        var best = name.ToMethod().Price(trade.WithPayoff(Payoff.BestOf)).Price;
        var worst = name.ToMethod().Price(trade.WithPayoff(Payoff.WorstOf)).Price;
        Near(vanillas.Sum(), best + worst, 1e-10);
        AtMost(vanillas.Max(), Math.Max(best, worst), 1e-10);
        AtMost(pair.Type == OptionType.Call ? worst : best, vanillas.Min(), 1e-10);
    }

    [Property]
    internal void TheWorstOfTwoAssetsIsOneLessTheOptionToExchangeIt(WholeSmile name, Pair pair, bool isFlat)
    {
        var exchange = Flattened((pair with { Strike = new(0), Type = OptionType.Call }).Trade, isFlat);
        var expected = exchange.Smiles[0].Forward - name.ToMethod().Price(exchange).Price;
        Near(expected, name.ToMethod().Price(exchange.WithPayoff(Payoff.WorstOf)).Price, isFlat ? 1e-10 : 2e-3);
    }

    /// <summary>The methods compute it in quite different ways from Stulz's formula, to which nearly flat smiles must lead them.</summary>
    [Property]
    internal void OnNearlyFlatSmilesABestOrWorstHasItsFlatPrice(WholeSmile name, Pair pair, bool isBest)
    {
        var flat = Flattened(OnLevel(pair with { Rho = new(0.9 * pair.Rho.Value) }), true)
            .WithPayoff(isBest ? Payoff.BestOf : Payoff.WorstOf);
        var tilted = flat.WithSmile(0, flat.Smiles[0].Tilted(1e-6));

        // The joint law's scenarios are only nearly lognormal.
        Near(Method.Bounded.Price(flat).Price, name.ToMethod().Price(tilted).Price, name == WholeSmile.Joint ? 1e-2 : 2e-3);
    }

    [Law(150)]
    internal Property ADigitalIsMinusTheSlopeInTheStrike(MethodName name, Pair pair, bool isFlat)
    {
        const double Step = 2e-3;
        var trade = Flattened((pair with { Rho = new(0.95 * pair.Rho.Value) }).Trade, isFlat);
        var method = name.For(trade);
        var digital = method.Price(trade.WithPayoff(Payoff.Digital));
        var slope = (At(Step) - At(-Step)) / (2 * Step);
        Assert.InRange(digital.Price, 0, 1);
        if (digital.Warnings.Count == 0)
        {
            Near(pair.Type == OptionType.Call ? -slope : slope, digital.Price, isFlat ? 2e-6 : 1e-3);
        }

        return true.When(digital.Warnings.Count == 0);

        double At(double move) =>
            method.Price(new(trade.Option.WithStrike(trade.Option.Strike + move), trade.Smiles, trade.Correlation)).Price;
    }

    [Property]
    internal void EveryPayoffsGreeksAreTheSlopesOfItsPrice(WholeSmile name, Pair pair, Payoff payoff, bool isFlat)
    {
        pair = pair with { Rho = new(0.8 * pair.Rho.Value), Time = new(0.1 + 0.5 * pair.Time.Value) };
        var trade = Flattened(payoff is Payoff.BestOf or Payoff.WorstOf ? OnLevel(pair) : pair.Trade, isFlat).WithPayoff(payoff);
        var (method, x) = (name.ToMethod(), trade.Smiles[0]);
        var greeks = method.Greeks(trade);
        var unit = (payoff == Payoff.Digital ? 1 : 20) * (isFlat ? 1e-4 : 1e-2);
        Near(Slope(0.01, size => trade.WithSmile(0, x.WithForward(x.Forward + size))), greeks.Delta(0), unit / 10);
        Near(Slope(1e-4, size => trade.WithSmile(0, x.Shifted(size))), greeks.Vega(0), unit * 2);
        Near(
            Slope(1e-4, size => trade.WithCorrelation(Correlation.FromPair(pair.Rho.Value + size))),
            greeks.CorrelationSensitivity(0, 1),
            unit);

        double Slope(double step, Func<double, Trade> bumped) =>
            (method.Price(bumped(step)).Price - method.Price(bumped(-step)).Price) / (2 * step);
    }

    /// <summary>Far from zero, a lognormal leg is a normal one.</summary>
    [Property]
    internal void NormalVolsPriceEveryPayoffAsShiftedLognormalOnesDo(Pair pair, Payoff payoff)
    {
        const double Far = 1e5;
        var normal = Risk(0, (leg, forward, vol) => leg.WithForward(forward).WithNormalVol(vol));
        var shifted = Risk(Far, (leg, forward, vol) => leg.WithForward(Far + forward).WithVol(vol / (Far + forward)));
        Near(shifted.Price, normal.Price, 2e-3);
        Near(shifted.Delta(1), normal.Delta(1), 2e-3);
        Near(shifted.Theta, normal.Theta, 0.01 + 0.01 * Math.Abs(normal.Theta));

        Greeks Risk(double shift, Func<Leg, double, double, Leg> priced)
        {
            Leg[] legs =
            [
                priced(new(1), 5 * pair.X.Forward.Value, 30 * pair.X.AtmVol), priced(new(-1), 5 * pair.Y.Forward.Value, 30 * pair.Y.AtmVol),
            ];
            var strike = 4 * pair.Strike.Value + (payoff is Payoff.BestOf or Payoff.WorstOf ? shift : 0);
            var position = new Position(new Contract(legs, strike, pair.Expiry, pair.Type).WithPayoff(payoff))
                .WithCorrelation(0.9 * pair.Rho.Value);
            return new Portfolio([position]).Risk(new()).Positions[0].Greeks;
        }
    }

    [Property]
    internal void ABumpOfZeroChangesNoBitAndOthersMoveTheQuotes(HardMarket market, Lean size, byte place, Sticky sticky, bool isInverted)
    {
        var x = isInverted ? market.Trade.Smiles[0].Inverted() : market.Trade.Smiles[0];
        var index = place % x.QuotedVols.Count;
        Assert.All(
            [x.Shifted(0), x.Tilted(0), x.WithQuote(index, x.QuotedVols[index]), x.WithForward(x.Forward, sticky)],
            same => Assert.Equal(x, same));

        var move = 0.01 * size.Value * market.VolX;
        var moved = x.WithForward(x.Forward * (1 + move), Sticky.Strike).Shifted(move).Tilted(move);
        moved = moved.WithQuote(index, moved.QuotedVols[index] + move);
        var vols = x.QuotedVols.Select(
            (vol, i) => vol + move * (1 + Math.Log(x.QuotedStrikes[i] / moved.Forward)) + (i == index ? move : 0));
        Assert.Equal(vols, moved.QuotedVols, (expected, actual) => Math.Abs(expected - actual) < 1e-12);
        Assert.Equal(x.QuotedStrikes, moved.QuotedStrikes, (expected, actual) => Math.Abs(actual / expected - 1) < 1e-12);
        Near(moved.QuotedVols[index], moved.VolAtStrike(x.QuotedStrikes[index]), x.QuotedVols.Count <= 25 ? 1e-12 : 0.02 * market.VolX);
    }

    private static Trade OnLevel(Pair pair) =>
        new(pair.Trade.Option.WithStrike(100 + 25 * pair.Strike.Value), pair.Trade.Smiles, pair.Trade.Correlation);

    private static Trade Flattened(Trade trade, bool isFlat) =>
        isFlat
            ? new(trade.Option, trade.Smiles.Select(smile => Smile.Flat(smile.Forward, smile.Expiry, smile.AtmVol)), trade.Correlation)
            : trade;
}
