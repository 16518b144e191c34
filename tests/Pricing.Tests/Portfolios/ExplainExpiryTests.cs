namespace Pricing.Tests;

public class ExplainExpiryTests
{
    private const double Before = 69.6, After = 71.2, Strike = 70, Vol = 0.36;

    private static readonly DateOnly Start = new(2027, 3, 1);

    [Theory]
    [InlineData(Before, 0)]
    [InlineData(70.5, 0.7)]
    public void OnTheExpiryDayThePayoffGoesToDeltaAndGamma(double before, double delta)
    {
        var parts = Explain(gap: 1, daysLeft: 0, before);

        Assert.Equal(delta, parts.Delta, 1e-9);
        Assert.Equal(After - Math.Max(before, Strike) - delta, parts.Gamma, 1e-9);
        Assert.Equal(0, parts.Unexplained, 1e-9);
    }

    [Fact]
    public void AKinkAtTheStrikeIsExplainedToo() => Assert.Equal(0, Explain(gap: 1, daysLeft: 0, before: Strike).Unexplained, 1e-9);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 2)]
    public void AnOptionWithNoLongerLeftThanTheGapIsRevalued(int gap, int daysLeft)
    {
        var parts = Explain(gap, daysLeft, Before);

        Assert.Equal(Call(After, daysLeft) - Call(Before, daysLeft), parts.Delta + parts.Gamma, 1e-9);
    }

    [Fact]
    public void ALongerOptionKeepsItsTaylorTerm()
    {
        const double Bump = 0.01, Move = After - Before;
        var gamma = (Call(Before + Bump, 2) - 2 * Call(Before, 2) + Call(Before - Bump, 2)) / (Bump * Bump);

        Assert.Equal(gamma * Move * Move / 2, Explain(gap: 1, daysLeft: 2, Before).Gamma, 1e-4);
    }

    private static double Call(double forward, int days) => Black.Price(OptionType.Call, forward, Strike, Vol, days / 365.0);

    private static PnlParts Explain(int gap, int daysLeft, double before)
    {
        var book = new Portfolio([new(new([new Leg(1, "fuel", "J27").WithVol(Vol)], Strike, Start.AddDays(gap + daysLeft)))]);
        return book.Explain(On(Start, before), On(Start.AddDays(gap), After))
            .Positions[0].Value;

        static Market On(DateOnly day, double forward) =>
            new Market(day).WithCurve("fuel", [new(new(2027, 4), forward, new(2027, 3, 19), 0)]);
    }
}
