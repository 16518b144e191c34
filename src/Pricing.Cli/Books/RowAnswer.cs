using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>What became of a book's row, whatever was asked of it.</summary>
internal abstract class RowAnswer(BookRow row, Method method)
{
    public BookRow Row => row;

    public Method Method => method;

    /// <summary>No method applies to normal vols, which give the price themselves.</summary>
    public string? MethodName => row.Error is not null ? null : row.Trade is null ? "normal" : method.Name;

    public string? Error { get; set; } = row.Error;

    public IReadOnlyList<string> Warnings { get; private set; } = row.Warnings;

    /// <summary>Adds the kernel's warnings that the row does not have yet.</summary>
    public void Add(IReadOnlyList<Warning> warnings)
    {
        for (var i = 0; i < warnings.Count; i++)
        {
            // The readers have already judged each vol's unit, and know whether it had a % sign.
            if (warnings[i].Kind != WarningKind.HighVol)
            {
                Warn(InBookTerms(warnings[i].Message));
            }
        }
    }

    public void Warn(string message) => Warnings = Warnings.Contains(message) ? Warnings : [.. Warnings, message];

    /// <summary>The kernel never saw the legs of zero weight, so its legs may have lower numbers than the book's.</summary>
    private string InBookTerms(string message)
    {
        for (var i = row.Legs.Length - 1; i >= 0 && row.Legs[i].Index != i; i--)
        {
            message = message.Replace($"leg {i + 1}", $"leg {row.Legs[i].Index + 1}", StringComparison.Ordinal);
        }

        return message;
    }
}
