namespace Pricing.MarketData;

/// <summary>The columns of a cases file that describe its model.</summary>
internal sealed class ModelColumns(Header header)
{
    /// <summary>The square of the highest vol that a book takes without a per cent sign.</summary>
    private const int HighestVariance = 25;

    private const int HighestScale = 50;
    private const double HighVolOfVol = 10;

    private readonly Column model = header.Find("model"), v0 = header.Require("v0"), nu = header.Require("nu");
    private readonly Column kappa = header.Find("kappa"), theta = header.Find("theta"), hurst = header.Find("hurst");
    private readonly Column correlation = header.Find("correlation", "correlation_12");
    private readonly Column[] scales = [header.Find("scale_1"), header.Find("scale_2")];
    private readonly Column[] volCorrelations = [header.Find("vol_correlation_1"), header.Find("vol_correlation_2")];

    public static string[] Names =>
        ["model", "v0", "nu", "kappa", "theta", "hurst", "correlation", "scale_1", "scale_2", "vol_correlation_1", "vol_correlation_2"];

    public bool GivesSecondLeg(TableRow row) => !(row.IsMissing(scales[1]) && row.IsMissing(volCorrelations[1]));

    public Model Read(TableRow row, int legs, List<string> warnings)
    {
        var variance = Variance(row, warnings);
        var x = Leg(row, 0);
        if (legs == 1)
        {
            return new(variance, x);
        }

        // A riskless leg needs no correlations: any that hold together give the same price.
        var y = Leg(row, 1);
        var mayBeOmitted = x.Scale == 0 || y.Scale == 0;
        return new(
            variance,
            x,
            y,
            mayBeOmitted && row.IsEmpty(correlation) ? x.VolCorrelation * y.VolCorrelation : CorrelationIn(row, correlation));
    }

    private static double CorrelationIn(TableRow row, Column column) => row.Correlation(column) ?? throw row.Missing(column);

    private static double NonNegative(TableRow row, Column column) =>
        (row.Fraction(column) ?? throw row.Missing(column)) is >= 0 and var value
            ? value
            : throw row.Broken(column, "must not be negative");

    private static double VarianceIn(TableRow row, Column column) =>
        NonNegative(row, column) is <= HighestVariance and var value
            ? value
            : throw row.Broken(column, $"must not be above {HighestVariance}. It is a variance: for a vol of 20%, write 0.04");

    private ModelLeg Leg(TableRow row, int leg)
    {
        var scale = row.IsEmpty(scales[leg]) ? 1 : NonNegative(row, scales[leg]);
        return scale >= HighestScale
            ? throw row.Broken(scales[leg], $"must be below {HighestScale}. If it is in per cent, add the % sign")
            : new(scale, scale == 0 && row.IsEmpty(volCorrelations[leg]) ? 0 : CorrelationIn(row, volCorrelations[leg]));
    }

    private VarianceProcess Variance(TableRow row, List<string> warnings)
    {
        var start = VarianceIn(row, v0);
        var volOfVol = NonNegative(row, nu);
        if (volOfVol > HighVolOfVol)
        {
            warnings.Add(
                FormattableString.Invariant($"{nu.Name} is {volOfVol}, which is very high. If it is in per cent, add the % sign."));
        }

        return ColumnName.Key(row.Text(model) ?? "heston") switch
        {
            "heston" => VarianceProcess.Heston(start, NonNegative(row, kappa), VarianceIn(row, theta), volOfVol),
            "lognormal" => VarianceProcess.Lognormal(start, volOfVol),
            "roughbergomi" => VarianceProcess.RoughBergomi(start, volOfVol, row.Fraction(hurst) ?? throw row.Missing(hurst)),
            _ => throw row.Broken(model, "must be heston, lognormal or rough-bergomi"),
        };
    }
}
