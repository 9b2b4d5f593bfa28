using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mslp.Formats.Results;

/// <summary>Prints numbers with a fixed count of decimals. The general formatter would cost more than the estimate does.</summary>
internal static class FixedPoint
{
    public const int LongestBytes = 32;

    private static ReadOnlySpan<double> Scales => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    /// <summary>Returns the number of bytes written, which is 0 for a value that is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, int decimals, Span<byte> into)
    {
        var scaled = (Math.Abs(value) * Scales[decimals]) + 0.5;
        if (!(scaled < 1e8) || decimals is 0 or > 7)
        {
            return WriteAnySize(value, decimals, into);
        }

        var units = (uint)scaled;
        var at = 0;
        if (value < 0 && units > 0)
        {
            into[at++] = (byte)'-';
        }

        var digits = EightDigits(units);
        var leadingZeros = Math.Min(BitOperations.TrailingZeroCount(digits) / 8, 7 - decimals);
        digits |= 0x3030_3030_3030_3030;
        BinaryPrimitives.WriteUInt64LittleEndian(into[at..], digits >> (8 * leadingZeros));
        at += 8 - decimals - leadingZeros;
        into[at++] = (byte)'.';
        BinaryPrimitives.WriteUInt64LittleEndian(into[at..], digits >> (8 * (8 - decimals)));
        return at + decimals;
    }

    /// <summary>One decimal digit to a byte, the first in the lowest. Each line halves all groups of digits at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(uint units)
    {
        var fours = (units / 10_000) | ((ulong)(units % 10_000) << 32);
        var hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        var pairs = hundreds | ((fours - (100 * hundreds)) << 16);
        var tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((pairs - (10 * tens)) << 8);
    }

    private static int WriteAnySize(double value, int decimals, Span<byte> into)
    {
        if (!double.IsFinite(value))
        {
            return 0;
        }

        ReadOnlySpan<char> format = Math.Abs(value) < 1e18 ? ['F', (char)('0' + decimals)] : "R";
        var roundsToZero = Math.Abs(value) * Scales[decimals] <= 0.5;
        (roundsToZero ? 0 : value).TryFormat(into, out var written, format, CultureInfo.InvariantCulture);
        return written;
    }
}
