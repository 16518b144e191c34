using System.Globalization;

namespace Pricing.Tests;

public class ConventionTests
{
    private static readonly SpreadOption Exchange = SpreadOption.Exchange(0.5);

    // With these, a*'s denominator is −0.1·(0.3 − 0.2ρ) + 0.2·(0.2 − 0.3ρ) = 0.01 − 0.04ρ, and its numerator is 0.01.
    private static readonly Smile X = Markets.Line(100, 0.3, -0.1), Y = Markets.Line(105, 0.2, -0.19999999999999);

    [Theory, InlineData(-0.6, 3.0 / 7), InlineData(0.4, 23.0 / 12)]
    public void ThePapersTestCasesHaveItsWeights(double volCorrelationY, double expected) =>
        Assert.Equal(expected, OptimalWeight.FromModel(1.5, 1, -0.5, volCorrelationY, 0.5).Value, 1e-14);

    [Fact]
    public void AValuationShowsItsWorking()
    {
        var valuation = Method.Optimal.Price(Exchange, X, Y, -0.25);
        var reach = 0.5 * Math.Log(1.05);
        double volX = 0.3 - 0.1 * reach, volY = 0.2 + 0.2 * reach;
        Assert.Equal(0.5, valuation.A.Value, 1e-11);
        Assert.Equal(
            [Math.Sqrt(100 * 105), Math.Sqrt(100 * 105), volX, volY],
            [.. valuation.LookupStrikes, .. valuation.LegVols],
            (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal(Math.Sqrt(volX * volX + volY * volY + 0.5 * volX * volY), valuation.SpreadVol.Value, 1e-12);
        Assert.Equal(Black.Price(OptionType.Call, 100, 105, valuation.SpreadVol.Value, 0.5), valuation.Price);
        Assert.Empty(valuation.Warnings);
    }

    [Fact]
    public void WeightsAreFoldedIntoTheForwards()
    {
        var weighted = Method.Bounded.Price(SpreadOption.FromWeights(0.5, 0, [2, -0.5]), X.WithForward(50), Y.WithForward(210), -0.25);
        Assert.Equal(Method.Bounded.Price(Exchange, X, Y, -0.25).Price, weighted.Price);
        Assert.Equal(Math.Sqrt(100 * 105) / 2, weighted.LookupStrikes[0], 1e-9);
    }

    [Fact]
    public void AtThePoleOptimalRefusesAndTheOthersCope()
    {
        Assert.Null(OptimalWeight.FromSmiles(X, Y, 0.25));
        Assert.Contains("a* is undefined", Method.Optimal.PriceAll([new(Exchange, X, Y, 0.25)])[0].Fault.Message);
        var bounded = Method.Bounded.Price(Exchange, X, Y, 0.25);
        Assert.Equal((1, WarningKind.WeightUndefined), (bounded.A, bounded.Warnings.Single().Kind));
        Assert.Equal(Method.TwoWeight.Price(Exchange, X, Y, 0.2499).Price, Method.TwoWeight.Price(Exchange, X, Y, 0.2501).Price, 2e-3);
    }

    [Fact]
    public void WarningsAreEqualByTheirTextWhateverTheCultureThatReadsThem()
    {
        Warning[] warnings = [Held(0.2), Held(0.2), Held(0.21)];
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.StartsWith("a* is 6.25, held at the bound 1.5;", warnings[2].Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }

        Assert.Equal([warnings[0], warnings[2]], warnings.Distinct());
        Assert.NotEqual(warnings[0], warnings[2]);

        static Warning Held(double correlation) => Method.BoundedBetween(0, 1.5).Price(Exchange, X, Y, correlation).Warnings.Single();
    }

    [Theory, InlineData(0.2, 2, 1.5), InlineData(0.3, -1, 0)]
    public void BesideThePoleBoundedHoldsAndWarns(double correlation, double usual, double narrow)
    {
        var valuation = Method.Bounded.Price(Exchange, X, Y, correlation);
        Assert.Equal((usual, WarningKind.WeightBounded), (valuation.A, valuation.Warnings.Single().Kind));
        Assert.Equal(narrow, Method.BoundedBetween(0, 1.5).Price(Exchange, X, Y, correlation).A);
    }

    [Fact]
    public void TwinsAndFlatSmilesTakeOneWithoutAWarning()
    {
        var twins = Method.Optimal.Price(Exchange, X, X.WithForward(103), 0.7);
        var flat = Method.Optimal.Price(Exchange, Smile.Flat(100, 0.5, 0.3), Smile.Flat(90, 0.5, 0.2), 0.7);
        Assert.All([twins, flat], valuation => Assert.Equal((1, 0), (valuation.A, valuation.Warnings.Count)));
    }

    [Fact]
    public void AReadBeyondTheQuotesNamesItsLeg()
    {
        var option = SpreadOption.FromWeights(0.5, 120, [0, 1, -0.2]);
        var valuation = Method.Lookup.Price(new(option, [X, X, Y], Correlation.FromUpperTriangle(0, 0, 0.5)));
        Assert.StartsWith("leg 3's smile is read beyond its quotes, since no forward", valuation.Warnings.Single().Message);
        Assert.Equal([100, 141], valuation.LookupStrikes.Take(2), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.InRange(Math.Log(valuation.LookupStrikes[2] / Y.Forward), Y.MinLogMoneyness - 0.3, Y.MinLogMoneyness - 0.25);
        Assert.Equal(Y.VolAtStrike(valuation.LookupStrikes[2]), valuation.LegVols[2], 1e-14);
    }

    [Theory, InlineData(0), InlineData(8)]
    public void StrikeFunctionsCanRestateALinearConvention(double strike)
    {
        var custom = Method.FromStrikes((x, y) => Math.Pow(x, 0.7) * Math.Pow(y, 0.3), (x, y) => Math.Pow(x, 0.3) * Math.Pow(y, 0.7));
        var trade = new Trade(SpreadOption.Spread(0.5, strike), X, Y, 0.6);
        Assert.Equal(Method.Linear(0.3).Price(trade).Price, custom.Price(trade).Price, 1e-12);
        Assert.Equal(Method.Linear(0.3).Greeks(trade).Gamma(0), custom.Greeks(trade).Gamma(0), 1e-8);
        Assert.Equal(Method.Linear(0.3).OptimalityGap(X, Y, 0.6), custom.OptimalityGap(X, Y, 0.6), 1e-9);
    }

    [Fact]
    public void AnOptionThatIsAlwaysOrNeverExercisedIsWorthItsIntrinsicValue()
    {
        Assert.Equal(210, Method.Optimal.Price(SpreadOption.FromWeights(0.5, -5, [1, 1]), X, Y, 0.25).Price, 1e-12);
        Assert.Equal(0, Method.SharedVol.Price(SpreadOption.FromWeights(0.5, 0, [1, 1], OptionType.Put), X, Y, 0.25).Price);
        Assert.Equal(7, Method.Bounded.Price(SpreadOption.FromWeights(0.5, 7, [0, 0], OptionType.Put), X, Y, 0).Price);
    }

    [Fact]
    public void WhereThePriceJumpsUpSeveralCorrelationsGiveIt()
    {
        var (method, far) = (Method.BoundedBetween(-2, 1), Y.WithForward(130));
        var implied = method.ImplyCorrelation(Exchange, X, far, method.Price(Exchange, X, far, 0.248).Price);
        Assert.Equal(0.248, implied.Roots[0], 1e-9);
        Assert.InRange(implied.Correlation.Value, 0.26, 1);
        Assert.Contains("also 0.248", implied.Warnings.Single(warning => warning.Kind == WarningKind.SeveralRoots).Message);
    }

    [Fact]
    public void WhereThePriceJumpsDownNoCorrelationGivesIt()
    {
        var far = Y.WithForward(130);
        var skipped = (Method.Bounded.Price(Exchange, X, far, 0.248).Price + Method.Bounded.Price(Exchange, X, far, 0.252).Price) / 2;
        var implied = Method.Bounded.ImplyCorrelation(Exchange, X, far, skipped);
        Assert.Null(implied.Correlation);
        Assert.InRange(skipped, implied.MinPrice, implied.MaxPrice);
    }

    [Fact]
    public void OneOfThreeCorrelationsIsImpliedWithinItsRange()
    {
        var trade = new Trade(SpreadOption.FromWeights(0.5, 5, [1, -0.5, -0.4]), [X, Y, X], Correlation.FromUpperTriangle(0.8, 0.6, 0.3));
        var open = trade.WithCorrelation(Correlation.FromAllBut(1, 2, 0.8, 0.6));
        Assert.Equal(0.96, open.Correlation.Range(1, 2).Upper, 1e-12);
        Assert.Equal(0.3, Method.Lookup.ImplyCorrelation(open, Method.Lookup.Price(trade).Price, 1, 2).Correlation.Value, 1e-7);
        Assert.Contains("must lie in [0, 0.96]", Assert.Throws<FaultException>(() => trade.Correlation.With(1, 2, -0.5)).Message);
    }

    [Fact]
    public void WithNoPriceAtAnyCorrelationTheCauseIsGiven() => Assert.Contains(
        "strikeX's strike is -1",
        Assert.Throws<FaultException>(() => Method.FromStrikes((_, _) => -1, (_, y) => y).ImplyCorrelation(Exchange, X, Y, 5)).Message);

    [Fact]
    public void BeyondSixLegsTheCopulaNamesAMethodThatCanPriceThem()
    {
        var trade = new Trade(
            SpreadOption.FromWeights(1, 700, Enumerable.Repeat(1.0, 7)),
            Enumerable.Repeat(X, 7),
            Correlation.FromUpperTriangle(new double[21]));
        Assert.Contains("at most 6: use shared-vol", Assert.Throws<FaultException>(() => Method.Copula.Price(trade)).Message);
        Assert.Equal(Method.Bounded.Price(trade).Price, Method.SharedVol.Price(trade).Price, 2.0);
    }
}
