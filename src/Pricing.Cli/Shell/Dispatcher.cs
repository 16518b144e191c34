using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>Parses the arguments, runs the command that they name, and turns whatever stops it into a message and an exit code.</summary>
internal static class Dispatcher
{
    private const string Description =
        "Prices spread and exchange options from each asset's implied-volatility smile. "
            + "Run 'pricing COMMAND --help' for a command's columns.";

    public static int Run(
        Dictionary<string, Func<Subcommand>> commands,
        IReadOnlyList<string> args,
        Terminal terminal,
        CancellationToken cancellation,
        IHost? host = null)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            args = args is ["help", ..] ? [.. args.Skip(1), "--help"] : args;
            var root = new Command("pricing", Description) { new HelpOption(), new VersionOption() };

            // Declaring a command takes milliseconds, so when one is named the others are left out.
            var named = args.Count > 0 ? commands.GetValueOrDefault(args[0]) : null;
            foreach (var create in named is null ? commands.Values.ToArray() : [named])
            {
                root.Subcommands.Add(create());
            }

            // Without response files, a name that starts with @ is an ordinary file.
            var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
            return parsed.Action is HelpAction || args.Count == 0 ? ShowHelp(root, parsed, terminal, args.Count == 0)
                : args is ["--version"] ? ShowVersion(terminal)
                : parsed.Errors.Count == 0 && parsed.CommandResult.Command is Subcommand command
                    ? Execute(command, new(parsed, command, terminal, host, cancellation))
                : Refuse(parsed, terminal);
        }
        catch (IOException fault) when (Terminal.IsClosedPipe(fault))
        {
            return ExitCode.Ok;
        }
        catch (IOException fault)
        {
            terminal.Tell($"{fault.Message.TrimEnd('.')}.");
            return ExitCode.Unusable;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static int Execute(Subcommand command, Invocation call)
    {
        try
        {
            return call.Terminal.InputIsClosed && call.ReadsStandardInput
                ? throw new UsageException("- stands for standard input, but that is closed.")
                : command.Run(call);
        }
        catch (Exception) when (call.Cancellation.IsCancellationRequested)
        {
            call.Note("interrupted." + call.DescribeUnfinishedOutput());
            return ExitCode.Interrupted;
        }
        catch (Exception fault) when (fault is not IOException io || !Terminal.IsClosedPipe(io))
        {
            var reason = ReasonFor(fault);
            call.Note(reason.TrimEnd() + (reason.EndsWith('.') || reason.EndsWith('?') ? "" : ".") + call.DescribeUnfinishedOutput());
            return ExitCode.Unusable;
        }
    }

    private static string ReasonFor(Exception fault) => fault switch
    {
        _ when fault.GetBaseException() is OutOfMemoryException =>
            "the run needs more memory than it can have. Split the book, or free some",
        UsageException or InputException or ArgumentException or IOException or UnauthorizedAccessException =>
            Fault.In(fault) is { } known ? Faults.Describe(known) : fault.Message,
        _ => $"an internal error stopped the run, which is a bug in the tool ({fault.GetType().Name}: {fault.Message})",
    };

    private static int ShowHelp(Command root, ParseResult parsed, Terminal terminal, bool isMistake)
    {
        var command = parsed.CommandResult.Command;
        using var text = new StringWriter { NewLine = "\n" };
        ((HelpAction)root.Options[0].Action!).MaxWidth = terminal.Width;
        root.Parse(command == root ? ["--help"] : [command.Name, "--help"]).Invoke(new InvocationConfiguration { Output = text });
        var help = $"{text.ToString().TrimEnd()}\n{(command is Subcommand { Details: { } details } ? $"\n{details}\n" : "")}";
        if (isMistake)
        {
            terminal.Errors.Write(help);
            return ExitCode.Unusable;
        }

        terminal.Output.Write(Terminal.Utf8.GetBytes(help));
        return ExitCode.Ok;
    }

    private static int ShowVersion(Terminal terminal)
    {
        terminal.Output.Write(Terminal.Utf8.GetBytes($"{typeof(Dispatcher).Assembly.GetName().Version!.ToString(3)}\n"));
        return ExitCode.Ok;
    }

    private static int Refuse(ParseResult parsed, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        var names = command.Options.Select(option => option.Name)
            .Concat(command.Subcommands.Select(subcommand => subcommand.Name))
            .ToList();

        // An unknown option in front is taken for the file, and the real file is then what seems to be wrong.
        var unknown = parsed.Tokens.Select(token => token.Value)
            .FirstOrDefault(word => command is Subcommand && word is ['-', '-', _, ..] && !names.Contains(word))
            ?? (parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null);
        var near = unknown is null ? null : UserText.Meant(unknown, names);
        terminal.Tell(unknown is not null ? $"'{unknown}' is not understood{(near is null ? "." : $": did you mean {near}?")}"
            : parsed.Errors.Count > 0 ? parsed.Errors[0].Message
            : "a command is needed.");
        terminal.Tell($"run 'pricing {(command is Subcommand ? command.Name + " " : "")}--help' for the usage.");
        return ExitCode.Unusable;
    }
}
