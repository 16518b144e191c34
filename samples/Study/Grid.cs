namespace Study;

/// <summary>One option of the grid: its exact price, and Margrabe's error under each convention.</summary>
internal sealed record Outcome(
    Model Model, double Expiry, double ForwardY, double Exact, double Weight, IReadOnlyDictionary<string, double> Errors)
{
    public double Correlation => Model.Correlation[0, 1];

    public bool IsWithinBounds => Weight is >= Paper.LowestWeight and <= Paper.HighestWeight;
}

/// <summary>The paper's "extensive numerical investigations", with exact prices in place of simulated ones.</summary>
internal static class Grid
{
    private const double SmallestPrice = 0.01;

    public static double[] Expiries => [0.05, 0.1, 0.25, 0.5, 1];

    public static Outcome[] Run()
    {
        ModelLeg[] xs = [.. Paper.Steps(-0.72, 0.3, 5).Select(volCorrelation => new ModelLeg(1, volCorrelation))];
        ModelLeg[] ys = [.. Paper.Steps(-0.61, 0.3, 5).Select(volCorrelation => new ModelLeg(1.24, volCorrelation))];
        var smiles = xs.Concat(ys).SelectMany(leg => Expiries.Select(expiry => (leg, expiry)))
            .ToDictionary(key => key, key => SmileOf(key.leg, key.expiry));
        return
        [
            .. from expiry in Expiries
               from correlation in Paper.Steps(-0.9, 0.2, 10)
               from x in xs
               from y in ys
               where IsPositiveDefinite(correlation, x.VolCorrelation, y.VolCorrelation)
               let model = new Model(Paper.Variance, x, y, correlation)
               from forwardY in Paper.Steps(80, 4, 11)
               let outcome = Price(model, smiles[(x, expiry)], smiles[(y, expiry)].WithForward(forwardY))
               where outcome.Exact >= SmallestPrice
               select outcome,
        ];
    }

    /// <summary>A leg's exact smile, held flat outside the strikes 60 to 140 on a forward of 100, which reproduces the paper.</summary>
    private static Smile SmileOf(ModelLeg leg, double expiry)
    {
        var quoted = new Model(Paper.Variance, leg).SmileOf(0, Paper.ForwardX, expiry, Paper.Steps(60, 1, 81));
        return Smile.FromFunction(quoted.Forward, expiry, k => quoted.Vol(Math.Clamp(k, quoted.MinLogMoneyness, quoted.MaxLogMoneyness)));
    }

    private static bool IsPositiveDefinite(double a, double b, double c) => 1 + (2 * a * b * c) > (a * a) + (b * b) + (c * c);

    private static Outcome Price(Model model, Smile x, Smile y)
    {
        var option = SpreadOption.Exchange(x.Expiry);
        var exact = model.ExactPrice(option, [x.Forward, y.Forward]);
        var weight = Paper.WeightOf(model);
        return new(model, x.Expiry, y.Forward, exact, weight, new Dictionary<string, double>
        {
            ["atm"] = Error(0),
            ["lookup"] = Error(1),
            ["optimal"] = Error(weight),
            ["bounded"] = Error(Math.Clamp(weight, Paper.LowestWeight, Paper.HighestWeight)),
        });

        double Error(double a) => Method.Linear(a).Price(option, x, y, model.Correlation[0, 1]).Price - exact;
    }
}
