using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mslp.Tables.Sources;

/// <summary>
/// Splits lines at a delimiter for as long as they hold no quote, and then gives the rest as text. The CSV library goes letter by
/// letter in the style that forgives stray quotes, which took a sixth of the time of reading a large table.
/// </summary>
/// <param name="text">With LF as its only line end.</param>
internal sealed class UnquotedLines(TextReader text, char delimiter) : TextReader
{
    private const int BufferLetters = 1 << 15;

    // A vector that is loaded at the last letter reads past it.
    private readonly char[] buffer = new char[BufferLetters + Vector128<ushort>.Count];
    private int[] starts = new int[32];
    private int next;
    private int end;

    /// <summary>The number of cells in the current line.</summary>
    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Cell(int column) => buffer.AsSpan(starts[column], starts[column + 1] - starts[column] - 1);

    /// <summary>False at a line with a quote or a NUL, one that is longer than the buffer, and the last if it has no end.</summary>
    public bool TrySplitLine() => Split() ?? (Refill() && Split() == true);

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, end - next);
        this.buffer.AsSpan(next, count).CopyTo(buffer);
        next += count;
        return count + text.Read(buffer[count..]);
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Where(Vector128<ushort> block, char mark) => Vector128.Equals(block, Vector128.Create((ushort)mark));

    /// <summary>Null when the buffer ends before the line does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool? Split()
    {
        var letters = MemoryMarshal.Cast<char, ushort>(buffer.AsSpan());
        var count = 0;
        starts[0] = next;
        for (var at = next; at < end; at += Vector128<ushort>.Count)
        {
            var block = Vector128.Create<ushort>(letters[at..]);
            var marks = Where(block, delimiter) | Where(block, '\n') | Where(block, '"') | Where(block, '\0');
            for (var bits = marks.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            {
                var place = at + BitOperations.TrailingZeroCount(bits);
                if (place >= end || letters[place] is '"' or 0)
                {
                    return place >= end ? null : false;
                }

                if (++count == starts.Length)
                {
                    Array.Resize(ref starts, 2 * count);
                }

                starts[count] = place + 1;
                if (letters[place] == '\n')
                {
                    (Count, next) = (count, place + 1);
                    return true;
                }
            }
        }

        return null;
    }

    private bool Refill()
    {
        buffer.AsSpan(next, end - next).CopyTo(buffer);
        (next, end) = (0, end - next);
        var count = text.Read(buffer.AsSpan(end, BufferLetters - end));
        end += count;
        return count > 0;
    }
}
