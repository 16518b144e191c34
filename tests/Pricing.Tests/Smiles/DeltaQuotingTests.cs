namespace Pricing.Tests;

public class DeltaQuotingTests
{
    private const double Forward = 1.3, Expiry = 0.75, ForeignDiscount = 0.97;

    private static readonly WingQuote[] Wings = [new(0.25, -0.02, 0.003), new(0.1, -0.04, 0.011)];

    public static TheoryData<DeltaConvention> Conventions => [.. Enum.GetValues<DeltaConvention>()];

    [Theory]
    [MemberData(nameof(Conventions))]
    public void StrikeHasTheDeltaThatWasAskedFor(DeltaConvention convention)
    {
        foreach (double vol in (double[])[0.01, 0.12, 0.6])
        {
            Assert.All(
                [-0.6, -0.25, -0.01, 0.01, 0.1, 0.35],
                delta => Assert.Equal(delta, Delta(convention, Math.Sign(delta), Quoting(convention).Strike(delta, vol), vol), 1e-7));
        }
    }

    [Theory]
    [MemberData(nameof(Conventions))]
    public void StraddleAtTheMoneyHasNoDelta(DeltaConvention convention)
    {
        double strike = Quoting(convention).AtmStrike(0.2, AtmConvention.DeltaNeutral);

        Assert.Equal(0, Delta(convention, 1, strike, 0.2) + Delta(convention, -1, strike, 0.2), 1e-8);
        Assert.Equal(Forward, Quoting(convention).AtmStrike(0.2, AtmConvention.Forward));
    }

    [Fact]
    public void AdjustedCallTakesTheHigherOfItsTwoStrikes() =>
        Assert.True(Quoting(DeltaConvention.ForwardPremiumAdjusted).Strike(0.25, 0.3) > Forward);

    [Theory]
    [InlineData(DeltaConvention.ForwardPremiumAdjusted, 0.7)]
    [InlineData(DeltaConvention.Spot, 0.98)]
    [InlineData(DeltaConvention.Forward, 0)]
    public void DeltaThatNoStrikeHasIsRefused(DeltaConvention convention, double delta) =>
        Assert.StartsWith("delta is", Assert.Throws<FaultException>(() => Quoting(convention).Strike(delta, 0.6)).Message);

    [Fact]
    public void SmileButterfliesAddToTheVols() =>
        Assert.Equal(
            [0.131, 0.113, 0.1, 0.093, 0.091],
            Quoting(DeltaConvention.Spot).FromWings(0.1, Wings, AtmConvention.DeltaNeutral, ButterflyConvention.Smile).Quotes.Select(
                quote => Math.Round(quote.Vol, 12)));

    [Theory]
    [MemberData(nameof(Conventions))]
    public void SmileRepricesBrokerStranglesAndKeepsTheRiskReversals(DeltaConvention convention)
    {
        var quoting = Quoting(convention);
        var quotes = quoting.FromWings(0.1, Wings, AtmConvention.DeltaNeutral, ButterflyConvention.Broker);
        var smile = quotes.ToSmile();

        Assert.Equal(-0.02, quotes.Quotes[3].Vol - quotes.Quotes[1].Vol, 1e-14);
        Assert.Equal(-0.04, quotes.Quotes[4].Vol - quotes.Quotes[0].Vol, 1e-14);
        AssertStranglesAreRepriced(quoting, smile, 0.1, Wings);
    }

    [Theory]
    [InlineData(0.11, 0.018, 0.21, 0.06)]
    [InlineData(0.08, 0.02, 0.17, 0.07)]
    [InlineData(-0.1, 0.015, -0.2, 0.05)]
    public void SteepBrokerButterfliesAreRepriced(double reversal25, double butterfly25, double reversal10, double butterfly10)
    {
        var quoting = Quoting(DeltaConvention.ForwardPremiumAdjusted);
        WingQuote[] wings = [new(0.25, reversal25, butterfly25), new(0.1, reversal10, butterfly10)];

        var smile = quoting.FromWings(0.25, wings, AtmConvention.DeltaNeutral, ButterflyConvention.Broker).ToSmile();

        AssertStranglesAreRepriced(quoting, smile, 0.25, wings);
    }

    [Fact]
    public void InvertedQuotesAreTheSameOptions()
    {
        var inverted = new SmileQuotes(150, Expiry, [new(140, 0.12), new(160, 0.1)]).Inverted();
        var lowest = inverted.Quotes[0];

        Assert.Equal(Price(1, 150, 160, 0.1) / (150 * 160), Price(-1, inverted.Forward, lowest.Strike, lowest.Vol), 1e-17);
    }

    private static DeltaQuoting Quoting(DeltaConvention convention) => new(Forward, Expiry, convention, ForeignDiscount);

    private static void AssertStranglesAreRepriced(DeltaQuoting quoting, Smile smile, double atmVol, WingQuote[] wings)
    {
        double VolAt(double strike) => smile.VolAtStrike(Math.Clamp(strike, smile.QuotedStrikes[0], smile.QuotedStrikes[^1]));
        foreach (var wing in wings)
        {
            double vol = atmVol + wing.Butterfly, call = quoting.Strike(wing.Delta, vol), put = quoting.Strike(-wing.Delta, vol);
            Assert.Equal(
                Price(1, Forward, call, vol) + Price(-1, Forward, put, vol),
                Price(1, Forward, call, VolAt(call)) + Price(-1, Forward, put, VolAt(put)),
                1e-12);
        }
    }

    private static double Price(int sign, double forward, double strike, double vol) =>
        Black.Price(sign > 0 ? OptionType.Call : OptionType.Put, forward, strike, vol, Expiry);

    /// <summary>The hedge by differences, from what each convention means.</summary>
    private static double Delta(DeltaConvention convention, int sign, double strike, double vol)
    {
        double hedge = (Price(sign, Forward + 1e-6, strike, vol) - Price(sign, Forward - 1e-6, strike, vol)) / 2e-6;
        double premium = convention is DeltaConvention.ForwardPremiumAdjusted or DeltaConvention.SpotPremiumAdjusted
            ? Price(sign, Forward, strike, vol) / Forward
            : 0;
        return (hedge - premium) * (convention is DeltaConvention.Spot or DeltaConvention.SpotPremiumAdjusted ? ForeignDiscount : 1);
    }
}
