namespace Mslp.Server.Storage;

/// <summary>
/// Stores numbers without loss. Meters give few decimals and change slowly, so most values take the one or two bytes of a
/// difference between whole numbers. A list that has no such form keeps its 8 bytes a value.
/// </summary>
internal static class PackedNumbers
{
    public const byte Unscaled = byte.MaxValue;

    private const double LargestScaled = 1e15;

    public static ReadOnlySpan<double> Scales => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    public static void WriteNumbers(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        var decimals = DecimalsOf(values);
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(decimals);
        var last = 0L;
        foreach (var value in values)
        {
            if (decimals == Unscaled)
            {
                writer.Write(value);
            }
            else if (double.IsNaN(value))
            {
                writer.Write((byte)0);
            }
            else
            {
                var whole = (long)Math.Round(value * Scales[decimals]);
                var change = whole - last;
                writer.Write7BitEncodedInt64(((change << 1) ^ (change >> 63)) + 1);
                last = whole;
            }
        }
    }

    /// <param name="reader">From <see cref="Blob.Open"/>.</param>
    public static double[] ReadNumbers(this BinaryReader reader)
    {
        double[] values = [];
        reader.ReadNumbers(ref values);
        return values;
    }

    /// <param name="room">Grows when it is too short.</param>
    public static Span<double> ReadNumbers(this BinaryReader reader, ref double[] room)
    {
        var stream = (MemoryStream)reader.BaseStream;
        var packed = new PackedReader(stream.GetBuffer().AsSpan((int)stream.Position));
        var values = packed.Numbers(ref room);
        stream.Position += packed.Position;
        return values;
    }

    /// <summary>Writes whole numbers as runs of equal differences, so an even grid of times takes a few bytes in all.</summary>
    public static void WriteRuns(this BinaryWriter writer, ReadOnlySpan<long> times)
    {
        writer.Write7BitEncodedInt(times.Length);
        for (var index = 0; index < times.Length;)
        {
            var gap = times[index] - (index == 0 ? 0 : times[index - 1]);
            var run = 1;
            while (index + run < times.Length && times[index + run] - times[index + run - 1] == gap)
            {
                run++;
            }

            writer.Write7BitEncodedInt64(gap);
            writer.Write7BitEncodedInt(run);
            index += run;
        }
    }

    private static byte DecimalsOf(ReadOnlySpan<double> values)
    {
        for (byte decimals = 0; decimals < Scales.Length; decimals++)
        {
            if (AreWhole(values, Scales[decimals]))
            {
                return decimals;
            }
        }

        return Unscaled;
    }

    private static bool AreWhole(ReadOnlySpan<double> values, double scale)
    {
        foreach (var value in values)
        {
            if (!double.IsNaN(value) && !(Math.Abs(value * scale) < LargestScaled && Math.Round(value * scale) / scale == value))
            {
                return false;
            }
        }

        return true;
    }
}
