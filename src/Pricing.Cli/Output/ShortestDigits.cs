using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pricing.Cli;

/// <summary>
/// The fewest digits that read back as the same double. The runtime's formatter takes a sixth of a large book's time. For numbers of
/// everyday size, the interval that rounds to the double fits 128-bit integers exactly, and needs no search (as in Giulietti's Schubfach).
/// </summary>
internal static class ShortestDigits
{
    /// <summary>More than any number takes.</summary>
    public const int MostBytes = 32;

    private const int FractionBits = 52, ExponentBias = 1023;

    /// <summary>The digits in one vector, and the least number that has more.</summary>
    private const int VectorDigits = 16;
    private const ulong VectorLimit = 10_000_000_000_000_000;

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
        if (size is not (>= 1e-4 and < 1e15) || !BitConverter.IsLittleEndian)
        {
            return WriteSlowly(number, text);
        }

        var sign = number < 0 ? 1 : 0;
        text[0] = (byte)'-';
        return sign + WritePositive(size, text[sign..]);
    }

    private static int WriteSlowly(double number, Span<byte> text)
    {
        number.TryFormat(text, out var written, provider: CultureInfo.InvariantCulture);
        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WritePositive(double size, Span<byte> text)
    {
        // The shortest digits never round across a whole number.
        var (digits, decimals) = Find(size);
        var scaledWhole = (ulong)double.ConvertToIntegerNative<long>(size) * PowersOfFive[decimals] << decimals;

        // The whole part moves up a place, and the zero that it leaves holds the place of the point.
        var (head, rest) = Math.DivRem(digits + 9 * scaledWhole, VectorLimit);
        var length = Math.Max(VectorDigits + (head < 10 ? 1 : 2), "0.".Length + decimals);
        var tail = DigitsOf(rest);
        var start = length - VectorDigits;
        Vector128.Create((byte)'0').CopyTo(text);
        text[Math.Max(start - 2, 0)] = (byte)('0' + (uint)head / 10);
        text[start - 1] = (byte)('0' + (uint)head % 10);
        (tail | Vector128.Create((byte)'0')).CopyTo(text[start..]);

        var point = length - decimals - 1;
        text[point] = (byte)'.';
        var filled = (~Vector128.Equals(tail, Vector128<byte>.Zero)).ExtractMostSignificantBits();
        return digits == scaledWhole ? point : start + (32 - BitOperations.LeadingZeroCount(filled));
    }

    /// <summary>There are 16 or 17 digits, which may end in zeros.</summary>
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

    /// <summary>A number's sixteen digits, one to a byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> DigitsOf(ulong number)
    {
        // Each step splits every group of digits in two. On such small groups these products and shifts divide by 100 and by 10 exactly.
        var (high, low) = Math.DivRem(number, 100_000_000);
        var fours = Vector128.Create(Halved((uint)high), Halved((uint)low)).AsUInt32();
        var hundreds = fours * 10_486 >> 20;
        var twos = (hundreds | ((fours - 100 * hundreds) << 16)).AsUInt16();
        var tens = twos * 103 >> 10;
        return (tens | ((twos - 10 * tens) << 8)).AsByte();
    }

    /// <summary>The first four of eight digits in the lower half, and the last four in the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Halved(uint eight) => (eight / 10_000) | ((ulong)(eight % 10_000) << 32);
}
