using System.CommandLine;
using System.Text;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>
/// One command of the tool. Its constructor passes its own arguments and options to <see cref="Takes"/>, which adds those that all commands
/// share.
/// </summary>
internal abstract class Subcommand(string name, string description, OutputFormat defaultFormat = OutputFormat.Table)
    : Command(name, description)
{
    private readonly Option<OutputFormat?> format = Declare.Choice<OutputFormat>(
        "--format",
        $"How to print the results. The default is {(defaultFormat == OutputFormat.Csv ? "csv" : "table")}.",
        ["table", "csv", "json"]);

    private readonly Option<string> output = Declare.Text(
        "--out", "FILE", "Write the results to this file, whole or not at all. Its ending, .csv, .json or .xlsx, sets the format.");
    private readonly Option<DateOnly?> asOf = Declare.Date("--as-of", "The day from which dates are counted, by Actual/365 Fixed.");
    private readonly Option<DecimalMark?> decimalMark = Declare.Choice<DecimalMark>(
        "--decimal", "The decimal mark, where 1,234 is ambiguous.", [null, "point", "comma"]);
    private readonly Option<DateOrder?> dateOrder = Declare.Choice<DateOrder>(
        "--date-order", "The order of dates, where 01/02/2027 is ambiguous.", [null, "dmy", "mdy", "ymd"]);
    private readonly Option<string> separator = Declare.Text(
        "--separator", "CHAR", "The character between cells, or 'tab', if it is not detected.");
    private readonly Option<string> encoding = Declare.Text(
        "--encoding", "NAME", "The encoding of text files that are not UTF-8, such as windows-1252.");
    private readonly Option<string> sheet = Declare.Text(
        "--sheet", "NAME", "The sheet of a workbook. The default is the one whose header fits best.");

    private readonly Option<string[]> map = Declare.Names(
        "--map", "OURS=THEIRS", "A file's own name, or number, for one of our columns. NAME= sets a column aside. It may be repeated.");

    /// <summary>Printed as it stands at the end of the command's help: its columns and examples.</summary>
    public virtual string? Details => null;

    /// <summary>
    /// Does the work and returns the <see cref="ExitCode"/>. It may throw <see cref="UsageException"/> or <see cref="InputException"/>.
    /// </summary>
    public abstract int Run(Invocation call);

    public OutputFormat? FormatIn(ParseResult parsed) => parsed.GetValue(format);

    public OutputFormat DefaultFormat => defaultFormat;

    public string? OutputIn(ParseResult parsed) => parsed.GetValue(output) is { } path and not "-" ? path : null;

    public ReadOptions ReadOptionsIn(ParseResult parsed, Action<string> onNote) => new ReadOptions
    {
        AsOf = parsed.GetValue(asOf),
        DecimalMark = parsed.GetValue(decimalMark) ?? DecimalMark.Detect,
        DateOrder = parsed.GetValue(dateOrder) ?? DateOrder.Detect,
        Separator = ToSeparator(parsed.GetValue(separator)),
        Encoding = ToEncoding(parsed.GetValue(encoding)),
        Sheet = parsed.GetValue(sheet),
        OnNote = onNote,
        Names = new(Faults.FlagFor),
    }.WithMap((parsed.GetValue(map) ?? []).Select(ToMapping));

    protected void Takes(params Symbol[] symbols)
    {
        foreach (var symbol in (Symbol[])[.. symbols, asOf, format, output, decimalMark, dateOrder, separator, encoding, sheet, map])
        {
            if (symbol is Argument argument)
            {
                Arguments.Add(argument);
            }
            else
            {
                Options.Add((Option)symbol);
            }
        }

        // The parser accepts only a command that has an action. The dispatcher calls Run itself.
        SetAction(_ => { });
    }

    private static KeyValuePair<string, string> ToMapping(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } ours, var theirs]
            ? new(ours, theirs)
            : throw new UsageException($"--map is {UserText.Quoted(text)}, but must be OURS=THEIRS, such as strike=K.");

    private static char? ToSeparator(string? text) => text switch
    {
        null => null,
        "tab" or "\\t" => '\t',
        [var only] when UserText.CanSeparate(only) => only,
        _ => throw new UsageException($"--separator is '{text}', but must be one punctuation mark, such as ';', or 'tab'."),
    };

    private static Encoding? ToEncoding(string? text) =>
        text is null ? null : UserText.EncodingNamed(text)
            ?? throw new UsageException($"--encoding is '{text}', but must name an encoding, such as windows-1252, shift_jis or gbk.");
}
