namespace Pricing.Properties;

/// <summary>
/// A curve whose calendars are alike: one smile by standard deviations, and one correlation. Two of its months are marked.
/// </summary>
internal sealed record AlikeMonths(Asset Asset, Share Closeness, Lean Slope, Share Place)
{
    private const int First = 4, Last = 9;

    private static readonly DateOnly Today = new(2027, 1, 4);
    private static readonly double[] Scores = [-1.3, -0.6, 0, 0.6, 1.3];

    public int Hidden => First + 1 + (int)(Place.Value * (Last - First - 2));

    public double Rho => 0.9 + 0.09 * Closeness.Value;

    public Market Curve => Enumerable.Range(First, Last - First + 2).Aggregate(new Market(Today), (market, month) => market
        .WithCurve("oil", [new(new(2027, month), Forward(month), Expiry(month), volDecay: 0)])
        .WithSmile(Oil(month), Asset.Smile(Years(month), Forward(month))));

    public Mark[] Marks => [.. new[] { First, Last }.SelectMany(month => Scores.Select(score => MarkOn(Call(month, score))))];

    /// <summary>Of a month's spread, were the legs normal.</summary>
    public double Deviation(int month) => Forward(month) * Asset.AtmVol * Math.Sqrt(2 * (1 - Rho) * Years(month));

    public Contract Call(int month, double score) =>
        new([new(1, Oil(month)), new(-1, Oil(month + 1))], Forward(month) - Forward(month + 1) + score * Deviation(month), Expiry(month));

    public double ByModel(Contract call) => new Portfolio([new Position(call).WithCorrelation(Rho)]).Value(Curve, Method.Copula);

    private static Underlying Oil(int month) => new("oil", new ContractMonth(2027, month));

    private static DateOnly Expiry(int month) => new(2027, month - 1, 19);

    private static double Years(int month) => (Expiry(month).DayNumber - Today.DayNumber) / 365.0;

    private double Forward(int month) => 70 + 0.1 * Slope.Value * month;

    private Mark MarkOn(Contract call) => new(call, ByModel(call));
}

/// <summary>What a month obeys when it borrows its smile. Prices are compared in the spread's own standard deviation.</summary>
[Laws(20)]
public class MonthLaws
{
    [Property]
    internal void WhereMonthsAreAlikeAHiddenOneIsRecovered(AlikeMonths months, Lean score)
    {
        var call = months.Call(months.Hidden, 1.5 * score.Value);
        Near(months.ByModel(call), Value(call, months.Curve.WithMarks(months.Marks)), 0.01 * months.Deviation(months.Hidden));
    }

    [Property]
    internal void BorrowedCallsFallAndAreConvex(AlikeMonths months, Lean tilt)
    {
        // The marks need not agree with any model.
        var marks = months.Marks.Select((mark, i) => new Mark(mark.Contract, mark.Price * (1 + 0.01 * tilt.Value * (i % 3))));
        var calls = new Portfolio(Enumerable.Range(-15, 31).Select(step => new Position(months.Call(months.Hidden, step / 5.0))));
        var priced = calls.Price(months.Curve.WithMarks(marks));
        double[] prices = [.. priced.Positions.Select(value => value.Price.Value)];
        for (var i = 2; i < prices.Length; i++)
        {
            AtMost(prices[i], prices[i - 1]);
            AtMost(2 * prices[i - 1], prices[i - 2] + prices[i], 1e-9);
        }
    }

    [Property]
    internal void TheOrderOfTheMarksDoesNotMatter(AlikeMonths months, Lean score, int seed)
    {
        var call = months.Call(months.Hidden, 2 * score.Value);

        // One month has so few marks that it borrows too.
        var marks = months.Marks[..^3];
        Mark[] shuffled = [.. marks];
        new Random(seed).Shuffle(shuffled);
        Assert.Equal(Value(call, months.Curve.WithMarks(marks)), Value(call, months.Curve.WithMarks(shuffled)));
    }

    private static double Value(Contract call, Market market) => new Portfolio([new(call)]).Value(market);
}
