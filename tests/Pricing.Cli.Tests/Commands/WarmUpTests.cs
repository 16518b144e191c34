namespace Pricing.Cli.Tests;

public sealed class WarmUpTests
{
    /// <summary>It runs on a thread of its own, where an exception would end the process.</summary>
    [Theory, InlineData(false), InlineData(true)]
    public void EveryMethodPricesItsOption(bool withMarks) =>
        Assert.All(MethodOptions.All, method => Assert.Equal(0, WarmUp.Price(method, withMarks).Errors));
}
