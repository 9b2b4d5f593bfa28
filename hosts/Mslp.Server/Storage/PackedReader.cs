using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Mslp.Server.Storage;

/// <summary>Reads what <see cref="PackedNumbers"/> wrote. A day's fit reads some 400,000 values, so this works on spans.</summary>
internal ref struct PackedReader(ReadOnlySpan<byte> data)
{
    private readonly ReadOnlySpan<byte> data = data;

    public int Position { get; private set; }

    /// <summary>A whole number in groups of 7 bits, lowest first, as <see cref="BinaryWriter"/> writes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Whole()
    {
        var value = 0L;
        for (var shift = 0; ; shift += 7)
        {
            var part = data[Position++];
            value |= (long)(part & 0x7F) << shift;
            if (part < 0x80)
            {
                return value;
            }
        }
    }

    /// <summary>Bytes that follow their count.</summary>
    public ReadOnlySpan<byte> Counted()
    {
        var length = (int)Whole();
        Position += length;
        return data.Slice(Position - length, length);
    }

    /// <param name="room">Grows when it is too short.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<long> Runs(ref long[] room)
    {
        var values = Fitted(ref room, (int)Whole());
        var last = 0L;
        for (var index = 0; index < values.Length;)
        {
            var gap = Whole();
            for (var run = Whole(); run > 0; run--)
            {
                values[index++] = last += gap;
            }
        }

        return values;
    }

    /// <param name="room">Grows when it is too short.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Numbers(ref double[] room)
    {
        var values = Fitted(ref room, (int)Whole());
        var decimals = data[Position++];
        if (decimals == PackedNumbers.Unscaled)
        {
            for (var index = 0; index < values.Length; index++, Position += sizeof(double))
            {
                values[index] = BinaryPrimitives.ReadDoubleLittleEndian(data[Position..]);
            }

            return values;
        }

        var (last, scale) = (0L, PackedNumbers.Scales[decimals]);
        for (var index = 0; index < values.Length; index++)
        {
            var code = Whole() - 1;
            last += code < 0 ? 0 : (code >> 1) ^ -(code & 1);
            values[index] = code < 0 ? double.NaN : last / scale;
        }

        return values;
    }

    private static Span<T> Fitted<T>(ref T[] room, int count) => (room.Length < count ? room = new T[count] : room).AsSpan(0, count);
}
