using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

/// <summary>A convention reads and screens its trades a vector at a time, which must change no answer.</summary>
public class ConventionBookTests
{
    public static TheoryData<string> Conventions => ["bounded", "optimal", "two-weight", "lookup", "custom"];

    [Theory]
    [MemberData(nameof(Conventions))]
    public void ATradeInAMixedBookHasTheBitsAndWarningsThatItHasAlone(string name)
    {
        Method[] methods = [Method.Bounded, Method.Optimal, Method.TwoWeight, Method.Lookup, Method.FromStrikes((_, y) => y, (x, _) => x)];
        var method = methods.Single(each => each.Name == name);
        var random = new Random(1);
        Trade[] book = [.. Enumerable.Range(0, 40).SelectMany(_ => Ladder(random, legs: random.Next(6) switch { 0 => 1, 1 => 3, _ => 2 }))];

        Assert.Equal(book.Select(trade => Result.Of(() => method.Price(trade))), method.PriceAll(book));
        foreach (var sticky in Enum.GetValues<Sticky>())
        {
            Assert.Equal(book.Select(trade => Result.Of(() => method.Greeks(trade, sticky))), method.GreeksAll(book, sticky));
        }
    }

    [Fact]
    public void TheScreenLetsNoArbitrageBetweenNeighbouringStrikesPass()
    {
        var random = new Random(2);
        var trades = Enumerable.Range(0, 4000).SelectMany(_ => Ladder(random, legs: 2)).Where(trade => !trade.AsCall().IsDecided);
        Trade[] flawed = [.. trades.Where(trade => HasArbitrage(trade, least: 6e-4))];
        Assert.InRange(flawed.Length, 50, int.MaxValue);
        Assert.All(
            Method.Bounded.PriceAll(flawed),
            result => Assert.Contains(result.Value.Warnings, warning => warning.Kind == WarningKind.StrikeArbitrage));
    }

    [Theory]
    [InlineData(0.233, -8.83, 0.933, new[] { 86.4, 0.719, -0.143, 0.04 }, new[] { 70.8, 0.733, -0.101, 0.013 })]
    [InlineData(1, 155.24, 0.305, new[] { 102.3, 0.374, -0.011, 0.024 }, new[] { 111.7, 0.294, -0.062, 0.011 })]
    [InlineData(1.266, 35.88, 0.951, new[] { 107.8, 0.37, 0.085, 0.012 }, new[] { 122.1, 0.423, 0.06, 0.012 })]
    [InlineData(1.355, -14.5, 0.983, new[] { 93.3, 0.298, 0.058, 0.001 }, new[] { 129.3, 0.245, 0.05, 0.017 })]
    public void AnArbitrageFarFromTheMoneyAtHighVolsIsReported(double expiry, double strike, double correlation, double[] x, double[] y)
    {
        var trade = new Trade(SpreadOption.Spread(expiry, strike), SmileOf(x), SmileOf(y), correlation);
        Assert.True(HasArbitrage(trade, least: 5e-4));
        Assert.Contains(Method.Bounded.Price(trade).Warnings, warning => warning.Kind == WarningKind.StrikeArbitrage);

        Smile SmileOf(double[] shape) => Parabola(shape[0], expiry, shape[1], shape[2], shape[3]);
    }

    [Fact]
    public void ALongBookWithBadTradesKeepsEveryOtherAnswer()
    {
        var (x, y) = (Markets.Skewed(100, 0.3, -0.2), Markets.Skewed(90, 0.25, -0.1));
        Trade[] book =
        [
            .. Enumerable.Range(0, 395).Select(i =>
                new Trade(SpreadOption.FromWeights(0.5, i % 20, [i % 150 == 77 ? 1e308 : 1, -1]), x.WithForward(100 + i % 3), y, 0.6))
        ];

        var results = Method.Bounded.PriceAll(book);
        Assert.Equal(book.Select(trade => Result.Of(() => Method.Bounded.Price(trade))), results);
        Assert.Equal([77, 227, 377], Enumerable.Range(0, book.Length).Where(i => !results[i].IsOk));
        Assert.Contains("a weight times its forward", results[77].Fault.Message);
    }

    [Fact]
    public void TheGammaBesideATinyLegIsNotRounding()
    {
        var option = SpreadOption.FromWeights(0.5, 100 - 1e-4, [1, -1e-6]);
        var y = Markets.Skewed(100, 0.3, -0.2);
        double GammaAt(double vol) => Method.Lookup.Greeks(new Trade(option, Smile.Flat(100, 0.5, vol), y, correlation: 0)).Gamma(0);

        double[] gammas = [.. Enumerable.Range(0, 20).Select(step => GammaAt(0.018 + 1e-12 * step))];
        Assert.InRange(gammas.Max() / gammas.Min() - 1, 0, 1e-6);
    }

    [Fact]
    public void TheGreeksOfTheWidestTradesFitASmallStack()
    {
        const int Legs = LognormalBasket.MostLegs;
        var trade = new Trade(
            SpreadOption.FromWeights(0.01, 100 * Legs, Enumerable.Repeat(1.0, Legs)),
            Enumerable.Repeat(Smile.Flat(100, 0.01, 0.1), Legs),
            Correlation.FromUpperTriangle([.. Enumerable.Repeat(0.9, Legs * (Legs - 1) / 2)]));
        Result<Greeks>[] results = [];
        var thread = new Thread(() => results = Method.Bounded.GreeksAll([trade, trade]), maxStackSize: 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal([0.5, 0.5], results.Select(result => Math.Round(result.Value.Delta(0), 1)));
    }

    private static bool HasArbitrage(Trade trade, double least)
    {
        var deviation = trade.SpreadDeviation();
        var gap = Math.Min(0.5 * deviation, 0.3 * trade.CallAmounts().Max(Math.Abs));
        var pricer = Method.Bounded.NewPricer();
        double[] calls = [.. Enumerable.Range(-1, 3).Select(step => pricer.Value(trade.WithCallStrike(trade.CallStrike + step * gap)))];
        var (before, after) = (calls[0] - calls[1], calls[1] - calls[2]);
        return new[] { before, after, gap - before, gap - after, before - after }.Min() < -least * deviation;
    }

    /// <summary>A few calls and puts on the same smiles, out to three standard deviations, with an exchange option among them.</summary>
    private static IEnumerable<Trade> Ladder(Random random, int legs)
    {
        var expiry = 0.03 * Math.Pow(80, random.NextDouble());
        var vol = Between(random, 0.08, 0.6);
        Smile[] smiles = [.. Enumerable.Range(0, legs).Select(_ => RandomSmile(random, expiry, vol * Between(random, 0.6, 1.5)))];
        double[] weights = [.. smiles.Select((_, leg) => leg == 0 ? 1 : -1.0 / (legs - 1))];
        var shared = random.Next(2) == 0 ? Between(random, -0.3, 0.9) : Between(random, 0.9, 0.997);
        var correlation = Correlation.FromUpperTriangle([.. Enumerable.Repeat(shared, legs * (legs - 1) / 2)]);
        var exchange = new Trade(SpreadOption.FromWeights(expiry, 0, weights), smiles, correlation);
        return Enumerable.Range(0, random.Next(1, 12)).Select(_ => exchange.WithOption(exchange.Option
            .WithStrike(exchange.AsCall().Forward + exchange.SpreadDeviation() * Between(random, -3, 3) * random.NextDouble())
            .WithType((OptionType)random.Next(2))))
            .Append(exchange);
    }

    private static Smile RandomSmile(Random random, double expiry, double vol)
    {
        var forward = Between(random, 70, 120);
        var skew = Between(random, -0.2, 0.15);
        var curvature = Between(random, 0, 0.06);
        return random.Next(10) == 0 ? Smile.Flat(forward, expiry, vol) : Parabola(forward, expiry, vol, skew, curvature);
    }

    /// <summary>Nine quotes out to three standard deviations, in which the skew and the curvature are given too.</summary>
    private static Smile Parabola(double forward, double expiry, double vol, double skew, double curvature)
    {
        double[] scores = [.. Enumerable.Range(-4, 9).Select(step => 0.75 * step)];
        return Smile.FromQuotes(
            forward,
            expiry,
            scores.Select(score => forward * Math.Exp(score * vol * Math.Sqrt(expiry))),
            scores.Select(score => vol * (1 + skew * score + curvature * score * score)));
    }

    private static double Between(Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());
}
