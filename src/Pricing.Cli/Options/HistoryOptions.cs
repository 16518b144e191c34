using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>A correlation from two histories, with the returns behind it and what a user should know of them.</summary>
internal sealed record CorrelationEstimate(CorrelationPosterior Posterior, PairedReturns Returns, int Step)
{
    public string? Warning => Posterior.Warnings.Count == 0 ? null : string.Join(' ', Posterior.Warnings.Select(warning => $"{warning}."));

    public string FirstDate => Dates.Iso(Returns.SharedDates[0]);

    public string LastDate => Dates.Iso(Returns.SharedDates[^1]);
}

/// <summary>The options that choose returns from two price histories.</summary>
internal sealed class HistoryOptions
{
    private readonly Option<DateOnly?> from = Declare.Date("--from", "The first date of the histories to use.");
    private readonly Option<DateOnly?> to = Declare.Date("--to", "The last date of the histories to use.");
    private readonly Option<long?> step = Declare.Integer(
        "--step", "The length of a return, in shared dates: 5 is a week. The default is 1, corrected for closing hours.", 1, 100_000);
    private readonly Option<string[]> columns = new("--column")
    {
        HelpName = "NAME",
        Description = "The name or number of the column of prices: once for both histories, or once for each."
    };

    public Symbol[] Symbols => [from, to, step, columns];

    public bool AreGiven(Invocation call) =>
        call.Get(from) is not null || call.Get(to) is not null || call.Get(step) is not null || call.Get(columns) is [_, ..];

    public CorrelationEstimate Estimate(Invocation call, string first, string second, Action<string> note)
    {
        var start = call.Get(from) ?? DateOnly.MinValue;
        var end = call.Get(to) ?? DateOnly.MaxValue;
        var days = (int?)call.Get(step);
        var names = call.Get(columns) ?? [];
        if (start > end || names.Length > 2)
        {
            throw new UsageException(start > end
                ? $"--from is {Dates.Iso(start)}, but must not be after --to, {Dates.Iso(end)}."
                : "--column must be given once or twice.");
        }

        var readOptions = call.ReadOptions with { OnNote = note };
        PriceHistory wholeX = HistoryFile.Read(first, names.FirstOrDefault(), readOptions);
        PriceHistory wholeY = HistoryFile.Read(second, names.LastOrDefault(), readOptions);
        PriceHistory x = wholeX.Between(start, end);
        PriceHistory y = wholeY.Between(start, end);
        var returns = PairedReturns.FromHistories(x, y, days ?? 1);
        try
        {
            var posterior = CorrelationPosterior.FromHistories(x, y, days);
            return new(posterior, returns, days ?? 1);
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
        {
            throw new UsageException(
                $"{fault.Message} {Span(first, wholeX)} and {Span(second, wholeY)}; "
                    + $"they share {Wording.Counted(returns.SharedDates.Length, "date")} in the period asked for.");
        }
    }

    private static string Span(string file, PriceHistory history) =>
        $"{file} runs from {Dates.Iso(history.Dates[0])} to {Dates.Iso(history.Dates[^1])}";
}
