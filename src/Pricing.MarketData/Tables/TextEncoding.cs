using System.Text;

namespace Pricing.MarketData;

/// <summary>Works out how a text file's bytes become characters.</summary>
internal static class TextEncoding
{
    /// <summary>Any encoding that .NET knows, the legacy code pages included, by name or number.</summary>
    public static Encoding? Named(string name)
    {
        try
        {
            var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(digits, out var page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
                    ?? Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static Encoding Detect(string file, ReadOnlySpan<byte> start, ReadOptions options)
    {
        var declared = start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => null,
            _ when options.Encoding is not null => options.Encoding,
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0x1F, 0x8B, ..] => throw new InputException(file, null, "the file is compressed. Unpack it first."),
            [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] =>
                throw new InputException(file, null, "the file is a PDF. Save the table as CSV or .xlsx."),
            _ => null,
        };
        if (declared is not null)
        {
            return declared;
        }

        // The first byte that is not UTF-8 may come at any line, so the choice is made byte by byte.
        var encoding = (Encoding)Encoding.UTF8.Clone();
        encoding.DecoderFallback = new LegacyFallback(() =>
            options.OnNote?.Invoke(
                $"{file}: the text is not UTF-8, and was read as Windows-1252. If names look wrong, give {options.Names.Encoding}."));
        return encoding;
    }

    /// <summary>The start of the text, without remarking on a character that the cut splits.</summary>
    public static string Glimpse(ReadOnlySpan<byte> start, Encoding encoding) =>
        (encoding.DecoderFallback is LegacyFallback ? Encoding.UTF8 : encoding).GetString(start).TrimStart('\uFEFF');

    private sealed class LegacyFallback(Action onFirstUse) : DecoderFallback
    {
        private Encoding? legacy;

        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement(this);

        private string Decode(byte[] bytes)
        {
            if (legacy is null)
            {
                legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
                onFirstUse();
            }

            return legacy.GetString(bytes);
        }

        private sealed class Replacement(LegacyFallback owner) : DecoderFallbackBuffer
        {
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                text = owner.Decode(bytesUnknown);
                next = 0;
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious()
            {
                var canMove = next > 0;
                next -= canMove ? 1 : 0;
                return canMove;
            }
        }
    }
}
