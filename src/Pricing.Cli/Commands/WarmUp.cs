namespace Pricing.Cli;

/// <summary>
/// Most of a small book's time goes to compiling its method's vector code on its first use. A spare core does that by pricing
/// something, while the first still parses the arguments and reads the files.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (args is ["price" or "scenario" or "explain", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Price(MethodIn(args), withMarks: args.Contains("--marks"))) { IsBackground = true }.Start();
        }
    }

    /// <summary>Two positions, since a convention prices one alone by other code.</summary>
    public static PortfolioValue Price(Method? method, bool withMarks)
    {
        var smile = Smile.FromQuotes(forward: 100, expiry: 1, strikes: [80, 100, 120], vols: [0.33, 0.3, 0.29]);
        var spread = new Contract([new(1, "x"), new(-1, "y")], strike: 5, Schedule.Once(1));
        var market = new Market().WithSmile("x", smile).WithSmile("y", smile).WithCorrelation("x", "y", 0.5);
        market = withMarks ? market.WithMarks([new(spread, price: 10)]) : market;
        var value = new Portfolio([new(spread), new(spread)]).Price(market, method);
        value.RiskByMark();
        return value;
    }

    private static Method? MethodIn(string[] args) =>
        args.SkipWhile(word => word != "--method").Skip(1).Select(MethodOptions.Named).FirstOrDefault();
}
