using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>One run of a command: its arguments, and the way to its input and output.</summary>
internal sealed class Invocation(ParseResult parsed, Subcommand command, Terminal terminal, CancellationToken cancellation)
{
    private RecordWriter? records;

    public Terminal Terminal => terminal;

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation => cancellation;

    public OutputFormat Format => command.FormatIn(parsed) ?? command.DefaultFormat;

    /// <summary>The reading options that the user gave, <c>--as-of</c> among them. A reader's notes go to standard error.</summary>
    public ReadOptions ReadOptions => field ??= command.ReadOptionsIn(parsed, Note);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>Writes one line to standard error, with any control characters made harmless.</summary>
    public void Note(string message) => terminal.Tell(message);

    /// <summary>Starts the output that <c>--format</c> and <c>--out</c> ask for. It counts as written only after <see cref="RecordWriter.Complete"/>.</summary>
    public RecordWriter OpenRecords(IReadOnlyList<string> columns)
    {
        var path = command.OutputIn(parsed);
        if (Format == OutputFormat.Table && command.FormatIn(parsed) is null && Path.GetExtension(path)?.ToLowerInvariant() is (".csv" or ".json") and var extension)
        {
            Note($"{path} gets a table for reading. Give --format {extension[1..]} for a file that programs can read.");
        }

        var file = path is null ? null : CreateFile(path);
        var sink = new TextSink(file?.Stream ?? terminal.Output, file, cancellation);
        var isScreen = file is null && terminal.OutputIsScreen;
        return records = Format switch
        {
            OutputFormat.Csv => new CsvWriter(sink, columns, isScreen),
            OutputFormat.Json => new JsonWriter(sink, columns),
            _ => new TableWriter(sink, columns, isScreen ? terminal.Width : Terminal.DefaultWidth),
        };
    }

    /// <summary>Starts the output of a command that answers each input row: <c>id</c>, these columns, <c>status</c> and <c>message</c>.</summary>
    public RowReport OpenRows(IReadOnlyList<string> columns) => new(OpenRecords(["id", .. columns, "status", "message"]), columns.Count);

    /// <summary>Starts a file that the user named in an option, unless the call names it twice and would overwrite its own input.</summary>
    public AtomicFile CreateFile(string path)
    {
        var target = AtomicFile.Resolve(path);
        var mentions = parsed.Tokens.Count(token => File.Exists(token.Value) && AtomicFile.Resolve(token.Value) == target);
        return mentions > 1 && !AtomicFile.IsDevice(path)
            ? throw new UsageException($"{path} is named twice, and writing it would destroy an input. Choose another name for the output.")
            : new(path, cancellation);
    }

    /// <summary>What to add to the message of a run that stopped early.</summary>
    public string DescribeUnfinishedOutput() => records is null or { IsComplete: true } ? ""
        : command.OutputIn(parsed) is { } path && !AtomicFile.IsDevice(path) ? $" The output is incomplete, so {path} was not written."
        : " The output is incomplete.";
}
