namespace Pricing.Cli;

/// <summary>
/// Most of a small book's time goes to compiling the joint law's vector code on its first use. A spare core does that by pricing
/// something, while the first still parses the arguments and reads the files.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        var usesJoint = args.Contains(Method.Joint.Name) || !args.Contains("--method");
        if (args is ["price" or "scenario" or "explain", ..] && usesJoint && Environment.ProcessorCount > 1)
        {
            new Thread(() => Price(withMarks: args.Contains("--marks"))) { IsBackground = true }.Start();
        }
    }

    private static void Price(bool withMarks)
    {
        var smile = Smile.FromQuotes(forward: 100, expiry: 1, strikes: [80, 100, 120], vols: [0.33, 0.3, 0.29]);
        var spread = new Contract([new(1, "x"), new(-1, "y")], strike: 5, Schedule.Once(1));
        var market = new Market().WithSmile("x", smile).WithSmile("y", smile).WithCorrelation("x", "y", 0.5);
        new Portfolio([new(spread)]).Price(withMarks ? market.WithMarks([new(spread, price: 10)]) : market).RiskByMark();
    }
}
