namespace Pricing.MarketData.Tests;

internal static class ChainAssertions
{
    /// <summary>Asserts that a reader gave this chain's smile, and nothing else.</summary>
    public static void AssertIs(this MadeUpChain chain, Reading<Quote> reading, double tolerance = 1e-6)
    {
        Assert.Equal(chain.Strikes, reading.Rows.Select(quote => quote.Strike));
        Assert.All(reading.Rows, quote =>
        {
            Assert.Equal(chain.Years, quote.Expiry, 1e-12);
            Assert.Equal(chain.Forward, quote.Forward, tolerance * chain.Forward);
            Assert.Equal(chain.Vol(quote.Strike), quote.Vol, tolerance);
        });
    }
}
