using System.Runtime.CompilerServices;
using System.Text;
using NodaTime;

namespace Mslp.Results;

/// <summary>Writes a result table as CSV, a whole row at a time.</summary>
internal sealed class CsvRowWriter(Stream stream, RowLayout layout) : IRowWriter
{
    private readonly CsvWriter csv = new(stream, layout.Header);
    private readonly FixedPoint fixedPoint = new();
    private readonly int[] decimals = [.. layout.Numbers.Select(number => number.Decimals)];
    private Instant lastTime = Instant.MinValue;
    private byte[] stamp = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Instant time, TextCells names, ReadOnlySpan<double> numbers, TextCells? remarks = null)
    {
        if (time != lastTime)
        {
            (lastTime, stamp) = (time, Encoding.UTF8.GetBytes(CsvWriter.Format(time) + ","));
        }

        var end = stamp.Length + names.Csv.Length;
        var row = csv.Reserve(end + (numbers.Length * (FixedPoint.LongestBytes + 1)) + (remarks?.Csv.Length ?? 0) + 2);
        stamp.CopyTo(row);
        names.Csv.CopyTo(row[stamp.Length..]);
        for (var column = 0; column < numbers.Length; column++)
        {
            if (decimals[column] is >= 1 and <= 4)
            {
                end = fixedPoint.Append(numbers[column], decimals[column], row, end);
            }
            else
            {
                row[end++] = (byte)',';
                end += fixedPoint.Write(numbers[column], decimals[column], row[end..]);
            }
        }

        if (remarks is not null)
        {
            row[end++] = (byte)',';
            remarks.Csv.CopyTo(row[end..]);
            end += remarks.Csv.Length;
        }

        row[end] = (byte)'\n';
        csv.Advance(end + 1);
    }

    public void Flush() => csv.Flush();
}
