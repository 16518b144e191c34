using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>One run of a command: its arguments, and the way to its input and output.</summary>
internal sealed class Invocation(ParseResult parsed, Subcommand command, Terminal terminal, IHost? host, CancellationToken cancellation)
{
    private readonly List<string> marketFolders = [];
    private readonly HashSet<string> outputs = [];
    private RecordWriter? records;

    public Terminal Terminal => terminal;

    /// <summary>The program that runs the command, unless that is the tool itself.</summary>
    public IHost? Host => host;

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation => cancellation;

    public OutputFormat Format => command.FormatIn(parsed) ?? OutputExtension switch
    {
        ".csv" => OutputFormat.Csv,
        ".json" => OutputFormat.Json,
        ".xlsx" => OutputFormat.Workbook,
        _ => command.DefaultFormat,
    };

    /// <summary>Whether records appear on the screen as they are written.</summary>
    public bool PrintsToScreen => command.OutputIn(parsed) is null && terminal.OutputIsScreen;

    /// <summary>The reading options that the user gave, <c>--as-of</c> among them. A reader's notes go to standard error.</summary>
    public ReadOptions ReadOptions => field ??= command.ReadOptionsIn(parsed, Note) with { Tables = name => host?.TableNamed(name) };

    /// <summary>Whether a file to read is named <c>-</c>.</summary>
    public bool ReadsStandardInput =>
        parsed.Tokens.Where((token, i) => token.Value == "-" && parsed.Tokens[i - 1].Value is not ("--out" or "--separator")).Any();

    private string? OutputExtension => Path.GetExtension(command.OutputIn(parsed))?.ToLowerInvariant();

    /// <summary>How the kernel is to run a call: until Ctrl-C, and with any receiver of its progress.</summary>
    public RunOptions Run(IProgress<double>? progress = null) => new(progress: progress, cancellation: cancellation);

    /// <summary>Runs a call of the kernel, with a bar of this title if it turns out slow.</summary>
    public T WithBar<T>(string title, Func<RunOptions, T> work) => ProgressBar.IfSlow(terminal, title, progress => work(Run(progress)));

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public string? GetIfGiven(Argument<string> argument) => parsed.GetValue(argument);

    /// <summary>Tells the call of a folder that it reads from, so that no output replaces one of that folder's market files.</summary>
    public void ReadsMarketIn(string folder) => marketFolders.Add(folder);

    /// <summary>Writes one line to standard error, with any control characters made harmless.</summary>
    public void Note(string message) => terminal.Tell(message);

    /// <summary>
    /// Starts the output that <c>--format</c> and <c>--out</c> ask for. It counts as written only after
    /// <see cref="RecordWriter.Complete"/>.
    /// </summary>
    public RecordWriter OpenRecords(string[] columns)
    {
        var path = command.OutputIn(parsed);

        if (Format != OutputFormat.Workbook && OutputExtension is ".xlsx" or ".xls")
        {
            Note($"{path} gets text. For a workbook, end its name in .xlsx and leave out --format.");
        }

        var file = path is null ? null : CreateFile(path);
        var sink = new TextSink(file?.Stream ?? terminal.Output, file, cancellation);
        return records = host?.OpenRecords(sink, columns) ?? Format switch
        {
            OutputFormat.Csv => new CsvWriter(sink, columns, PrintsToScreen),
            OutputFormat.Json => new JsonWriter(sink, columns),
            OutputFormat.Workbook => new WorkbookWriter(sink, columns, file!.Stream, command.Name),
            _ => new TableWriter(sink, columns, PrintsToScreen ? terminal.Width : Terminal.DefaultWidth),
        };
    }

    /// <summary>Starts a record for each input row: <c>id</c>, its kept columns, these, <c>status</c> and <c>message</c>.</summary>
    public RecordWriter OpenRows(IEnumerable<string> results, IEnumerable<string>? kept = null) =>
        OpenRecords(["id", .. WithKept(kept ?? [], [.. results, "status", "message"])]);

    /// <summary>A book's own columns and then ours. One of its that has a name of ours gets a prefix, so each means one thing.</summary>
    public static string[] WithKept(IEnumerable<string> kept, string[] ours)
    {
        HashSet<string> taken = new(["id", .. ours], StringComparer.OrdinalIgnoreCase);
        return [.. kept.Select(Free), .. ours];

        string Free(string name) => taken.Add(name) ? name : Free("book_" + name);
    }

    /// <summary>Starts a file that the user named in an option, unless it would replace an input or another output.</summary>
    public AtomicFile CreateFile(string path)
    {
        var file = new AtomicFile(path.Length > 0 ? path : throw new UsageException("the name of an output file is empty."), cancellation);
        if (!AtomicFile.IsDevice(path) && WhatIsLostBy(RealPath.Of(path)) is { } loss)
        {
            file.Dispose();
            throw new UsageException($"{path} {loss}. Choose another name for the output.");
        }

        return file;
    }

    /// <summary>What to add to the message of a run that stopped early.</summary>
    public string DescribeUnfinishedOutput() => records is null or { IsComplete: true } ? ""
        : command.OutputIn(parsed) is { } path && !AtomicFile.IsDevice(path) ? $" The output is incomplete, so {path} was not written."
        : " The output is incomplete.";

    private static bool IsMarketFile(string path) =>
        Enum.GetNames<MarketTable>().Contains(Path.GetFileNameWithoutExtension(path), StringComparer.OrdinalIgnoreCase);

    private string? WhatIsLostBy(string target)
    {
        var folders = marketFolders.FindAll(Directory.Exists);
        var marketFiles = folders.SelectMany(Directory.GetFiles).Where(IsMarketFile);
        var isInMarket = folders.Exists(folder => RealPath.Of(folder) == Path.GetDirectoryName(target));
        if (marketFiles.Any(IsTarget) || (isInMarket && IsMarketFile(target)))
        {
            return "would become one of the market's own files";
        }

        // The output's own name is one mention.
        var mentions = parsed.Tokens.Select(token => token.Value).Concat(ReadsStandardInput ? ["/dev/stdin"] : []).Count(IsTarget);
        return !outputs.Add(target) ? "is named for two outputs"
            : mentions > 1 ? "is named twice, and writing it would destroy an input"
            : null;

        bool IsTarget(string path) => File.Exists(target) && File.Exists(path) && RealPath.Of(path) == target;
    }
}
