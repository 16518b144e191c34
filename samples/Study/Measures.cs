using MathNet.Numerics.Statistics;

namespace Study;

/// <summary>The paper's measures of error.</summary>
internal static class Measures
{
    /// <summary>The column of errors at F_Y = F_X, where all conventions agree.</summary>
    public const string AtmError = "atm_error";

    /// <summary>As in the paper, the measure is taken for each correlation and then averaged. So MaxAE is a mean of maxima.</summary>
    public static double Of(IEnumerable<Outcome> outcomes, string measure, string column) => column == AtmError
        ? Of(outcomes.Where(outcome => outcome.ForwardY == Paper.ForwardX), measure, "atm")
        : outcomes.GroupBy(outcome => outcome.Correlation).Average(group => Pooled(group, measure, outcome => outcome.Errors[column]));

    private static double Pooled(IEnumerable<Outcome> outcomes, string measure, Func<Outcome, double> error) => measure switch
    {
        "MAE" => outcomes.Average(outcome => Math.Abs(error(outcome))),
        "MAPE" => outcomes.Average(outcome => Math.Abs(error(outcome)) / outcome.Exact),
        "RMSE" => outcomes.Select(error).RootMeanSquare(),
        "MaxAE" => outcomes.Select(error).MaximumAbsolute(),
        "MStd" => outcomes.GroupBy(outcome => outcome.Model).Average(acrossMoneyness => acrossMoneyness.Select(error).StandardDeviation()),
        _ => throw new ArgumentException($"measure is {measure}, which the paper does not have."),
    };
}
