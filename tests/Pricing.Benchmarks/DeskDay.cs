using System.Diagnostics;
using static System.FormattableString;

namespace Pricing.Benchmarks;

/// <summary>
/// <c>desk [POSITIONS]</c> times a day's risk, on four assets with 24 monthly contracts each. Of every 20 positions, 10 are
/// calendars, 9 are cracks and one is a crack averaged over a month. One in 10,000 is a two-year daily toll.
/// </summary>
internal static class DeskDay
{
    private const int ContractsPerAsset = 24, WidestCalendar = 3;

    private static readonly DateOnly Today = new(2027, 2, 8);

    private static readonly (string Name, double Forward, double Vol, double Skew)[] Assets =
        [("CRUDE", 74, 0.34, -0.04), ("GASOLINE", 2.3, 0.36, -0.02), ("GAS", 3.4, 0.5, 0.05), ("POWER", 39, 0.45, 0.04)];

    public static void Print(string[] args)
    {
        var count = args.Length > 0 ? int.Parse(args[0], provider: null) : 10_000;
        var portfolio = MakePortfolio(count);
        var market = MakeMarket();

        var clock = Stopwatch.StartNew();
        var risk = portfolio.Risk(market);
        var buckets = risk.Totals(RiskBy.Contract).Buckets.Count;
        Console.WriteLine(Invariant($"risk of {count} positions on {buckets} contracts: {clock.Elapsed.TotalSeconds:F1} s"));
        if (risk.Positions.FirstOrDefault(position => position.Fault is not null) is { } failed)
        {
            throw new InvalidOperationException(failed.Fault!.Message);
        }

        clock.Restart();
        var grid = from forward in Enumerable.Range(-4, 9)
                   from vol in Enumerable.Range(-2, 5)
                   select Scenario.Forwards(0.05 * forward).Then(Scenario.Vols(0.025 * vol));
        var cells = risk.Stress(grid).Count;
        Console.WriteLine(Invariant($"{cells} scenarios: {clock.Elapsed.TotalSeconds:F1} s"));
        PrintMemory();
    }

    /// <summary>
    /// <c>var [POSITIONS] [DAYS]</c> times the same book's value at risk, on a history of forwards.
    /// </summary>
    public static void PrintValueAtRisk(string[] args)
    {
        var count = args.Length > 0 ? int.Parse(args[0], provider: null) : 10_000;
        var days = args.Length > 1 ? int.Parse(args[1], provider: null) : 250;
        var portfolio = MakePortfolio(count);
        var market = MakeMarket();
        var history = MakeHistory(days);

        var clock = Stopwatch.StartNew();
        var spent = Environment.CpuUsage.TotalTime;
        var value = portfolio.Price(market);
        var risk = value.ValueAtRisk(history)[0];
        var cpuSeconds = (Environment.CpuUsage.TotalTime - spent).TotalSeconds;
        if (value.Positions.Concat(risk.Failures).FirstOrDefault(position => position.Fault is not null) is { } failed)
        {
            throw new InvalidOperationException(failed.Fault!.Message);
        }

        Console.WriteLine(Invariant($"value at risk of {count} positions on {risk.Dates.Count} days: {risk.Loss:F2}"));
        Console.WriteLine(Invariant($"{clock.Elapsed.TotalSeconds:F1} s on {Environment.ProcessorCount} cores, {cpuSeconds:F1} CPU s"));
        PrintMemory();
    }

    private static void PrintMemory() =>
        Console.WriteLine(Invariant($"peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB"));

    private static Portfolio MakePortfolio(int count)
    {
        var random = new Random(1);
        var contracts = Enumerable.Range(0, count).Select(i => ContractAt(i, random));
        return new(contracts.Select(contract => new Position(contract, random.Next(-50, 50) + 0.5)));
    }

    /// <summary>Each day, every curve moves by up to 3% and tilts by up to 1%, and each contract moves a little by itself.</summary>
    private static CurveHistory MakeHistory(int moves)
    {
        var random = new Random(2);
        var weekdays = Enumerable.Range(1, int.MaxValue - 1).Select(back => Today.AddDays(-back))
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        List<PastPrice> prices = [];
        foreach (var asset in Assets)
        {
            double[] curve = [.. Enumerable.Repeat(asset.Forward, ContractsPerAsset)];
            foreach (var day in weekdays.Take(moves + 1))
            {
                var (level, tilt) = (Within(0.03), Within(0.01));
                for (var i = 0; i < curve.Length; i++)
                {
                    curve[i] *= 1 + level + tilt * i / ContractsPerAsset + Within(0.001);
                    prices.Add(new(day, Future(asset.Name, i), curve[i]));
                }
            }
        }

        return new(prices);

        double Within(double most) => most * (2 * random.NextDouble() - 1);
    }

    private static DateOnly LastTrade(int contract) => new DateOnly(2027, 2, 20).AddMonths(contract);

    private static Underlying Future(string asset, int contract) => new(asset, MonthOf(contract));

    private static ContractMonth MonthOf(int contract) =>
        new(LastTrade(contract).AddMonths(1).Year, LastTrade(contract).AddMonths(1).Month);

    private static Contract ContractAt(int index, Random random)
    {
        var near = random.Next(ContractsPerAsset - WidestCalendar);
        var expiry = LastTrade(near).AddDays(-1);
        var type = (OptionType)random.Next(2);
        var shift = 0.25 * random.Next(-12, 13);
        if (index % 10_000 == 0)
        {
            return new([new(1, "POWER"), new(-9, "GAS")], strike: 4, Schedule.Daily(new(2027, 3, 1), new(2029, 2, 28)));
        }

        if (index % 20 == 19)
        {
            var first = new DateOnly(2027, 3, 1).AddMonths(random.Next(12));
            Leg Averaged(double weight, string asset) => new Leg(weight, asset).WithAverage(first, first.AddMonths(1).AddDays(-1));
            return new([Averaged(42, "GASOLINE"), Averaged(-1, "CRUDE")], 22 + shift, Schedule.AtLastFixing, type);
        }

        var asset = Assets[random.Next(Assets.Length)];
        var far = near + 1 + random.Next(WidestCalendar);
        return index % 2 == 0
            ? new([new(1, Future(asset.Name, near)), new(-1, Future(asset.Name, far))], asset.Forward * (1 + shift) / 75, expiry, type)
            : new([new(42, Future("GASOLINE", near)), new(-1, Future("CRUDE", near))], 22 + shift, expiry, type);
    }

    private static Market MakeMarket()
    {
        double[] distances = [-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3];
        var market = new Market(Today).WithRates(RateCurve.Flat(0.035));
        foreach (var asset in Assets)
        {
            double Forward(int contract) => asset.Forward * (1 - 0.01 * contract);
            var contracts = Enumerable.Range(0, ContractsPerAsset);
            market = market.WithCurve(asset.Name, contracts.Select(i => new Future(MonthOf(i), Forward(i), LastTrade(i), volDecay: 0.3)));
            foreach (var i in contracts)
            {
                var expiry = (LastTrade(i).DayNumber - 1 - Today.DayNumber) / 365.0;
                var vol = asset.Vol * (1 - 0.03 * i);
                var strikes = distances.Select(z => Forward(i) * Math.Exp(z * vol * Math.Sqrt(expiry)));
                var vols = distances.Select(z => vol * (1 + asset.Skew * z + 0.012 * z * z));
                market = market.WithSmile(Future(asset.Name, i), Smile.FromQuotes(Forward(i), expiry, strikes, vols));
            }

            market = market.WithCorrelation(asset.Name, asset.Name, 0.97);
        }

        return market.WithCorrelation("CRUDE", "GASOLINE", 0.85).WithCorrelation("GAS", "POWER", 0.75);
    }
}
