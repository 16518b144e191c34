using System.Globalization;
using System.Runtime.CompilerServices;

namespace Pricing.Cli;

/// <summary>
/// The fewest digits that read back as the same double. The runtime's formatter takes a sixth of a large book's time;
/// for numbers of everyday size, the interval that rounds to the double fits 128-bit integers exactly (as in Adams's Ryū, 2018).
/// </summary>
internal static class ShortestDigits
{
    public const int MostBytes = 32;

    private const int FractionBits = 52, ExponentBias = 1023;

    private static ReadOnlySpan<ulong> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625, 30517578125,
        152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625, 476837158203125, 2384185791015625,
    ];

    /// <summary>Writes the number as ASCII, and returns how many bytes that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double number, Span<byte> text)
    {
        if (Math.Abs(number) is not (>= 1e-4 and < 1e15))
        {
            number.TryFormat(text, out var written, provider: CultureInfo.InvariantCulture);
            return written;
        }

        var (digits, decimals) = Find(Math.Abs(number));
        var start = number < 0 ? 1 : 0;
        text[0] = (byte)'-';
        var whole = (ulong)Math.Abs(number);
        whole.TryFormat(text[start..], out var count, provider: CultureInfo.InvariantCulture);
        if (decimals == 0)
        {
            return start + count;
        }

        // The shortest digits never round across a whole number, so their last ones are the fraction's.
        var fraction = text.Slice(start + count + 1, decimals);
        text[start + count] = (byte)'.';
        for (; fraction.Length >= 2; fraction = fraction[..^2])
        {
            (digits, var pair) = Math.DivRem(digits, 100);
            var (tens, units) = Math.DivRem((uint)pair, 10);
            fraction[^2] = (byte)('0' + tens);
            fraction[^1] = (byte)('0' + units);
        }

        if (!fraction.IsEmpty)
        {
            fraction[0] = (byte)('0' + digits % 10);
        }

        return start + count + 1 + decimals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Digits, int Decimals) Find(double size)
    {
        var bits = BitConverter.DoubleToUInt64Bits(size);
        var exponent = (int)(bits >> FractionBits) - ExponentBias;
        var fraction = bits & ((1UL << FractionBits) - 1);

        // Scaled by this power of ten the number has 18 or 19 digits. It is counted in quarters of its last bit.
        var decimals = 17 - double.ConvertToIntegerNative<int>(Math.Floor(exponent * 0.3010299956639812));
        var scale = PowersOfFive[decimals];
        var shift = FractionBits + 2 - exponent - decimals;
        var scaled = Math.BigMul(4 * (fraction | (1UL << FractionBits)), scale);
        var least = (ulong)((scaled - (fraction == 0 ? scale : 2 * scale)) >> shift) + 1;
        var most = (ulong)((scaled + (2 * scale) - 1) >> shift);
        var digits = (ulong)(scaled >> shift);
        var dropped = 0UL;
        for (; decimals > 0 && (least + 9) / 10 <= most / 10; decimals--)
        {
            least = (least + 9) / 10;
            most = most / 10;
            (digits, dropped) = Math.DivRem(digits, 10);
        }

        return (Math.Clamp(digits + (dropped >= 5 ? 1UL : 0), least, most), decimals);
    }
}
