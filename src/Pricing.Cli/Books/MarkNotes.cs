namespace Pricing.Cli;

/// <summary>Says how closely a method meets a market's marks and smiles.</summary>
internal static class MarkNotes
{
    /// <summary>Beyond this many pairs and expiries, or doubtful marks, the rest are counted.</summary>
    private const int MostListed = 12;

    public static IReadOnlyList<PairFit> Tell(Invocation call, Market market, Method? method, Action<string>? note = null)
    {
        if (market.Marks.Count == 0)
        {
            return [];
        }

        note ??= call.Note;
        var fits = market.FitMarks(method, call.Run());
        var used = fits.Where(fit => fit.Correlation is not null).OrderByDescending(WorstMiss);
        List(note, [.. used.Select(Describe)], "more pairs and expiries are met as closely, or more so");

        var doubts = fits.SelectMany(fit => fit.Marks.Select(mark => mark.Warning)).OfType<Warning>().Distinct();
        List(note, [.. doubts.Select(doubt => $"warning: {doubt.Message}")], "more marks are doubtful");
        return fits;
    }

    private static void List(Action<string> note, string[] lines, string rest)
    {
        foreach (var line in lines.Length > MostListed ? [.. lines[..MostListed], $"{lines.Length - MostListed} {rest}"] : lines)
        {
            note($"marks: {line}.");
        }
    }

    private static double WorstMiss(PairFit fit) => fit.Marks.Max(mark => Math.Abs(mark.Price - mark.Mark.Price ?? 0));

    private static string Describe(PairFit fit) =>
        $"{fit.First} and {fit.Second} at {fit.Expiry:G4} years: correlation {fit.Correlation:F4}, "
        + $"{Wording.Counted(fit.Marks.Count, "mark")} met within {WorstMiss(fit):G2}"
        + (fit.Joint is { } law ? $", and the smiles within {100 * law.RmsResidual:F3} vol points (rms)" : "");
}
