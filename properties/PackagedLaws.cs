namespace Pricing.Properties;

/// <summary>The laws of the package, on our own methods and smiles, and on some that break them.</summary>
public class PackagedLaws
{
    private const int Cases = 16;

    /// <summary>Each case of this law takes 54 prices.</summary>
    private const int ContinuityCases = 8;

    /// <summary>Three lines of a wide terminal.</summary>
    private const int LongestMessage = 3 * 140;

    public static MatrixTheoryData<MethodName, string> Common => new(Enum.GetValues<MethodName>(), NamesOf(Law.OfMethod(Method.Lookup)));

    public static MatrixTheoryData<WholeSmile, string> OfDistribution =>
        new(Enum.GetValues<WholeSmile>(), NamesOf(Law.OfDistribution(Method.Lookup)));

    [Theory, MemberData(nameof(Common))]
    public void EveryMethodObeys(MethodName name, string law)
    {
        var laws = Law.OfMethod(name.ToMethod(), law == "flat" ? 1e-10 : 1e-6, where: trade => name.For(trade) == name.ToMethod());
        Named(laws, law).Check(Run.Seed + (int)name, Cases * Run.Multiple);
    }

    [Theory, MemberData(nameof(OfDistribution))]
    public void EveryWholeSmileMethodObeys(WholeSmile name, string law) => Named(Law.OfDistribution(name.ToMethod()), law)
        .Check(Run.Seed + (int)name, (law == "continuous" ? ContinuityCases : Cases) * Run.Multiple);

    [Law(10)]
    internal void SviAndSabrSmilesObey(HardSmile shape, Share time, Share beta)
    {
        var expiry = 0.05 + 3 * time.Value;
        var (points, vols) = shape.Quotes(0.3, expiry);
        var quotes = new SmileQuotes(100, expiry, points.Zip(vols, (k, vol) => new VolQuote(100 * Math.Exp(k), vol)));
        Smile[] smiles = [quotes.ToSmile(SmileFit.Svi), quotes.ToSmile(SmileFit.Sabr), Sabr.Fit(quotes, beta.Value).ToSmile()];
        Assert.All(smiles.SelectMany(Law.OfSmile), law => law.Check(Run.Seed, cases: 30));
    }

    [Theory]
    [InlineData("parity")]
    [InlineData("bounds")]
    [InlineData("scale")]
    [InlineData("leg-order")]
    [InlineData("small-strike")]
    [InlineData("flat")]
    [InlineData("implied-correlation")]
    [InlineData("slopes")]
    [InlineData("curvatures")]
    [InlineData("correlation")]
    [InlineData("at-the-money")]
    [InlineData("first-order")]
    [InlineData("convex")]
    [InlineData("continuous")]
    public void EachLawCatchesAMethodThatBreaksIt(string law)
    {
        var method = Method.FromFunction("broken", trade => Broken(law, trade));
        var failure = Assert.Throws<LawException>(() => Named(AllOf(method), law).Check(seed: 7));

        Assert.StartsWith($"{law}: ", failure.Message);
        Assert.Contains("With the seed 7", failure.Message);
        Assert.InRange(failure.Message.Length, 1, LongestMessage);
        Assert.Equal(2, failure.Trade.Smiles.Count);
    }

    [Fact]
    public void AFailureKeepsWhatTheMethodThrew()
    {
        var method = Method.FromFunction("throws", _ => throw new TimeoutException("No answer."));
        var failure = Assert.Throws<LawException>(() => Law.OfMethod(method)[0].Check());

        Assert.Contains("No answer", failure.Message);
        Assert.IsType<TimeoutException>(failure.GetBaseException());
    }

    [Theory]
    [InlineData(MethodName.Optimal)]
    [InlineData(MethodName.TwoWeight)]
    [InlineData(MethodName.SharedVol)]
    public void TheseMethodsAreFirstOrderOptimal(MethodName name) =>
        Law.OfOptimal(name.ToMethod()).Single().Check(Run.Seed + (int)name, Cases * Run.Multiple);

    [Fact]
    public void TheBoundedConventionIsFirstOrderOptimalWithinItsBounds() => Law
        .OfOptimal(Method.Bounded, where: trade => Method.Optimal.Price(trade).A is > -1 and < 2)
        .Single()
        .Check(Run.Seed, Cases * Run.Multiple);

    [Theory]
    [InlineData(MethodName.AtTheMoney)]
    [InlineData(MethodName.Lookup)]
    [InlineData(MethodName.Linear)]
    [InlineData(MethodName.Bounded)]
    [InlineData(MethodName.Copula)]
    [InlineData(MethodName.Joint)]
    public void TheseMethodsAreNotFirstOrderOptimal(MethodName name) =>
        Assert.Contains("and still", Assert.Throws<LawException>(() => Law.OfOptimal(name.ToMethod()).Single().Check()).Message);

    [Fact]
    public void AddingHalfTheSkewToEachVolIsWrongAtTheMoney()
    {
        var method = AtVols(smile => smile.AtmVol + smile.AtmSkew / 2);
        Named(Law.OfMethod(method), "flat").Check(cases: Cases);
        Assert.Contains("and still", Assert.Throws<LawException>(() => Named(Law.OfMethod(method), "at-the-money").Check()).Message);
    }

    [Fact]
    public void AnErrorThatVanishesSlowlyIsNoFailure()
    {
        var method = AtVols(smile => smile.AtmVol * (1 + 5 * Math.Sqrt(smile.Expiry)));
        Named(Law.OfMethod(method), "at-the-money").Check(Run.Seed, Cases * Run.Multiple);
    }

    [Theory]
    [InlineData("positive")]
    [InlineData("pure")]
    [InlineData("continuous")]
    [InlineData("call-spread")]
    [InlineData("butterfly")]
    public void EachLawCatchesASmileThatBreaksIt(string law)
    {
        var reads = 0;
        var smile = Smile.FromFunction(100, 1, k => law switch
        {
            "positive" => Math.Max(0.2 - k / 2, 0),
            "pure" => 0.2 + 1e-9 * reads++,
            "continuous" => 0.3 + 0.01 * Math.Floor(4 * k),
            "call-spread" => 0.2 + 3 * k * k,
            _ => 0.2 + 0.02 * Math.Sin(30 * k),
        });
        Assert.Contains("from strike", Assert.Throws<LawException>(() => Named(Law.OfSmile(smile), law).Check()).Message);
    }

    [Fact]
    public void ALawThatSkipsEveryCaseDoesNotPass() => Assert.Contains(
        "exhausted", Assert.Throws<LawException>(() => Law.OfMethod(Method.Lookup, where: _ => false)[0].Check(cases: 2)).Message);

    [Fact]
    public void TheDocsGiveEveryLawsSentence()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "Pricing.sln")))
        {
            folder = folder.Parent;
        }

        var page = File.ReadAllText(Path.Join(folder.FullName, "docs", "laws.md"));
        Law[] laws = [.. AllOf(Method.Lookup), .. Law.OfSmile(Smile.Flat(1, 1, 1))];
        Assert.All(laws, law => Assert.Contains($"| `{law.Name}` | {law.Statement} |", page));
    }

    private static Law[] AllOf(Method method) => [.. Law.OfMethod(method), .. Law.OfOptimal(method), .. Law.OfDistribution(method)];

    private static Method AtVols(Func<Smile, double> vol) => Method.FromFunction("own", trade =>
        LognormalSpread.Price(trade.Option, trade.Smiles.Select(smile => smile.Forward), trade.Smiles.Select(vol), trade.Correlation));

    private static IEnumerable<string> NamesOf(IEnumerable<Law> laws) => laws.Select(law => law.Name);

    private static Law Named(IEnumerable<Law> laws, string name) => laws.Single(law => law.Name == name);

    private static double Broken(string law, Trade trade)
    {
        var (price, option) = (Method.AtTheMoney.Price(trade).Price, trade.Option);
        return law switch
        {
            "bounds" => price / 2,
            "scale" => price + 1e-3,
            "leg-order" => price + 1e-3 * trade.Smiles[0].AtmVol,
            "small-strike" => price + (option.Strike == 0 ? 1e-3 : 0),
            "implied-correlation" => price + (Math.Abs(trade.Correlation[0, 1] * 1e3 % 1) is > 0.4 and < 0.6 ? 30 : 0),
            "slopes" or "curvatures" or "continuous" => Math.Round(price, 2),
            "correlation" => price + 100 * (1 + trade.Correlation[0, 1]),
            "convex" => price + 1 + Math.Sin(option.Strike),
            "first-order" => price,
            _ => 1.01 * price,
        };
    }
}
