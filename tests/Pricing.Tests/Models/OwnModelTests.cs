namespace Pricing.Tests;

public class OwnModelTests
{
    private static readonly double[] Forwards = [100, 95];
    private static readonly CancellationToken Token = TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Estimator.Conditional)]
    [InlineData(Estimator.Paper)]
    public void HestonWrittenAsAStepHasHestonsPrice(Estimator estimator)
    {
        var own = VarianceProcess.FromStep(0.09, (v, _, dt, z) => Math.Max(v + 2 * (0.16 - v) * dt + 0.4 * Math.Sqrt(v * dt) * z, 0));
        var option = SpreadOption.Exchange(0.5);
        var simulation = new Simulation(ModelOf(own), 0.5, paths: 20_000);
        var estimate = simulation.Price(option, Forwards, estimator, cancellation: Token);

        // Euler's scheme lags the variance by half a step, which costs about 0.005.
        var exact = ModelOf(VarianceProcess.Heston(0.09, 2, 0.16, 0.4)).ExactPrice(option, Forwards);
        Assert.Equal(exact, estimate.Price, 4 * estimate.StandardError + 0.01);
        Assert.InRange(estimate.StandardError, 1e-4, 0.03);
        Assert.False(simulation.HasEnoughSteps || simulation.Model.HasExactPrice(option, Forwards));
    }

    [Fact]
    public void ANegativeVarianceIsRefused()
    {
        var simulation = new Simulation(ModelOf(VarianceProcess.FromStep(0.01, (v, _, _, z) => v + z)), 0.5, paths: 100);
        var thrown = Assert.Throws<FaultException>(() => simulation.Price(SpreadOption.Exchange(0.5), Forwards, cancellation: Token));
        Assert.StartsWith("the step's variance is -", thrown.Message);
    }

    [Fact]
    public void SeveralPayoffsShareOnePassAndAControlSharpensThem()
    {
        var model = ModelOf(VarianceProcess.Heston(0.09, 2, 0.09, 0.4));
        var simulation = new Simulation(model, 0.5, paths: 20_000);
        var exact = model.ExactPrice(SpreadOption.Exchange(0.5), Forwards);
        var plain = simulation.PricePayoffs([Call(2), (_, _) => throw new FormatException("no"), Call(4)], Forwards, cancellation: Token);
        var sharp = simulation.PricePayoffs([Call(2)], Forwards, new(Call(0), exact), cancellation: Token)[0].Value;

        Assert.Equal(simulation.PricePayoff(Call(4), Forwards, cancellation: Token).Price, plain[2].Value.Price);
        Assert.Equal("the payoff threw FormatException: no.", plain[1].Fault.Message);
        Assert.InRange(sharp.StandardError, 0, plain[0].Value.StandardError / 8);
        Assert.Equal(
            simulation.Price(SpreadOption.Spread(0.5, 2), Forwards, cancellation: Token).Price, sharp.Price, 4 * sharp.StandardError);
        Assert.Contains(
            "on these paths it averages",
            Assert.Throws<FaultException>(
                () => simulation.PricePayoffs([Call(2)], Forwards, new(Call(0), 1.1 * exact), null, Token)).Message);

        static PathPayoff Call(double strike) => (paths, payoffs) =>
        {
            for (var i = 0; i < paths.Count; i++)
            {
                payoffs[i] = Math.Max(paths.Forwards(0, paths.Steps)[i] - paths.Forwards(1, paths.Steps)[i] - strike, 0);
            }
        };
    }

    [Theory]
    [InlineData(0.04, 2, 0.09, 0.6)]
    [InlineData(0.3, 0.7, 0.1, 1.2)]
    [InlineData(0.005, 4, 0.008, 0.15)]
    public void ACalibrationFindsTheModelOfItsSmiles(double v0, double kappa, double theta, double nu)
    {
        var model = ModelOf(VarianceProcess.Heston(v0, kappa, theta, nu));
        double[] expiries = [0.1, 0.5, 1.5];
        var surfaces = Enumerable.Range(0, 2).Select(leg => Surface.FromSmiles(expiries.Select(time => model.SmileOf(leg, 100, time))));
        var fit = HestonFit.FromSurfaces(surfaces, model.Correlation, Token);

        Assert.Empty(fit.Warnings);
        Assert.InRange(fit.RmsError, 0, 1e-4);
        Assert.Equal(Parameters(model), Parameters(fit.Model), (a, b) => Math.Abs(b / a - 1) < 0.01);

        static double[] Parameters(Model of) =>
            [of.Variance.V0, of.Variance.Kappa.Value, of.Variance.Theta.Value, of.Variance.Nu, of.Legs[1].Scale, of.Legs[1].VolCorrelation];
    }

    [Fact]
    public void SmilesThatNoSharedVarianceGivesAreWarnedOf()
    {
        var fit = HestonFit.FromPair(Examples.X.Tilted(-0.2), Examples.Y.Tilted(0.3), correlation: 1);
        Assert.Contains(fit.Warnings, warning => warning.Kind == WarningKind.PoorFit);
    }

    private static Model ModelOf(VarianceProcess variance) => new(variance, new ModelLeg(1, -0.6), new ModelLeg(0.8, -0.3), 0.5);
}
