// Uses the packages as another program would. It runs outside the checkout, and prints one price for comparison with the tool's.
using System.Text.Json;
using Pricing;
using Pricing.Laws;
using Pricing.MarketData;

var market = MarketFiles.Read("smiles.csv");
var (x, y) = (market.SmileOf("CRUDE", 0.5), market.SmileOf("SOUR", 0.5));
var trade = new Trade(SpreadOption.Exchange(0.5), x, y, correlation: 0.6);
var valuation = Method.Bounded.Price(trade);

Expect(Copy(trade) == trade && Copy(valuation) == valuation && Copy(Method.Bounded) == Method.Bounded, "values read back");
Expect(Copy(Method.SharedVol.Greeks(trade)) == Method.SharedVol.Greeks(trade), "Greeks read back");

var own = Method.FromFunction("own", each => Method.AtTheMoney.Price(each).Price);
Expect(Math.Abs(own.Greeks(trade).Delta(0) - Method.AtTheMoney.Greeks(trade).Delta(0)) < 1e-4, "a method gains Greeks");
var sabr = Sabr.Fit(new(x.Forward, 0.5, x.QuotedStrikes.Zip(x.QuotedVols, (strike, vol) => new VolQuote(strike, vol))), beta: 0.5);
var ranged = Smile.FromFunction(100, 0.5, k => 0.3 - 0.1 * k, -0.5, 0.5);
foreach (var law in Law.OfMethod(own).Concat(Law.OfSmile(sabr.ToSmile())).Concat(Law.OfSmile(ranged)))
{
    law.Check(seed: 5, cases: 10);
}

var halfSkew = Method.FromFunction("half-skew", each => LognormalSpread.Price(
    each.Option, each.Smiles.Select(leg => leg.Forward), each.Smiles.Select(leg => leg.AtmVol + leg.AtmSkew / 2), each.Correlation));
Expect(Breaks(Law.OfMethod(halfSkew).Single(law => law.Name == "at-the-money")), "half the skew is wrong at the money");
Expect(Law.OfOptimal(own).Any(Breaks), "at-the-money vols are not first-order optimal");
Expect(!Law.OfOptimal(Method.FromFunction("a*", each => Method.Optimal.Price(each).Price)).Any(Breaks), "a* is first-order optimal");

var heston = HestonFit.FromPair(x, y, correlation: 0.6).Model;
var exact = heston.ExactPrice(trade.Option, [x.Forward, y.Forward]);
Expect(Math.Abs(exact - Method.SharedVol.Price(trade).Price) < 0.05, "the calibrated model prices as shared-vol does");
Expect(Method.Bounded.SecondOrderGap(x, y, 0.6) is not (null or 0), "a* has a second-order gap");

var still = new Model(VarianceProcess.FromStep(0.09, (variance, _, _, _) => variance), new ModelLeg(1, 0));
var calls = new Simulation(still, 0.5, paths: 20_000, steps: 2)
    .PricePayoffs([Call(95), Call(105)], [100], new ControlVariate(Call(100), Black.Price(OptionType.Call, 100, 100, 0.3, 0.5)));
Expect(Math.Abs(calls[1].Value.Price - Black.Price(OptionType.Call, 100, 105, 0.3, 0.5)) < 0.02, "a still variance gives Black's price");

Console.WriteLine(valuation.Price);

static T Copy<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;

static PathPayoff Call(double strike) => (paths, payoffs) =>
{
    for (var i = 0; i < paths.Count; i++)
    {
        payoffs[i] = Math.Max(paths.Forwards(0, paths.Steps)[i] - strike, 0);
    }
};

static bool Breaks(Law law)
{
    try
    {
        law.Check(seed: 5, cases: 10);
        return false;
    }
    catch (LawException failure) when (failure.Trade is not null)
    {
        return true;
    }
}

static void Expect(bool holds, string claim)
{
    if (!holds)
    {
        throw new InvalidOperationException($"It is not true that {claim}.");
    }
}
