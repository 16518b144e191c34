namespace Study;

/// <summary>One of the paper's two test cases, which differ only in Y's correlation with the variance.</summary>
internal sealed class TestCase
{
    public const double Expiry = 0.05, Correlation = 0.5;
    private const int PapersPaths = 1_000_000;

    private static readonly SpreadOption Option = SpreadOption.Exchange(Expiry);

    private TestCase(int number, double volCorrelationY)
    {
        Number = number;
        Model = new(Paper.Variance, new ModelLeg(1.5, -0.5), new ModelLeg(1, volCorrelationY), Correlation);
        X = Model.SmileOf(0, Paper.ForwardX, Expiry);
        Y = Model.SmileOf(1, Paper.ForwardX, Expiry);
    }

    public static string[] Conventions => ["atm", "lookup", "optimal"];

    public static double[] ForwardsY => Paper.Steps(80, 1, 41);

    public int Number { get; }

    public Model Model { get; }

    public Smile X { get; }

    public Smile Y { get; }

    public static TestCase[] Both() => [new(1, -0.6), new(2, 0.4)];

    public double Exact(double forwardY) => Model.ExactPrice(Option, [Paper.ForwardX, forwardY]);

    public double Price(string convention, double forwardY) =>
        MethodOf(convention).Price(Option, X, Y.WithForward(forwardY), Correlation).Price;

    /// <summary>The correlation at which the convention gives the exact price. Its weight stays that of the true correlation.</summary>
    public double ImpliedCorrelation(string convention, double forwardY) =>
        MethodOf(convention).ImplyCorrelation(Option, X, Y.WithForward(forwardY), Exact(forwardY)).Correlation
        ?? throw new InvalidOperationException($"No correlation gives the exact price at F_Y = {forwardY}.");

    /// <summary>The price at each of <see cref="ForwardsY"/> by the paper's own route. A weight on Y stands for its forward.</summary>
    public Estimate[] Simulate() =>
    [
        .. new Simulation(Model, Expiry, PapersPaths, seed: Number)
            .PriceAll(
                ForwardsY.Select(forwardY => SpreadOption.FromWeights(Expiry, 0, [Paper.ForwardX, -forwardY])), [1, 1], Estimator.Paper)
            .Select(estimate => estimate.Value),
    ];

    private Convention MethodOf(string convention) => Method.Linear(convention switch
    {
        "atm" => 0,
        "lookup" => 1,
        _ => Paper.WeightOf(Model),
    });
}
