using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>
/// Arguments and options that read the same in every locale, and whose errors name the value and the rule. One that is not given is null.
/// </summary>
internal static class Declare
{
    public static Argument<string> File(string name, string description) => new(name) { Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    /// <summary>A file option that may be repeated. It is empty when not given.</summary>
    public static Option<string[]> Files(string name, string description) => new(name) { HelpName = "FILE", Description = description };

    /// <summary>Names between commas, in an option that may be repeated. It is empty when not given.</summary>
    public static Option<string[]> Names(string name, string placeholder, string description) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        CustomParser = result =>
            [.. result.Tokens.SelectMany(
                token => token.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))],
    };

    /// <summary>A finite number with a decimal point, or a per cent.</summary>
    public static Option<double?> Number(string name, string description, double min = double.MinValue, double max = double.MaxValue) =>
        Parsed(
            name,
            "NUMBER",
            description,
            text => UserText.Number(text) is { } value && value >= min && value <= max ? value : (double?)null,
            () => "a number" + Range(min, max) + ", with a decimal point");

    /// <summary>A whole number, which may be written 1e6 or 1_000_000.</summary>
    public static Option<long?> Integer(string name, string description, long min, long max) =>
        Parsed(
            name,
            "N",
            description,
            text => ToInteger(text) is { } value && value >= min && value <= max ? value : (long?)null,
            () => $"a whole number from {min} to {max}");

    /// <summary>A date in any spelling that cannot be mistaken.</summary>
    public static Option<DateOnly?> Date(string name, string description) =>
        Parsed(name, "DATE", description, UserText.Date, () => "an unambiguous date, such as 2027-03-19");

    /// <summary>A date, a tenor or years.</summary>
    public static Option<Moment?> Time(string name, string description) => Parsed<Moment?>(
        name,
        "DATE|YEARS",
        description,
        text => UserText.Date(text) is { } day ? new Moment(day)
            : (UserText.Number(text) ?? UserText.Tenor(text)) is > 0 and <= 100 and { } years ? new Moment(years)
            : null,
        () => "a date such as 2027-03-19, a tenor such as 3M, or years up to 100");

    /// <summary>One of an enum's members. The word at index i stands for the member of value i, and null leaves a member out.</summary>
    public static Option<T?> Choice<T>(string name, string description, string?[] words, string? placeholder = null)
        where T : struct, Enum
    {
        var offered = string.Join('|', Array.FindAll(words, word => word is not null));
        return Parsed(
            name,
            placeholder ?? offered,
            description,
            text => Array.FindIndex(words, word => text.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
                ? (T)Enum.ToObject(typeof(T), index)
                : (T?)null,
            () => "one of " + offered.Replace("|", ", ", StringComparison.Ordinal));
    }

    public static Option<Sticky?> Sticky(string meaning) =>
        Choice<Sticky>("--sticky", $"{meaning}: moneyness (the default) or strike.", ["moneyness", "strike"], "RULE");

    public static Option<SmileFit?> Fit(string description) =>
        Choice<SmileFit>("--smile-fit", description, ["auto", "exact", "smooth", "svi", "sabr"]);

    /// <summary>An option with a parser of its own, which returns null for text that breaks the rule.</summary>
    public static Option<T> Parsed<T>(string name, string placeholder, string description, Func<string, T> parse, Func<string> rule) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                var value = parse(text);
                if (value is null)
                {
                    result.AddError($"{name} is {UserText.Quoted(text)}, but must be {rule()}.");
                }

                return value;
            },
        };

    private static long? ToInteger(string text)
    {
        text = text.Replace("_", "", StringComparison.Ordinal);
        return long.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var exact) ? exact
            : UserText.Number(text) is { } value && double.IsInteger(value) && Math.Abs(value) < 1e15 ? (long)value
            : null;
    }

    private static string Range(double min, double max) => (min > double.MinValue, max < double.MaxValue) switch
    {
        (true, true) => $" from {min} to {max}",
        (true, false) => min == double.Epsilon ? " above 0" : $" of at least {min}",
        (false, true) => $" of at most {max}",
        _ => "",
    };
}
