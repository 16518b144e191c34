using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pricing.Cli;

/// <summary>
/// The fewest digits that read back as the same double. The runtime's formatter takes a sixth of a large book's time. For numbers of
/// everyday size, the interval that rounds to the double fits 128-bit integers exactly, and needs no search (as in Giulietti's Schubfach).
/// </summary>
internal static class ShortestDigits
{
    /// <summary>Digits are written eight at a time, so this is more than any number's own length.</summary>
    public const int MostBytes = 32;

    private const int FractionBits = 52, ExponentBias = 1023;

    /// <summary>The digits in one 64-bit word, and the least number that has more.</summary>
    private const int WordDigits = 8;
    private const ulong WordLimit = 100_000_000;

    private static ReadOnlySpan<ulong> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625, 30517578125,
        152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625,
    ];

    /// <summary>Writes the number as ASCII, and returns how many bytes that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double number, Span<byte> text)
    {
        var size = Math.Abs(number);
        if (size is not (>= 1e-4 and < 1e15))
        {
            return WriteSlowly(number, text);
        }

        var (digits, decimals) = Find(size);
        var whole = (ulong)double.ConvertToIntegerNative<long>(size);
        var length = number < 0 ? 1 : 0;
        text[0] = (byte)'-';
        length += WriteWhole(whole, text[length..]);

        // The shortest digits never round across a whole number.
        var fraction = digits - (whole * PowersOfFive[decimals] << decimals);
        text[length] = (byte)'.';
        return fraction == 0 ? length : length + 1 + WriteFraction(fraction, decimals, text[(length + 1)..]);
    }

    private static int WriteSlowly(double number, Span<byte> text)
    {
        number.TryFormat(text, out var written, provider: CultureInfo.InvariantCulture);
        return written;
    }

    /// <summary>The digits may end in zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Digits, int Decimals) Find(double size)
    {
        // log₁₀ 2, in units of 2⁻¹⁸.
        const int Log2 = 78913, LogBits = 18;
        var bits = BitConverter.DoubleToUInt64Bits(size);
        var lastBit = (int)(bits >> FractionBits) - ExponentBias - FractionBits;
        var halves = 2 * ((bits & ((1UL << FractionBits) - 1)) | (1UL << FractionBits));

        // Scaled by this power of ten, the interval is from 1 to 10 wide. It holds the nearest integer, and at most one multiple of ten.
        var decimals = -(lastBit * Log2 >> LogBits);
        var scale = PowersOfFive[decimals];
        var shift = 1 - lastBit - decimals;
        var below = Scaled(halves - 1, scale, shift);
        var rounder = Scaled(halves + 1, scale, shift) / 10 * 10;
        var nearest = (Scaled(halves, scale, shift - 1) + 1) / 2;
        return (rounder > below ? rounder : nearest, decimals);
    }

    /// <summary>The product, shifted right by 1 to 63 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scaled(ulong value, ulong scale, int shift) =>
        (Math.BigMul(value, scale, out _) << (64 - shift)) | (value * scale >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteWhole(ulong whole, Span<byte> text)
    {
        if (whole >= WordLimit)
        {
            return WriteSlowly(whole, text);
        }

        var word = Word(whole);
        return WriteLast(WordDigits - Math.Min(BitOperations.TrailingZeroCount(word) / 8, WordDigits - 1), word, text);
    }

    /// <summary>Writes a positive number with so many digits, and returns their count without the zeros at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteFraction(ulong fraction, int decimals, Span<byte> text)
    {
        var (upper, low) = Math.DivRem(fraction, WordLimit);
        var (high, middle) = Math.DivRem(upper, WordLimit);
        var length = decimals > 2 * WordDigits ? WriteLast(decimals - 2 * WordDigits, Word(high), text) : 0;
        length += decimals > WordDigits ? WriteLast(decimals - WordDigits - length, Word(middle), text[length..]) : 0;
        var last = Word(low);
        WriteLast(decimals - length, last, text[length..]);
        return last != 0 ? decimals - BitOperations.LeadingZeroCount(last) / 8 : text[..decimals].LastIndexOfAnyExcept((byte)'0') + 1;
    }

    /// <summary>Writes the last digits of a <see cref="Word"/>, and returns their count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteLast(int count, ulong word, Span<byte> text)
    {
        const ulong AsciiZeros = 0x3030_3030_3030_3030;
        BinaryPrimitives.WriteUInt64LittleEndian(text, (word | AsciiZeros) >> (8 * (WordDigits - count)));
        return count;
    }

    /// <summary>A number's eight digits, one to a byte, with the first in the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(ulong number)
    {
        // Each step splits every group of digits in two. On such small groups these products and shifts divide by 100 and by 10 exactly.
        var fours = (number / 10_000) | (number % 10_000 << 32);
        var hundreds = (fours * 10_486 >> 20) & 0x0000_007F_0000_007F;
        var twos = hundreds | ((fours - 100 * hundreds) << 16);
        var tens = (twos * 103 >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - 10 * tens) << 8);
    }
}
