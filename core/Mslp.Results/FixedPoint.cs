using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mslp.Results;

/// <summary>Prints numbers with a fixed count of decimals. The general formatter would cost more than the estimate does.</summary>
internal readonly struct FixedPoint()
{
    public const int LongestBytes = 32;

    private const uint Zeros = 0x3030_3030;

    /// <summary>The four ASCII digits of each number below 10,000, the first in the lowest byte.</summary>
    private static readonly uint[] Table = MakeTable();

    /// <summary>For each number below 1,000: a comma, its digits and a point, and how many bytes those are in the highest.</summary>
    private static readonly ulong[] Heads = MakeHeads();

    // Held here, because code that is optimised at its first call would check the statics' initialisation at every use.
    private readonly uint[] digits = Table;
    private readonly ulong[] heads = Heads;

    /// <summary>Adds a comma and a number with 1 to 4 decimals to a row that ends so far, and returns its new end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Append(double value, int decimals, Span<byte> row, int end)
    {
        var scale = ScaleOf(decimals);
        var scaled = (value * scale) + 0.5;
        if (!(value >= 0 && scaled < 1000.0 * scale))
        {
            return AppendAny(value, decimals, row, end);
        }

        var units = (uint)double.ConvertToIntegerNative<int>(scaled);
        var whole = units / scale;
        var head = heads[whole];
        var length = (int)(head >> 56);
        ref var text = ref row.Slice(end, 16)[0];
        Put(ref text, 0, head);
        Put(ref text, length, digits[units - (whole * scale)] >> (8 * (4 - decimals)));
        return end + length + decimals;
    }

    /// <summary>Returns the number of bytes written, which is 0 for a value that is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Write(double value, int decimals, Span<byte> into)
    {
        var scale = ScaleOf(decimals);
        var scaled = (Math.Abs(value) * scale) + 0.5;
        if (!(scaled < 999_999_999) || decimals is < 1 or > 4)
        {
            return double.IsFinite(value) ? WriteAnySize(value, decimals, into) : 0;
        }

        var units = (uint)double.ConvertToIntegerNative<int>(scaled);
        var whole = units / scale;

        // One check covers every write below: a sign, 9 digits, and 8 bytes from the point on.
        ref var text = ref into[..LongestBytes][0];
        text = (byte)'-';
        var at = value < 0 && units > 0 ? 1 : 0;
        var leading = digits[whole < 10_000 ? whole : whole / 10_000];
        var zeros = BitOperations.TrailingZeroCount((leading ^ Zeros) | 0x0100_0000) >> 3;
        Put(ref text, at, leading >> (8 * zeros));
        at += 4 - zeros;
        if (whole >= 10_000)
        {
            Put(ref text, at, digits[whole % 10_000]);
            at += 4;
        }

        var fraction = digits[units - (whole * scale)] >> (8 * (4 - decimals));
        Put(ref text, at, ((ulong)fraction << 8) | '.');
        return at + 1 + decimals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ScaleOf(int decimals) => decimals == 4 ? 10_000u : decimals == 3 ? 1000u : decimals == 2 ? 100u : 10u;

    /// <summary>Writes 8 bytes, the lowest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ref byte text, int at, ulong bytes) =>
        Unsafe.WriteUnaligned(
            ref Unsafe.Add(ref text, at), BitConverter.IsLittleEndian ? bytes : BinaryPrimitives.ReverseEndianness(bytes));

    private static uint[] MakeTable()
    {
        var table = new uint[10_000];
        for (var number = 0u; number < table.Length; number++)
        {
            table[number] = Zeros | (number / 1000) | ((number / 100 % 10) << 8) | ((number / 10 % 10) << 16) | ((number % 10) << 24);
        }

        return table;
    }

    private static ulong[] MakeHeads()
    {
        var table = new ulong[1000];
        for (var number = 0; number < table.Length; number++)
        {
            var count = number < 10 ? 1 : number < 100 ? 2 : 3;
            var shown = (ulong)Table[number] >> (8 * (4 - count));
            table[number] = ',' | (shown << 8) | ((ulong)'.' << (8 * (count + 1))) | ((ulong)(count + 2) << 56);
        }

        return table;
    }

    private static int WriteAnySize(double value, int decimals, Span<byte> into)
    {
        ReadOnlySpan<char> format = Math.Abs(value) < 1e18 ? ['F', (char)('0' + decimals)] : "R";
        var roundsToZero = Math.Abs(value) * Math.Pow(10, decimals) <= 0.5;
        (roundsToZero ? 0 : value).TryFormat(into, out var written, format, CultureInfo.InvariantCulture);
        return written;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int AppendAny(double value, int decimals, Span<byte> row, int end)
    {
        row[end] = (byte)',';
        return end + 1 + (double.IsNaN(value) ? 0 : Write(value, decimals, row[(end + 1)..]));
    }
}
