namespace Pricing.Formulas;

/// <summary>The checks on a forward and a flat vol for each leg of an option.</summary>
internal static class FlatLegs
{
    public static (double[] Forwards, double[] Vols) Read(
        SpreadOption option,
        IEnumerable<double> forwards,
        IEnumerable<double> vols,
        Correlation correlation,
        [CallerArgumentExpression(nameof(vols))] string volsName = "")
    {
        Require.Given(option).RequireSpread();
        Require.Given(correlation);
        double[] levels = Require.Each(forwards, Require.Finite);
        double[] legVols = Require.Each(vols, Require.NonNegative, volsName);
        Require.Length(levels.Length, option.Weights.Count, nameof(forwards));
        Require.Length(legVols.Length, option.Weights.Count, volsName);
        Require.Length(correlation.Size, option.Weights.Count, "a row of correlation");
        return (levels, legVols);
    }
}
