using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using NodaTime;
using NodaTime.Text;

namespace Mslp.Results;

/// <summary>Writes a table to a stream as UTF-8, cell by cell, under any locale. Call <see cref="Flush"/> at the end.</summary>
internal sealed class CsvWriter
{
    private const int BufferBytes = 1 << 16;

    private readonly Stream stream;
    private readonly FixedPoint numbers = new();
    private byte[] buffer = new byte[BufferBytes];
    private int used;
    private Instant lastTime;
    private byte[]? lastTimeCell;

    /// <param name="header">The first line, as in <c>time,bus,v1</c>; null for none.</param>
    public CsvWriter(Stream stream, string? header)
    {
        this.stream = stream;
        if (header is not null)
        {
            Cell(Encoding.UTF8.GetBytes(header)).EndRow();
        }
    }

    /// <summary>A time as every result gives it, such as <c>2025-12-13T00:15:00Z</c>.</summary>
    public static string Format(Instant time) => InstantPattern.ExtendedIso.Format(time);

    /// <summary>
    /// The cell for a text. A spreadsheet would run one that starts like a formula, so that gets an apostrophe in front.
    /// </summary>
    public static byte[] Encode(string text)
    {
        var startsFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        if (startsFormula
            && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)))
        {
            text = "'" + text;
        }

        return Quote(text);
    }

    /// <summary>Neighbouring cells, for texts that many rows repeat.</summary>
    public static byte[] Encode(params string[] texts) => [.. texts.SelectMany(text => Encode(text).Prepend((byte)',')).Skip(1)];

    /// <summary>The cell for a text that a program must read back exactly.</summary>
    public static byte[] Quote(string text) =>
        Encoding.UTF8.GetBytes(text.Any(letter => letter is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text);

    public CsvWriter Text(string text) => Cell(Encode(text));

    /// <summary>Writes bytes as they are: one cell from <see cref="Encode(string)"/>, or several with commas between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter Cell(ReadOnlySpan<byte> encoded)
    {
        var room = Reserve(encoded.Length + 1);
        encoded.CopyTo(room);
        room[encoded.Length] = (byte)',';
        used += encoded.Length + 1;
        return this;
    }

    public CsvWriter Empty() => Cell([]);

    public CsvWriter Time(Instant time)
    {
        if (lastTimeCell is null || time != lastTime)
        {
            (lastTime, lastTimeCell) = (time, Encoding.UTF8.GetBytes(Format(time)));
        }

        return Cell(lastTimeCell);
    }

    public CsvWriter Integer(long value) => Number(value, 0);

    /// <summary>Writes a number with up to 9 decimals, or an empty cell for one that is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter Number(double value, int decimals)
    {
        var room = Reserve(FixedPoint.LongestBytes + 1);
        var length = numbers.Write(value, decimals, room);
        room[length] = (byte)',';
        used += length + 1;
        return this;
    }

    /// <summary>Ends a row of one cell or more.</summary>
    public void EndRow() => buffer[used - 1] = (byte)'\n';

    /// <summary>Hands the finished rows to the stream. Call it only between rows.</summary>
    public void Flush()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }

    /// <summary>Room for a writer that formats whole rows itself, and then calls <see cref="Advance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Reserve(int bytes)
    {
        if (used + bytes > buffer.Length)
        {
            MakeRoom(bytes);
        }

        return buffer.AsSpan(used);
    }

    public void Advance(int bytes) => used += bytes;

    private void MakeRoom(int bytes)
    {
        Flush();
        if (bytes > buffer.Length)
        {
            buffer = new byte[bytes];
        }
    }
}
