namespace Pricing.Cli;

/// <summary>One option of a ladder. Prices are present values, in the order of the ladder's methods, and null where a method has none.</summary>
/// <param name="Level">The ratio or the strike.</param>
/// <param name="Prices">Each method's price.</param>
/// <param name="Interval">The main method's prices over the doubt in the correlation.</param>
/// <param name="Working">A convention's valuation, for its look-up strikes and vols.</param>
/// <param name="Messages">Each method's warnings and errors.</param>
internal sealed record Rung(double Level, double?[] Prices, (double Low, double High)? Interval, Valuation? Working, IReadOnlyList<string> Messages)
{
    public double? Gap => Prices.Max() - Prices.Min();
}

/// <summary>A family of options priced by every method.</summary>
internal sealed class Ladder
{
    public Ladder(LadderTerms terms, CorrelationView correlation, Method main, double[] levels, CancellationToken cancellation)
    {
        (Terms, Correlation, Main) = (terms, correlation, main);
        Methods = MethodsWith(main);
        var valuations = Array.ConvertAll(Methods, method =>
        {
            cancellation.ThrowIfCancellationRequested();
            return correlation.For(method) is { } rho ? method.PriceAll(levels.Select(level => terms.Trade(level, rho))) : null;
        });
        Rungs = [.. levels.Select((level, i) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return ToRung(level, Array.ConvertAll(valuations, column => column?[i]));
        })];
    }

    public LadderTerms Terms { get; }

    public CorrelationView Correlation { get; }

    public Method[] Methods { get; }

    /// <summary>The method that the interval is for.</summary>
    public Method Main { get; }

    /// <summary>The method whose look-up points are shown. One that uses whole smiles has none, so the bounded convention stands in.</summary>
    public Method Convention => Main is Convention ? Main : Method.Bounded;

    public IReadOnlyList<Rung> Rungs { get; }

    public static Method[] MethodsWith(Method main) => [.. MethodOptions.All.Append(main).Distinct()];

    public double? Price(Rung rung, Method method) => rung.Prices[Array.IndexOf(Methods, method)];

    /// <summary>The gap between the two methods that use whole smiles, which assume opposite things of how the vols move.</summary>
    public double? ModelRisk(Rung rung) => Price(rung, Method.SharedVol) - Price(rung, Method.Copula) is { } gap ? Math.Abs(gap) : null;

    public string Status(Rung rung) => Price(rung, Main) is null ? "error" : rung.Messages.Count > 0 ? "warning" : "ok";

    /// <summary>The correlation at which the at-the-money vols give a method's price.</summary>
    public double? ImpliedCorrelation(Rung rung, Method method) => Price(rung, method) is { } price
        ? Method.AtTheMoney.ImplyCorrelation(Terms.Option(rung.Level), Terms.X.Smile, Terms.Y.Smile, price / Terms.DiscountFactor).Correlation
        : null;

    /// <summary>Only the convention whose look-up strikes are shown says where it left the quotes, lest each rung repeat it for every method.</summary>
    private IEnumerable<string> Remarks(Method method, Result<Valuation>? result) => result is { IsOk: true } priced
        ? priced.Value.Warnings.Select(warning => warning.Kind == WarningKind.BeyondQuotes && method != Convention ? "a smile is read beyond its quotes" : warning.Message)
        : [result?.Error ?? "no correlation gives the quote"];

    private Rung ToRung(double level, Result<Valuation>?[] results)
    {
        var valuations = Array.ConvertAll(results, result => result is { IsOk: true } priced ? priced.Value : null);
        List<string> messages = [.. Methods
            .SelectMany((method, i) => Remarks(method, results[i]).Distinct().Select(text => (method.Name, text)))
            .GroupBy(said => said.text, (text, same) => $"{string.Join(", ", same.Select(said => said.Name))}: {text.TrimEnd('.')}.")];

        (double, double)? interval = null;
        try
        {
            if (valuations[Array.IndexOf(Methods, Main)] is not null)
            {
                var (low, high) = Correlation.Interval(Main, Terms, level);
                interval = (Terms.DiscountFactor * low, Terms.DiscountFactor * high);
            }
        }
        catch (ArgumentException fault)
        {
            messages.Add($"{Main.Name} has no interval: {fault.Message}");
        }

        return new(level, Array.ConvertAll(valuations, valuation => Terms.DiscountFactor * valuation?.Price), interval, valuations[Array.IndexOf(Methods, Convention)], messages);
    }
}
