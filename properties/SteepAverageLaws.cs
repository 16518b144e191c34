namespace Pricing.Properties;

/// <summary>On steep smiles, an average's Greeks are the slopes of its own price, whatever the method.</summary>
[Laws(18)]
public class SteepAverageLaws
{
    private const double Step = 2e-3;

    [Property]
    internal void ThetaIsTheValueLostAsTimePasses(SteepAverage average)
    {
        var lost = (average.Value(average.On(days: 1)) - average.Value(average.On(days: -1))) * 365 / 2;
        Agree(lost, average.Risk().Positions[0].Greeks.Theta, scale: average.Deviation / average.Years);
    }

    [Property]
    internal void EachCorrelationSensitivityIsTheSlopeInThatCorrelation(SteepAverage average)
    {
        var pairs = average.Risk().Totals(RiskBy.Contract).Pairs;
        foreach (var (first, second) in new[] { ("fuel", "fuel"), ("fuel", "crude") })
        {
            var market = average.On();
            var level = market.CorrelationOf(first, second, 1).Value;
            var own = pairs.Where(pair => pair.First.Asset == first && pair.Second.Asset == second);
            var slope = Slope(average, size => market.WithCorrelation(first, second, level + size));
            Agree(slope, own.Sum(pair => pair.CorrelationSensitivity), average.Deviation);
        }
    }

    [Property]
    internal void VegaIsTheSlopeInTheVols(SteepAverage average)
    {
        var slope = Slope(average, size => average.On().Shifted(Scenario.Vols(size, "fuel")));
        Agree(slope, average.Risk().Positions[0].Greeks.Vega(0), average.Deviation / SteepAverage.Vol);
    }

    [Property]
    internal void DeltaIsTheSlopeInTheForwards(SteepAverage average, Sticky sticky)
    {
        var slope = Slope(average, size => average.On().Shifted(Scenario.Forwards(size, "fuel", sticky)));
        Agree(slope / SteepAverage.Forward, average.Risk(sticky).Positions[0].Greeks.Delta(0), scale: 1);
    }

    private static double Slope(SteepAverage average, Func<double, Market> moved) =>
        (average.Value(moved(Step)) - average.Value(moved(-Step))) / (2 * Step);

    /// <summary>To 1%, or where the slope is near zero to a thousandth of its usual size.</summary>
    private static void Agree(double slope, double greek, double scale) => Near(slope, greek, 0.01 * Math.Abs(slope) + 1e-3 * scale);
}

internal enum AverageMethod
{
    Joint,
    Bounded,
    SharedVol,
}

/// <summary>An average of fuel, alone or less crude's. Fuel's vol changes by up to a quarter over one standard deviation.</summary>
internal sealed record SteepAverage(
    AverageMethod Method, bool HasCurve, bool IsSpread, Share Start, Share Length, Lean Strike, Share Skew, Share Decay, OptionType Type)
{
    public const double Forward = 100, Vol = 0.4;

    private static readonly DateOnly Today = new(2027, 1, 4);

    /// <summary>To the middle of the window.</summary>
    public double Years => (FirstDay + LastDay) / 2.0 / 365;

    public double Deviation => Forward * Vol * Math.Sqrt(Years);

    private int FirstDay => 8 + (int)(60 * Start.Value);

    private int LastDay => FirstDay + 20 + (int)(100 * Length.Value);

    private Method Chosen => Enum.Parse<MethodName>(Method.ToString()).ToMethod();

    private Portfolio Book
    {
        get
        {
            Leg[] legs = IsSpread ? [new(1, "fuel"), new(-0.9, "crude")] : [new(1, "fuel")];
            var strike = Forward * legs.Sum(leg => leg.Weight) + 0.8 * Deviation * Strike.Value;
            var averaged = legs.Select(leg => leg.WithAverage(Today.AddDays(FirstDay), Today.AddDays(LastDay)));
            return new([new(new([.. averaged], strike, Schedule.AtLastFixing, Type))]);
        }
    }

    public double Value(Market market) => Book.Value(market, Chosen);

    public PortfolioValue Risk(Sticky sticky = Sticky.Moneyness) => Book.Risk(On(), Chosen, sticky);

    /// <summary>The same quotes, some days from today.</summary>
    public Market On(int days = 0)
    {
        var market = new Market(Today.AddDays(days))
            .WithCorrelation("fuel", "crude", 0.6).WithCorrelation("fuel", "fuel", 0.93).WithCorrelation("crude", "crude", 0.97);
        foreach (var (name, vol, skew) in new[] { ("fuel", Vol, -0.2 - 0.3 * Skew.Value), ("crude", 0.3, -0.1) })
        {
            Future[] curve =
            [
                .. Enumerable.Range(1, 8).Select(i => new Future(new(2027, i + 1), Forward, Today.AddDays(30 * i - 8), Decay.Value))
            ];
            var smiles = curve.Select((future, i) => Steep(future.LastTrade, days, vol * (1.1 - 0.02 * i), skew)).ToList();
            market = HasCurve
                ? curve.Zip(smiles).Aggregate(
                    market.WithCurve(name, curve), (sofar, each) => sofar.WithSmile(new(name, each.First.Contract), each.Second))
                : market.WithSurface(name, Surface.FromSmiles(smiles));
        }

        return market;
    }

    private static Smile Steep(DateOnly expiry, int days, double vol, double skew)
    {
        var left = expiry.DayNumber - Today.DayNumber;
        var width = 2 * vol * Math.Sqrt(left / 365.0);
        return Smile.FromFunction(
            Forward, (left - days) / 365.0, k => vol * (1 + skew * Math.Tanh(k / width) + 0.15 * Math.Pow(Math.Tanh(k / width), 2)));
    }
}
