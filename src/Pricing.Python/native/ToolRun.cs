using System.CommandLine;
using System.Text.Json.Nodes;
using Pricing.Cli;
using Pricing.MarketData;

namespace Pricing.Native;

/// <summary>
/// One run of the tool, whose arguments may name DataFrames and kept markets in place of files. It knows no command and no column, so
/// Python has whatever the tool has.
/// </summary>
internal sealed class ToolRun(Request request) : IHost
{
    private const string NotePrefix = "pricing: ";

    /// <summary>How the tool's advice to ask a shell for its help starts.</summary>
    private const string ShellAdvice = "run 'pricing";

    /// <summary>Gives what the command wrote, if it has records.</summary>
    private Func<JsonNode?> records = () => null;

    /// <summary>Runs a command, for its records and whatever else it prints.</summary>
    public Reply Records(CancellationToken cancellation)
    {
        using var printed = new MemoryStream();
        var notes = Run(Program.Commands(), printed, cancellation);
        return new Reply(new() { ["records"] = records(), ["text"] = Terminal.Utf8.GetString(printed.ToArray()) }).Noting(notes);
    }

    /// <summary>Reads a market by the tool's own options.</summary>
    public Reply Market(CancellationToken cancellation)
    {
        var command = new MarketCommand();
        var notes = Run(new() { [command.Name] = () => command }, Stream.Null, cancellation);
        return Reply.Of(command.Market!).Noting(notes);
    }

    public IRowSource? TableNamed(string name) => request.Part("tables") is var tables && tables.Has(name)
        ? new FrameSource(name, tables.Parts(name))
        : null;

    public Market? MarketNamed(string name)
    {
        var markets = request.Part("markets");
        var kept = markets.Has(name) ? markets.Kept<object>(name) : null;
        return kept is Smile || request.Part("tables").Has(name)
            ? throw new UsageException($"{name} must be a Market or a path. Market.read makes one of DataFrames, such as smiles=frame.")
            : (Market?)kept;
    }

    public RecordWriter OpenRecords(TextSink sink, string[] columns)
    {
        var writer = new FrameWriter(sink, columns);
        records = writer.ToJson;
        return writer;
    }

    /// <summary>The lines of standard error.</summary>
    /// <exception cref="UsageException">The call is unusable. Those lines say why.</exception>
    private string[] Run(Dictionary<string, Func<Subcommand>> commands, Stream output, CancellationToken cancellation)
    {
        using var errors = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Synchronized(errors)) { InputIsClosed = true };
        var exitCode = Dispatcher.Run(commands, request.Texts("arguments"), terminal, cancellation, this);
        var lines = $"\n{errors}".TrimEnd().Split($"\n{NotePrefix}", StringSplitOptions.RemoveEmptyEntries);
        var notes = Array.FindAll(lines, line => !line.StartsWith(ShellAdvice, StringComparison.Ordinal));
        return exitCode is ExitCode.Ok or ExitCode.RowError ? notes : throw new UsageException(string.Join('\n', notes));
    }

    private sealed class MarketCommand : Subcommand
    {
        private readonly MarketOptions markets = new();
        private readonly Option<string> newMarks = Declare.Text("--new-marks", "FILE", "Marks to add to a market that is kept.");

        public MarketCommand()
            : base("market", "Read a market, to keep it.") => Takes([.. markets.Symbols, newMarks]);

        public Market? Market { get; private set; }

        public override int Run(Invocation call)
        {
            var market = markets.Read(call);
            Market = call.Get(newMarks) is { } path ? market.WithMarks(Book.ReadMarks(path, market, call.ReadOptions)) : market;
            return ExitCode.Ok;
        }
    }
}
