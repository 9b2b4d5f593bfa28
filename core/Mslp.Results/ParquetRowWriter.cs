using System.IO.Compression;
using System.Runtime.CompilerServices;
using NodaTime;
using Parquet;
using Parquet.Schema;

namespace Mslp.Results;

/// <summary>
/// Writes a result table as Parquet, with the very numbers of its CSV. Rounded so, they repeat often enough for Zstandard to pack
/// plain doubles better than their split bytes.
/// </summary>
internal sealed class ParquetRowWriter : IRowWriter
{
    private const int GroupRows = 1 << 17;

    private readonly Stream stream;
    private readonly DataField[] fields;
    private readonly ParquetWriter writer;
    private readonly List<DateTime> times = [];
    private readonly Column<ReadOnlyMemory<char>>[] names;
    private readonly Column<double>[] numbers;
    private readonly Column<ReadOnlyMemory<char>>[] remarks;
    private readonly double[] scales;

    /// <param name="stream">Best a buffered one, since the library writes its footer byte by byte.</param>
    public ParquetRowWriter(Stream stream, RowLayout layout)
    {
        fields =
        [
            new DateTimeDataField("time", DateTimeFormat.Timestamp, isAdjustedToUTC: true, unit: DateTimeTimeUnit.Micros),
            .. layout.Names.Select(Text),
            .. layout.Numbers.Select(number => new DataField(number.Name, number.Decimals == 0 ? typeof(long) : typeof(double), true)),
            .. layout.Remarks.Select(Text),
        ];
        (names, remarks) = (Columns<ReadOnlyMemory<char>>(layout.Names.Length), Columns<ReadOnlyMemory<char>>(layout.Remarks.Length));
        (numbers, scales) = (Columns<double>(layout.Numbers.Length), [.. layout.Numbers.Select(number => Math.Pow(10, number.Decimals))]);
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
        foreach (var name in layout.Names.Concat(layout.Remarks))
        {
            options.ColumnEncodingHints[name] = EncodingHint.Dictionary;
        }

        this.stream = stream;
        writer = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options).GetAwaiter().GetResult();

        static DataField Text(string name) => new(name, typeof(string), isNullable: true);

        static Column<T>[] Columns<T>(int count)
            where T : struct => [.. Enumerable.Range(0, count).Select(_ => new Column<T>())];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Instant time, TextCells names, ReadOnlySpan<double> numbers, TextCells? remarks = null)
    {
        times.Add(time.ToDateTimeUtc());
        Add(this.names, names);
        Add(this.remarks, remarks);
        for (var column = 0; column < numbers.Length; column++)
        {
            var units = Math.Floor((Math.Abs(numbers[column]) * scales[column]) + 0.5);
            this.numbers[column].Add((numbers[column] < 0 && units > 0 ? -units : units) / scales[column], double.IsFinite(units));
        }

        if (times.Count == GroupRows)
        {
            WriteGroup();
        }
    }

    public void Flush()
    {
        if (times.Count > 0)
        {
            WriteGroup();
        }

        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Flush();
    }

    private static void Add(Column<ReadOnlyMemory<char>>[] columns, TextCells? cells)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column].Add(cells!.Texts[column].AsMemory(), cells.Texts[column] != "");
        }
    }

    private void WriteGroup()
    {
        using var group = writer.CreateRowGroup();
        group.WriteAsync<DateTime>(fields[0], times.ToArray()).GetAwaiter().GetResult();
        times.Clear();
        var field = 1;
        Array.ForEach(names, column => column.Write(group, fields[field++]));
        foreach (var column in numbers)
        {
            if (fields[field].ClrType == typeof(long))
            {
                column.Write(group, fields[field++], value => (long)value);
            }
            else
            {
                column.Write(group, fields[field++]);
            }
        }

        Array.ForEach(remarks, column => column.Write(group, fields[field++]));
    }

    /// <summary>The values that are there, and for each row whether it has one.</summary>
    private sealed class Column<T>
        where T : struct
    {
        private T[] values = new T[256];
        private int[] levels = new int[256];
        private int count;
        private int rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T value, bool isThere)
        {
            if (rows == levels.Length)
            {
                Array.Resize(ref values, 2 * rows);
                Array.Resize(ref levels, 2 * rows);
            }

            values[count] = value;
            count += levels[rows++] = isThere ? 1 : 0;
        }

        public void Write(ParquetRowGroupWriter group, DataField field) => Write<T>(group, field, values.AsMemory(0, count));

        public void Write<TStored>(ParquetRowGroupWriter group, DataField field, Converter<T, TStored> convert)
            where TStored : struct => Write<TStored>(group, field, Array.ConvertAll(values[..count], convert));

        private void Write<TStored>(ParquetRowGroupWriter group, DataField field, ReadOnlyMemory<TStored> stored)
            where TStored : struct
        {
            group.WriteAllPartsAsync(field, stored, levels.AsMemory(0, rows), null, CancellationToken.None).GetAwaiter().GetResult();
            (count, rows) = (0, 0);
        }
    }
}
