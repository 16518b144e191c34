namespace Pricing.Cli.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private const string Header =
        "id,model,expiry,rate,quantity,strike,forward_1,forward_2,correlation,"
        + "scale_1,scale_2,vol_correlation_1,vol_correlation_2,v0,nu,kappa,theta,hurst\n";
    private const string FirstTestCase = "case,,0.05,0.1,-3,,100,90,0.5,1.5,1,-0.5,-0.6,0.15,0.5,1.5,0.15,\n";

    private static readonly double FirstTestCasePrice = 11.0592932212 * Math.Exp(-0.005);

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void ACalibrationFeedsModel()
    {
        using var folder = new Tool();
        string[] smiles = ["--smiles", Tool.Sample("smiles.csv")];
        var cases = Tool.Run(["calibrate", .. smiles, "--asset-1", "CRUDE", "--asset-2", "SOUR", "--correlation", "0.7", "--expiry", "6M"]);
        var exact = Tool.Csv("model", folder.Save("heston.csv", cases.Output));
        var book = folder.SaveRows("expiry=0.5 asset_1=CRUDE asset_2=SOUR correlation=0.7");

        Assert.InRange(Assert.Single(cases.Records).Number("rms_error"), 1e-5, 0.004);
        Assert.Equal("", exact.Errors);
        Assert.Equal(
            Tool.Csv(["price", book, .. smiles, "--method", "shared-vol"]).Records[0].Number("price"),
            exact.Records[0].Number("price"),
            0.05);
    }

    [Fact]
    public void TheDefaultEngineIsExactWhereAFormulaExists()
    {
        var outcome = Run(FirstTestCase + "strike,Heston,0.05,,,5,100,90,0.5,1.5,1,-0.5,-0.6,0.15,0.5,1.5,0.15,\n", "--paths", "2000");
        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal(FirstTestCasePrice, outcome["case"].Number("price"), 1e-9);
        Assert.Equal(-3 * FirstTestCasePrice, outcome["case"].Number("value"), 1e-8);
        Assert.Equal(("exact", ""), (outcome["case"]["engine"], outcome["case"]["std_error"]));
        Assert.Equal(("simulation", "ok"), (outcome["strike"]["engine"], outcome["strike"]["status"]));
    }

    [Theory]
    [InlineData("conditional", 0.002)]
    [InlineData("paper", 0.03)]
    public void SimulationAgreesWithinItsErrorAndRepeatsWithItsSeed(string estimator, double largestError)
    {
        string[] options = ["--engine", "simulation", "--paths", "1e4", "--estimator", estimator];
        var outcome = Run(FirstTestCase, options);
        Assert.InRange(outcome["case"].Number("std_error"), 1e-6, largestError);
        Assert.Equal(FirstTestCasePrice, outcome["case"].Number("price"), 4 * outcome["case"].Number("std_error"));
        Assert.Equal(outcome.Output, Run(FirstTestCase, [.. options, "--threads", "1"]).Output);
        Assert.NotEqual(outcome.Output, Run(FirstTestCase, [.. options, "--seed", "2"]).Output);
    }

    [Fact]
    public void OneLegIsAVanillaAsIsARisklessSecondLeg()
    {
        var outcome = Run("one,,1,,,90,100,,,,,-0.5,,0.15,0.5,1.5,0.15,\ntwo,,1,,,,100,90,,1,0,-0.5,,0.15,0.5,1.5,0.15,\n");
        Assert.Equal(outcome["one"].Number("price"), outcome["two"].Number("price"));
    }

    [Fact]
    public void TooFewStepsAreAWarning() =>
        Assert.Contains(
            "bias of 2 time steps", Run(FirstTestCase, "--engine", "simulation", "--paths", "1000", "--steps", "2")["case"]["message"]);

    [Theory]
    [InlineData("sabr,1,,,,100,90,0.5,1,1,0,0,0.04,0.5,1,0.04,", "model is 'sabr', but must be heston, lognormal or rough-bergomi")]
    [InlineData("heston,1,,,,100,90,0.9,1,1,-0.8,0.6,0.04,0.5,1,0.04,", "must lie in [-0.96, 0]")]
    [InlineData("heston,1,,,,100,90,0.5,1,1,0,-1.5,0.04,0.5,1,0.04,", "vol_correlation_2 is -1.5")]
    [InlineData("heston,1,,,,100,90,,1,1,0,0,0.04,0.5,1,0.04,", "correlation is empty")]
    [InlineData("heston,1,,,,100,90,0.5,1,1,0,0,30,0.5,1,0.04,", "v0 is 30")]
    [InlineData("heston,1,,,,100,90,0.5,1,1,0,0,0.04,0.5,,0.04,", "kappa is empty")]
    [InlineData("heston,1,,,,100,,0.5,1,1,0,0,0.04,0.5,1,0.04,", "forward_2 is empty")]
    [InlineData("heston,1,,,,100,,,1,,0,,0.04,0.5,1,0.04,", "strike is empty")]
    [InlineData("Rough Bergomi,1,,,,100,90,0.5,1,1,0,0,0.04,0.5,,,1.1", "hurst is 1.1")]
    [InlineData("lognormal,1,,,,100,90,0.5,1,1,0,0,0.04,0.5,,,", "Use --engine simulation")]
    public void ABadRowIsNamedAndTheRestAreAnswered(string row, string message)
    {
        var outcome = Run($"bad,{row}\n{FirstTestCase}", "--engine", "exact");
        Assert.Equal(
            (1, "error", "", "ok"), (outcome.ExitCode, outcome["bad"]["status"], outcome["bad"]["price"], outcome["case"]["status"]));
        Assert.Contains(message, outcome["bad"]["message"]);
    }

    [Theory]
    [InlineData("--paths", "1e12")]
    [InlineData("--paths", "0")]
    [InlineData("--steps", "1000000")]
    public void LimitsAreRefusedAtOnce(string option, string value)
    {
        var outcome = Run(FirstTestCase, option, value);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"{option} is ", outcome.Errors);
    }

    private Outcome Run(string rows, params string[] options) => Tool.Csv(["model", tool.Save("cases.csv", Header + rows), .. options]);
}
