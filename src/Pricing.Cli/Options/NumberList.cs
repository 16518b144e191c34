using System.CommandLine;
using System.Globalization;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>Numbers as a user types them: <c>-5,0,5</c>, or <c>0.9:1.1:0.025</c>, or <c>auto</c> for an empty list.</summary>
internal sealed record NumberList(double[] Levels)
{
    private const int Most = 201;

    public static Option<NumberList?> Option(string name, string description) => Declare.Parsed(
        name, "LIST", description, Parse, () => $"numbers between commas, or FIRST:LAST:STEP, at most {Most} in all; or auto");

    /// <summary>The option <c>--weights</c>: the quantities of a spread's two legs.</summary>
    public static Option<(double, double)?> Weights(string description) => Declare.Parsed(
        "--weights",
        "W1,W2",
        description,
        text => Numbers(text, ',') is [> 0 and var x, not 0 and var y] ? (x, y) : ((double, double)?)null,
        () => "two quantities, such as 42,1");

    public static NumberList? Parse(string text)
    {
        if (text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return new([]);
        }

        if (!text.Contains(':'))
        {
            return Numbers(text, ',') is { Length: <= Most } listed ? new([.. listed.Distinct().Order()]) : null;
        }

        return Numbers(text, ':') is [var first, var last, > 0 and var step]
            && Math.Floor((last - first) / step + 1e-9) is >= 0 and < Most and var steps
            ? new([.. Enumerable.Range(0, (int)steps + 1).Select(i => Rounded(first + i * step, step))])
            : null;
    }

    public static double[]? Numbers(string text, char separator)
    {
        var numbers = Array.ConvertAll(text.Split(separator), UserText.Number);
        return Array.TrueForAll(numbers, number => number is not null) ? Array.ConvertAll(numbers, number => number!.Value) : null;
    }

    /// <summary>The number that a person means by a sum of steps, without the sum's rounding.</summary>
    public static double Rounded(double rung, double step) =>
        Math.Abs(rung) < 1e-9 * step ? 0 : double.Parse(rung.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
