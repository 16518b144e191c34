namespace Pricing.Tests;

/// <summary>Each Greek against differences of prices whose smiles are rebuilt from bumped quotes.</summary>
public class GreeksTests
{
    private static readonly Method[] Methods =
    [
        Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula,
    ];

    public static TheoryData<string, int, double, Sticky> Cases()
    {
        var cases = new TheoryData<string, int, double, Sticky>();
        foreach (var name in Methods.Select(method => method.Name))
        {
            cases.Add(name, 1, 93, Sticky.Moneyness);
            cases.Add(name, 1, 93, Sticky.Strike);
            cases.Add(name, 2, 0, Sticky.Moneyness);
            cases.Add(name, 2, 11, Sticky.Strike);
            cases.Add(name, 3, -7, Sticky.Moneyness);
        }

        return cases;
    }

    [Fact]
    public void ASmileThatWasBumpedAtAnotherForwardHasAFreshOnesGreeks()
    {
        var used = Skewed();
        GreeksOn(used);
        Assert.Equal(GreeksOn(Skewed().WithForward(108)), GreeksOn(used.WithForward(108)));

        static Smile Skewed() => Smile.FromQuotes(100, 0.5, [70, 85, 100, 115, 130], [0.37, 0.33, 0.3, 0.29, 0.29]);

        static Greeks GreeksOn(Smile x) => Method.SharedVol.Greeks(new(SpreadOption.Spread(0.5, 4), x, Smile.Flat(95, 0.5, 0.25), 0.6));
    }

    [Theory, MemberData(nameof(Cases))]
    public void GreeksAreTheDerivativesOfThePrice(string name, int legs, double strike, Sticky sticky)
    {
        var method = Methods.Single(method => method.Name == name);
        var (step, tolerance) = method is Convention || legs == 1 ? (1e-5, 2e-5) : (3e-4, 3e-3);
        var still = new Bumps(new double[legs], new double[legs], new double[legs], new double[3], 0);
        var greeks = method.Greeks(Build(still), sticky);
        Assert.Equal(Price(still), greeks.Price);
        Close(-Slope(h => still with { Expiry = h }), greeks.Theta);
        for (var i = 0; i < legs; i++)
        {
            Close(Slope(h => still with { Forwards = Unit(i, 10 * h) }) / 10, greeks.Delta(i));
            Close(Slope(h => still with { Vols = Unit(i, h) }), greeks.Vega(i));
            Close(Slope(h => still with { Skews = Unit(i, h) }), greeks.SkewSensitivity(i));
            for (var j = 0; j <= i; j++)
            {
                Close(
                    100 * (Corner(1, 1) - Corner(1, -1) - Corner(-1, 1) + Corner(-1, -1)) / (4 * 0.02 * 0.02),
                    100 * greeks.CrossGamma(i, j));
                if (j < i)
                {
                    Close(Slope(h => still with { Correlations = Unit(i + j - 1, h) }), greeks.CorrelationSensitivity(i, j));
                }

                double Corner(int a, int b) =>
                    Price(still with { Forwards = [.. Unit(i, 0.02 * a).Zip(Unit(j, 0.02 * b), (x, y) => x + y)] });
            }
        }

        void Close(double expected, double actual) => Assert.Equal(expected, actual, tolerance * Math.Max(1, Math.Abs(expected)));
        double Slope(Func<double, Bumps> bump) => (Price(bump(step)) - Price(bump(-step))) / (2 * step);
        double Price(Bumps bumps) => method.Price(Build(bumps)).Price;
        static double[] Unit(int index, double size) => [.. Enumerable.Range(0, 3).Select(i => i == index ? size : 0)];

        Trade Build(Bumps bumps)
        {
            double[] forwards = [100, 60, 45], vols = [0.3, 0.36, 0.25], skews = [-0.16, -0.08, 0.05],
                weights = [1, legs == 2 ? -1.5 : -0.9, -1], correlations = [0.4, 0.3, 0.2];
            var smiles = Enumerable.Range(0, legs).Select(leg =>
            {
                var (original, forward) = (Markets.Skewed(forwards[leg], vols[leg], skews[leg]), forwards[leg] + bumps.Forwards[leg]);
                var points = MathNet.Numerics.Generate.LinearSpaced(11, original.MinLogMoneyness, original.MaxLogMoneyness);
                var anchor = sticky == Sticky.Strike ? forwards[leg] : forward;
                return Smile.FromQuotes(
                    forward,
                    0.5 + bumps.Expiry,
                    points.Select(k => anchor * Math.Exp(k)),
                    points.Select(k => original.Vol(k) + bumps.Vols[leg] + bumps.Skews[leg] * k));
            });
            var correlation = Correlation.FromUpperTriangle(
                [.. correlations.Zip(bumps.Correlations, (x, y) => x + y).Take(legs * (legs - 1) / 2)]);
            return new(
                SpreadOption.FromWeights(0.5 + bumps.Expiry, strike, weights.Take(legs), strike > 0 ? OptionType.Put : OptionType.Call),
                smiles,
                correlation);
        }
    }

    [Fact]
    public void CarryTurnsThemIntoTheGreeksOfAPresentValueOnSpots()
    {
        const double Rate = 0.04, Yield = 0.06, Step = 1e-4;
        var greeks = Method.Lookup.Greeks(Build(52, 1.25)).PerSpot(0, 52, Rate, Yield, 1.25).Discounted(Rate, 1.5);
        Assert.Equal(Value(52, 1.25), greeks.Price, 1e-13);
        Assert.Equal((Value(52 + Step, 1.25) - Value(52 - Step, 1.25)) / (2 * Step), greeks.Delta(0), 1e-8);
        Assert.Equal((Value(52.01, 1.25) - 2 * greeks.Price + Value(51.99, 1.25)) / 1e-4, greeks.Gamma(0), 1e-7);
        Assert.Equal((Value(52, 1.25 - Step) - Value(52, 1.25 + Step)) / (2 * Step), greeks.Theta, 1e-7);

        static Trade Build(double spot, double expiry) =>
            new(
                SpreadOption.Exchange(expiry),
                Smile.Flat(Carry.Forward(spot, Rate, Yield, expiry), expiry, 0.28),
                Smile.Flat(49, expiry, 0.35),
                0.4);
        static double Value(double spot, double expiry) =>
            Carry.DiscountFactor(Rate, expiry + 0.25) * Method.Lookup.Price(Build(spot, expiry)).Price;
    }

    [Fact]
    public void OnExpiryDayDeltasSurviveAndTheKinkIsFlagged()
    {
        var (x, y) = (Markets.Skewed(57, 0.3, -0.1), Markets.Skewed(52, 0.25, 0.1));
        var greeks = Method.SharedVol.Greeks(new(SpreadOption.Exchange(0), x, y, 0.5));
        Assert.Equal((5, 1, -1, 0, 0), (greeks.Price, greeks.Delta(0), greeks.Delta(1), greeks.Gamma(0), greeks.Vega(1)));
        var kink = Method.Bounded.Greeks(new(SpreadOption.Spread(0, 5), x, y, 0.5));
        Assert.Equal(
            (double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity),
            (kink.Gamma(1), kink.CrossGamma(0, 1), kink.Theta));
        Assert.Contains(kink.Warnings, warning => warning.Kind == WarningKind.NotDifferentiable);
    }

    private sealed record Bumps(double[] Forwards, double[] Vols, double[] Skews, double[] Correlations, double Expiry);
}
