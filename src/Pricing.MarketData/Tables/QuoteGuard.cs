namespace Pricing.MarketData;

/// <summary>
/// Stands before the CSV parser, which takes any quote as opening a quoted cell and would silently swallow the rows after <c>12" pipe</c>.
/// It hides such quotes, and refuses unclosed quotes and endless lines.
/// </summary>
/// <remarks>It reads the start, which was taken from the text to find the separator, and then the rest.</remarks>
internal sealed class QuoteGuard(string file, StringReader start, TextReader rest, char separator) : TextReader
{
    /// <summary>Stands in for a quote that is part of a cell's text. Unicode reserves it for such internal use.</summary>
    public const char Literal = '\uFDD0';

    private Place place;
    private char previous;
    private int line = 1;
    private int rowLine = 1;
    private int rowLength;
    private int quoteLine;

    private enum Place
    {
        CellStart,
        Plain,
        Quoted,
        AfterQuoted,
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = start.Peek() >= 0 ? start.Read(buffer) : rest.ReadBlock(buffer);
        if (count == 0 && !buffer.IsEmpty && place == Place.Quoted)
        {
            throw Unclosed();
        }

        foreach (ref var c in buffer[..count])
        {
            if (c is '\r' or '\n')
            {
                EndLine(c);
            }
            else if (c == '"')
            {
                c = MeetQuote();
            }
            else if (place == Place.AfterQuoted && quoteLine != line && c != separator && c != ' ')
            {
                // The quote that seemed to close a cell of several lines opens a cell in a later row.
                throw Unclosed();
            }
            else if (place != Place.Quoted)
            {
                place = c == separator || (c == ' ' && place == Place.CellStart) ? Place.CellStart : Place.Plain;
            }

            previous = c;
            if (++rowLength > TableLimits.LineLength)
            {
                throw place == Place.Quoted && quoteLine != line
                    ? Unclosed()
                    : new InputException(
                        file,
                        rowLine,
                        FormattableString.Invariant(
                            $"the line is longer than {TableLimits.LineLength:N0} characters, which is the limit."));
            }
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        rest.Dispose();
        base.Dispose(disposing);
    }

    private void EndLine(char end)
    {
        line += end == '\n' && previous == '\r' ? 0 : 1;
        if (place != Place.Quoted)
        {
            place = Place.CellStart;
            rowLine = line;
            rowLength = -1;
        }
    }

    private char MeetQuote()
    {
        if (place == Place.Plain)
        {
            return Literal;
        }

        quoteLine = place == Place.CellStart ? line : quoteLine;
        place = place == Place.Quoted ? Place.AfterQuoted : Place.Quoted;
        return '"';
    }

    private InputException Unclosed() =>
        new(file, quoteLine, "a cell opens with a quote (\") that is never closed. Close it, or remove it.");
}
