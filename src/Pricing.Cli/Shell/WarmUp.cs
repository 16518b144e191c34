namespace Pricing.Cli;

/// <summary>
/// Most of a small book's time goes to compiling code on its first use. A spare core compiles the kernel's
/// by pricing something, while the first still parses the arguments and reads the files.
/// </summary>
internal static class WarmUp
{
    /// <summary>From about 20,000 rows on, the spare core is better spent on optimising the code that the rows do use.</summary>
    private const long LargeFileBytes = 1 << 20;

    public static void StartFor(string[] args)
    {
        if (args is ["price" or "implied-correlation" or "scenario" or "explain", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Run(args)) { IsBackground = true }.Start();
        }
    }

    private static void Run(string[] args)
    {
        if (args.Contains(Method.SharedVol.Name))
        {
            Method.SharedVol.PriceAll([Spread()]);
            return;
        }

        var isJoint = args.Contains(Method.Joint.Name) || !args.Contains("--method");
        var method = isJoint ? Method.Joint : Method.Bounded;
        PriceExchanges(method);
        if (!Array.Exists(args, IsLargeFile))
        {
            Smooth();
            method.PriceAll([Spread()]);
            PriceThreeLegs();
        }
    }

    /// <summary>It must not throw, though the word may be no valid path, and a file may go at any time.</summary>
    private static bool IsLargeFile(string path) => File.Exists(path) && new FileInfo(path) is { Exists: true, Length: > LargeFileBytes };

    private static void PriceExchanges(Method method)
    {
        var exchange = new Contract([new(1, "x"), new Leg(-1, "x").WithForward(95)], strike: 0, Schedule.Once(1));
        var position = new Position(exchange).WithCorrelation(0.3);
        new Portfolio([position, position]).Price(new Market().WithSmile("x", Quoted()), method);
    }

    private static void Smooth() => Smile.FromQuotes(
        forward: 100,
        expiry: 1,
        strikes: [70, 80, 90, 100, 110, 120, 130],
        vols: [0.35, 0.33, 0.31, 0.3, 0.295, 0.29, 0.29],
        SmileFit.Smooth);

    private static void PriceThreeLegs() => LognormalSpread.Price(
        SpreadOption.FromWeights(expiry: 1, strike: 5, [1, -0.5, -0.4]),
        [100, 100, 100],
        [0.3, 0.3, 0.3],
        Correlation.FromUpperTriangle(0.7, 0.5, 0.3));

    private static Trade Spread() => new(SpreadOption.Spread(expiry: 1, strike: 5), Quoted(), Quoted(), correlation: 0.3);

    private static Smile Quoted() => Smile.FromQuotes(forward: 100, expiry: 1, strikes: [80, 100, 120], vols: [0.33, 0.3, 0.29]);
}
