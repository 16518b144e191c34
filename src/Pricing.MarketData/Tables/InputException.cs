namespace Pricing.MarketData;

/// <summary>A file cannot be used. The message names the file, the line where there is one, and the cure.</summary>
public sealed class InputException : Exception
{
    internal InputException(string file, int? line, string reason, Exception? cause = null)
        : base(line is null ? $"{file}: {reason}" : FormattableString.Invariant($"{file}, line {line}: {reason}"), cause)
    {
        File = file;
        Line = line;
    }

    /// <summary>The file, as it was named to the reader.</summary>
    public string File { get; }

    /// <summary>The line of a text file or the row of a sheet, from 1, or null when the fault is the whole file's.</summary>
    public int? Line { get; }
}
