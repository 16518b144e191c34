using Band = (double Low, double High);

namespace Pricing.Cli;

/// <summary>
/// One option of a ladder. Prices are present values, in the order of the ladder's methods, and null where a method has none.
/// </summary>
/// <param name="Level">The ratio or the strike.</param>
/// <param name="Prices">Each method's price.</param>
/// <param name="Interval">The main method's prices over the doubt in the correlation.</param>
/// <param name="Bounds">The present values that the two smiles allow.</param>
/// <param name="Working">A convention's valuation, for its look-up strikes and vols.</param>
/// <param name="Greeks">The main method's.</param>
/// <param name="Remarks">Each method's warnings and errors.</param>
internal sealed record Rung(
    double Level, double?[] Prices, Band? Interval, Band? Bounds, Valuation? Working, Greeks? Greeks, Remark[] Remarks)
{
    /// <summary>The paper's a*, where it has one.</summary>
    public double? OptimalWeight { get; init; }
}

/// <summary>Something that a method said of a rung. Remarks on one topic differ only in their numbers.</summary>
internal sealed record Remark(Method Method, object Topic, string Text)
{
    /// <summary>One sentence for some remarks on one topic: who said them, and the first of them.</summary>
    public static string Summary(IEnumerable<Remark> same) =>
        $"{string.Join(", ", same.Select(remark => remark.Method.Name).Distinct())}: {same.First().Text.TrimEnd('.')}.";
}

/// <summary>A family of options priced by every method.</summary>
internal sealed class Ladder
{
    public Ladder(LadderTerms terms, CorrelationView correlation, Method main, double[] levels, CancellationToken cancellation)
    {
        Terms = terms;
        Correlation = correlation;
        Main = main;
        Methods = MethodsWith(main);
        var columns = Array.ConvertAll(Methods, method => Column(method, levels, cancellation));
        Rungs = [.. levels.Select((level, i) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return ToRung(level, Array.ConvertAll(columns, column => column?.Positions[i]));
        })];
    }

    public LadderTerms Terms { get; }

    public CorrelationView Correlation { get; }

    public Method[] Methods { get; }

    /// <summary>The method that the interval is for.</summary>
    public Method Main { get; }

    /// <summary>
    /// The method whose look-up points are shown. One that uses whole smiles has none, so the bounded convention stands in.
    /// </summary>
    public Method Convention => Main is Convention ? Main : Method.Bounded;

    public IReadOnlyList<Rung> Rungs { get; }

    public static Method[] MethodsWith(Method main) => [.. MethodOptions.All.Append(main).Distinct()];

    public double? Price(Rung rung, Method method) => rung.Prices[Array.IndexOf(Methods, method)];

    public double? NormalVol(Rung rung, Method method) => Price(rung, method) is { } price ? Terms.NormalVol(rung.Level, price) : null;

    public static double? Gap(Rung rung) => rung.Prices.Max() - rung.Prices.Min();

    /// <summary>The gap between two methods that use whole smiles, and assume opposite things of how the vols move.</summary>
    public double? ModelRisk(Rung rung) => Price(rung, Method.SharedVol) - Price(rung, Method.Copula) is { } gap ? Math.Abs(gap) : null;

    /// <summary>The correlation at which the at-the-money vols give a method's price.</summary>
    public double? ImpliedCorrelation(Rung rung, Method method) => Price(rung, method) is { } price
        ? Terms.ImplyCorrelation(Method.AtTheMoney, rung.Level, price).Correlation
        : null;

    private PortfolioValue? Column(Method method, double[] levels, CancellationToken cancellation)
    {
        if (Correlation.Priced(method, Terms, levels) is not var (portfolio, market))
        {
            return null;
        }

        var run = new RunOptions(cancellation: cancellation);
        return method == Main ? portfolio.Risk(market, method, run: run) : portfolio.Price(market, method, run);
    }

    /// <summary>Only the convention whose look-up strikes are shown says where it left the quotes.</summary>
    private IEnumerable<Remark> Remarks(Method method, PositionValue? value)
    {
        if (value is not { Fault: null })
        {
            return [new(method, (method, value?.Fault?.Field), value?.Fault?.Message ?? "no correlation gives the quote")];
        }

        const string Beyond = "a smile is read beyond its quotes";
        return value.Warnings.Select(warning => warning.Kind == WarningKind.BeyondQuotes && method != Convention
            ? new Remark(method, Beyond, Beyond)
            : new(method, warning.Kind == WarningKind.DoubtfulMark ? warning : (warning.Kind, warning.Leg), warning.Message));
    }

    private Rung ToRung(double level, PositionValue?[] values)
    {
        List<Remark> remarks = [.. Methods.Zip(values).SelectMany(each => Remarks(each.First, each.Second))];
        var main = values[Array.IndexOf(Methods, Main)];
        Band? interval = null;
        try
        {
            interval = main?.Price is null ? null : Correlation.Interval(Main, Terms, level);
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
        {
            remarks.Add(new(Main, nameof(interval), $"there is no interval: {fault.Message}"));
        }

        var working = values[Array.IndexOf(Methods, Convention)]?.Working;
        var prices = Array.ConvertAll(values, value => value?.Price);
        return new(level, prices, interval, Terms.Bounds(level), working, main?.Greeks, [.. remarks])
        {
            OptimalWeight = values[Array.IndexOf(Methods, Method.Optimal)]?.Working?.A,
        };
    }
}
