using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>One run of a command: its arguments, and the way to its input and output.</summary>
internal sealed class Invocation(ParseResult parsed, Subcommand command, Terminal terminal, CancellationToken cancellation)
{
    private readonly List<string> marketFolders = [];
    private RecordWriter? records;

    public Terminal Terminal => terminal;

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation => cancellation;

    public OutputFormat Format => command.FormatIn(parsed) ?? (OutputExtension == ".xlsx" ? OutputFormat.Workbook : command.DefaultFormat);

    /// <summary>Whether records appear on the screen as they are written.</summary>
    public bool PrintsToScreen => command.OutputIn(parsed) is null && terminal.OutputIsScreen;

    /// <summary>The reading options that the user gave, <c>--as-of</c> among them. A reader's notes go to standard error.</summary>
    public ReadOptions ReadOptions => field ??= command.ReadOptionsIn(parsed, Note);

    private string? OutputExtension => Path.GetExtension(command.OutputIn(parsed))?.ToLowerInvariant();

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public string? GetIfGiven(Argument<string> argument) => parsed.GetValue(argument);

    /// <summary>Tells the call of a folder that it reads from, so that no output replaces one of that folder's market files.</summary>
    public void ReadsMarketIn(string folder) => marketFolders.Add(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    /// <summary>Writes one line to standard error, with any control characters made harmless.</summary>
    public void Note(string message) => terminal.Tell(message);

    /// <summary>
    /// Starts the output that <c>--format</c> and <c>--out</c> ask for. It counts as written only after
    /// <see cref="RecordWriter.Complete"/>.
    /// </summary>
    public RecordWriter OpenRecords(IReadOnlyList<string> columns)
    {
        var path = command.OutputIn(parsed);
        if (Format == OutputFormat.Table && command.FormatIn(parsed) is null && OutputExtension is ".csv" or ".json")
        {
            Note($"{path} gets a table for reading. Give --format {OutputExtension[1..]} for a file that programs can read.");
        }

        if (Format != OutputFormat.Workbook && OutputExtension is ".xlsx" or ".xls")
        {
            Note($"{path} gets text. For a workbook, end its name in .xlsx and leave out --format.");
        }

        var file = path is null ? null : CreateFile(path);
        var sink = new TextSink(file?.Stream ?? terminal.Output, file, cancellation);
        return records = Format switch
        {
            OutputFormat.Csv => new CsvWriter(sink, columns, PrintsToScreen),
            OutputFormat.Json => new JsonWriter(sink, columns),
            OutputFormat.Workbook => new WorkbookWriter(sink, columns, file!.Stream, command.Name),
            _ => new TableWriter(sink, columns, PrintsToScreen ? terminal.Width : Terminal.DefaultWidth),
        };
    }

    /// <summary>
    /// Starts the output of a command that answers each input row: <c>id</c>, these columns, <c>status</c> and <c>message</c>.
    /// </summary>
    public RowReport OpenRows(IReadOnlyList<string> columns, IReadOnlyList<string>? trailing = null) =>
        new(OpenRecords(["id", .. columns, "status", "message", .. trailing ?? []]), columns.Count);

    /// <summary>Starts a file that the user named in an option, unless the call names it twice and would overwrite its own input.</summary>
    public AtomicFile CreateFile(string path)
    {
        var target = AtomicFile.Resolve(path);
        var mentions = parsed.Tokens.Count(token => File.Exists(token.Value) && AtomicFile.Resolve(token.Value) == target);
        if (marketFolders.Contains(Path.GetDirectoryName(target)!)
            && Enum.GetNames<MarketTable>().Contains(Path.GetFileNameWithoutExtension(target), StringComparer.OrdinalIgnoreCase))
        {
            throw new UsageException($"{path} would become one of the market's own files. Choose another name for the output.");
        }

        return mentions > 1 && !AtomicFile.IsDevice(path)
            ? throw new UsageException($"{path} is named twice, and writing it would destroy an input. Choose another name for the output.")
            : new(path, cancellation);
    }

    /// <summary>What to add to the message of a run that stopped early.</summary>
    public string DescribeUnfinishedOutput() => records is null or { IsComplete: true } ? ""
        : command.OutputIn(parsed) is { } path && !AtomicFile.IsDevice(path) ? $" The output is incomplete, so {path} was not written."
        : " The output is incomplete.";
}
