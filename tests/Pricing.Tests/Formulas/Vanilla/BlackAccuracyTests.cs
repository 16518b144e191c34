using Pricing.Coefficients;
using Pricing.Formulas;

namespace Pricing.Tests;

/// <summary>Errors are relative, and divided by the condition number: how much the problem itself magnifies rounding.</summary>
public class BlackAccuracyTests(ITestOutputHelper output)
{
    private const double Bound = 2e-15;

    [Theory, InlineData(Widths.One), InlineData(Widths.Vector), InlineData(Widths.Wide)]
    public void PricesMatchSixtyDigitArithmetic(string width)
    {
        var rows = ReferenceRow.Read("black.csv");
        var (prices, statuses) = (new double[rows.Length], new Status[rows.Length]);
        var inputs = new BlackInputs(
            Types(rows), Column(rows, "forward_1"), Column(rows, "strike"), Column(rows, "vol_1"), Column(rows, "expiry"));
        Widths.Run(width, new Black.PriceWork(inputs, prices, statuses), rows.Length);
        AssertPrecise(rows, prices);
        Assert.Equal(rows.Select(row => Black.Price(row.Type, row["forward_1"], row["strike"], row["vol_1"], row["expiry"])), prices);
    }

    [Theory, InlineData(Widths.One), InlineData(Widths.Vector), InlineData(Widths.Wide)]
    public void ImpliedVolsMatchSixtyDigitArithmetic(string width)
    {
        var rows = ReferenceRow.Read("implied-vol.csv");
        var (vols, statuses) = (new double[rows.Length], new Status[rows.Length]);
        var inputs = new BlackInputs(
            Types(rows), Column(rows, "forward"), Column(rows, "strike"), Column(rows, "price"), Column(rows, "expiry"));
        Widths.Run(width, new Black.ImpliedVolWork(inputs, vols, statuses), rows.Length);
        AssertPrecise(rows, vols);
        Assert.Equal(rows.Select(row => Black.ImpliedVol(row.Type, row["forward"], row["strike"], row["price"], row["expiry"])), vols);
    }

    [Fact]
    public void RandomCasesMatchTheSlowOracle()
    {
        var random = new Random(1);
        double worstPrice = 0, worstVol = 0;
        for (var i = 0; i < 3000; i++)
        {
            var totalVol = i % 2 == 0 ? Math.Pow(10, -7 + 8 * random.NextDouble()) : 3 * random.NextDouble();
            var distance = i % 3 == 0 ? 36 * random.NextDouble() : Math.Pow(10, -3 + 3.6 * random.NextDouble());
            var strike = 97.3 * Math.Exp(distance * totalVol);
            var (exact, elasticity) = BlackOracle.OutOfTheMoney(97.3, strike, totalVol, 1);
            worstPrice = Math.Max(
                worstPrice, Math.Abs(Black.Price(OptionType.Call, 97.3, strike, totalVol, 1) / exact - 1) / Math.Max(1, elasticity));
            worstVol = Math.Max(
                worstVol, Math.Abs(Black.ImpliedVol(OptionType.Call, 97.3, strike, exact, 1) / totalVol - 1) / Math.Max(1, 1 / elasticity));
        }

        output.WriteLine($"price {worstPrice:0.0e0}, vol {worstVol:0.0e0}");
        Assert.InRange(worstPrice, 0, Bound);
        Assert.InRange(worstVol, 0, Bound);
    }

    [Fact]
    public void TwoStepsConvergeFromEveryFirstGuess()
    {
        var worst = (Error: 0.0, TotalVol: 0.0, Distance: 0.0);
        for (var totalVol = 1e-9; totalVol < 30; totalVol *= 1.07)
        {
            for (var distance = 0.0; distance < 37 && distance * totalVol < 600; distance = distance * 1.05 + 1e-4)
            {
                var strike = Math.Exp(distance * totalVol);
                var price = Black.Price(OptionType.Call, 1, strike, totalVol, 1);
                if (price < 1 - 1e-14)
                {
                    var condition = Math.Max(1, price / (Black.Greeks(OptionType.Call, 1, strike, totalVol, 1).Vega * totalVol));
                    var error = Math.Abs(Black.ImpliedVol(OptionType.Call, 1, strike, price, 1) / totalVol - 1) / condition;
                    worst = error <= worst.Error ? worst : (error, totalVol, distance);
                }
            }
        }

        output.WriteLine($"{worst}");
        Assert.True(worst.Error <= 2 * Bound, $"{worst}");
    }

    [Fact]
    public void TheGeneratorWritesTheCoefficientsThatTheKernelHas() =>
        Assert.Equal(File.ReadAllText(Path.Combine(Repository.Root, "src/Pricing/Numerics/Polynomials.cs")), Approximations.Generate());

    private static double[] Column(ReferenceRow[] rows, string name) => [.. rows.Select(row => row[name])];

    private static OptionType[] Types(ReferenceRow[] rows) => [.. rows.Select(row => row.Type)];

    private void AssertPrecise(ReferenceRow[] rows, double[] answers)
    {
        var errors = rows.Zip(answers, (row, answer) => (Error: Math.Abs(answer / row["expected"] - 1) / row["condition"], row.Id))
            .ToArray();
        output.WriteLine($"{errors.Max()}");
        Assert.All(errors, error => Assert.InRange(error.Error, 0, Bound));
    }
}
