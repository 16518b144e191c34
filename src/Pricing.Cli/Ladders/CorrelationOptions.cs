using System.CommandLine;

namespace Pricing.Cli;

/// <summary>The three ways to give a ladder its correlation: a number, two histories, or a market quote.</summary>
internal sealed class CorrelationOptions
{
    private readonly Option<double?> given = Declare.Number("--correlation", "The correlation.", -1, 1);
    private readonly Option<string[]> files = new("--histories")
    {
        HelpName = "FILE FILE",
        Description = "Two price histories to estimate it from.",
        AllowMultipleArgumentsPerToken = true
    };
    private readonly Option<double?> quote = Declare.Number("--quote", "A market price to imply it from, for each method.", double.Epsilon);
    private readonly Option<double?> quoteAt = Declare.Number(
        "--quote-at", "The ratio or strike of that quote. The default is at the money.");
    private readonly Option<double?> shift = Declare.Number(
        "--correlation-shift", "How far to move the correlation for the interval. The default is 20% of its distance from 1 or -1.", 0, 2);
    private readonly HistoryOptions histories = new();

    public Symbol[] Symbols => [given, files, .. histories.Symbols, quote, quoteAt, shift];

    public string[] Files(Invocation call) => call.Get(files) ?? [];

    /// <summary>Refuses options that contradict each other, before any file is read.</summary>
    public void Check(Invocation call, bool hasMarket)
    {
        var paths = Files(call);
        var ways = WaysGiven(call);
        var fault = ways > 1 || (ways == 0 && !hasMarket)
                ? "give exactly one of --correlation NUMBER, --histories FILE FILE and --quote PRICE."
            : paths.Length is not (0 or 2) ? $"--histories has {paths.Length} files, but must have two."
            : paths.Length == 0 && histories.AreGiven(call) ? "--from, --to, --step and --column are for --histories."
            : paths.Length > 0 && call.Get(shift) is not null
                ? "--correlation-shift is not for --histories, whose interval comes from the posterior."
            : call.Get(quote) is null && call.Get(quoteAt) is not null ? "--quote-at needs --quote PRICE."
            : null;
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }

    public CorrelationView View(
        Invocation call, LadderTerms terms, Method main, MarkedLadder? marked, double? ofMarket, Action<string> note)
    {
        var move = call.Get(shift);
        if (marked is not null && WaysGiven(call) > 0)
        {
            note("the marks are not used, since the correlation is given.");
        }
        else if (marked?.View(main, move, note) is { } ofMarks)
        {
            return ofMarks;
        }

        if (call.Get(files) is [var first, var second])
        {
            var estimate = histories.Estimate(call, first, second, note);
            if (estimate.Warning is { } warning)
            {
                note(warning);
            }

            return new EstimatedCorrelation(
                estimate.Posterior,
                $"{estimate.Posterior.Observations} returns of {Wording.Counted(estimate.Step, "day")}, "
                    + $"{estimate.FirstDate} to {estimate.LastDate}");
        }

        if (call.Get(quote) is { } price)
        {
            return Implied(terms, main, price, call.Get(quoteAt) ?? terms.AtTheMoney, move, note);
        }

        var rho = call.Get(given) ?? ofMarket ?? throw new UsageException(
            $"the market has no correlation of {terms.X.Name} and {terms.Y.Name}. Give --correlation, --histories or --quote.");
        return new PointCorrelation(_ => rho, move, $"{rho}, {(call.Get(given) is null ? "from the market" : "as given")}");
    }

    /// <summary>
    /// Each method gets the correlation at which it returns the quote, so that the gaps are what is left after calibrating.
    /// </summary>
    private static PointCorrelation Implied(LadderTerms terms, Method main, double price, double level, double? move, Action<string> note)
    {
        if (!terms.IsOverStrikes && level <= 0)
        {
            throw new UsageException($"--quote-at is {level}, but a ratio must be positive.");
        }

        var implied = Ladder.MethodsWith(main).ToDictionary(method => method, method => terms.ImplyCorrelation(method, level, price));
        if (implied[main] is { Correlation: null } range)
        {
            throw new UsageException(
                $"--quote is {price}, but no correlation gives that under {main.Name}, whose prices at {terms.Axis} {level:G6} " +
                $"run from {range.MinPrice:G6} to {range.MaxPrice:G6}. The payoff is {terms.Payoff}.");
        }

        foreach (var (method, solved) in implied)
        {
            foreach (var warning in solved.Warnings.Where(warning => warning.Kind == WarningKind.SeveralRoots))
            {
                note($"under {method.Name}, {warning.Message}. The largest is used.");
            }
        }

        var each = string.Join(
            ", ", implied.Select(pair => $"{pair.Key.Name} {(pair.Value.Correlation is { } rho ? $"{rho:F4}" : "none")}"));
        return new(method => implied[method].Correlation, move, $"implied by a price of {price} at {terms.Axis} {level:G6}: {each}");
    }

    private int WaysGiven(Invocation call) =>
        ((bool[])[call.Get(given) is not null, Files(call).Length > 0, call.Get(quote) is not null]).Count(isGiven => isGiven);
}
