using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace Mslp.Formats.Tables.Sources;

/// <summary>
/// A Parquet file: its column names as the first row, then one row group at a time. A column is read when first asked for.
/// </summary>
internal sealed class ParquetRows : RowSource
{
    private const string Kind = "Parquet file";

    private readonly Stream stream;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Array?[] columns;
    private int group = -1;
    private int rows;
    private int row;

    public ParquetRows(Stream stream)
    {
        this.stream = stream;
        reader = StoredValues.Guard(Kind, () => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        fields = StoredValues.Guard(Kind, () => reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
        (columns, Count) = (new Array?[fields.Length], fields.Length);
        if (reader.Metadata?.RowGroups.Sum(one => (double)one.TotalByteSize) > TableLimits.Unpacked(stream.Length))
        {
            throw TableLimits.TooTightlyPacked();
        }
    }

    public override string Description => "Parquet";

    public override bool Read()
    {
        if (++Line == 1)
        {
            return true;
        }

        for (row++; row >= rows; row = 0)
        {
            if (++group >= reader.RowGroupCount)
            {
                return false;
            }

            var count = reader.Metadata!.RowGroups[group].NumRows;
            rows = count >= 0 && (double)count * fields.Length <= TableLimits.Values
                ? (int)count
                : throw new InvalidDataException("a row group has more than 200 million values, which is the limit.");
            Array.Clear(columns);
        }

        return true;
    }

    public override ReadOnlySpan<char> Cell(int column) =>
        column >= Count ? default : Line == 1 ? fields[column].Name : StoredValues.Text(Value(column));

    public override bool IsNumber(int column) => Line > 1 && column < Count && StoredValues.IsNumber(Value(column));

    public override void Dispose()
    {
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Dispose();
    }

    private object? Value(int column)
    {
        var value = (columns[column] ?? Load(column)).GetValue(row);

        // Only the schema tells an instant from a time on a wall clock.
        return value is DateTime time
            ? DateTime.SpecifyKind(time, IsUtc(fields[column]) ? DateTimeKind.Utc : DateTimeKind.Unspecified)
            : value;
    }

    private static bool IsUtc(DataField field) => field.SchemaElement is { } element
        && (element.LogicalType?.TIMESTAMP?.IsAdjustedToUTC
            ?? (element.Type == Parquet.Meta.Type.INT96 || (element.Type == Parquet.Meta.Type.INT64 && element.ConvertedType is not null)));

    private Array Load(int column) => columns[column] = StoredValues.Guard(Kind, () =>
    {
        var field = fields[column];
        using var part = reader.OpenRowGroupReader(group);
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[rows];
            part.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return texts;
        }

        var read = typeof(ParquetRows).GetMethod(nameof(ReadValues), BindingFlags.NonPublic | BindingFlags.Static)!;
        return (Array)read.MakeGenericMethod(field.ClrType)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [part, field, rows], null)!;
    });

    private static Array ReadValues<T>(ParquetRowGroupReader part, DataField field, int rows)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[rows];
            part.ReadAsync<T>(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
            return optional;
        }

        var values = new T[rows];
        part.ReadAsync<T>(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        return values;
    }
}
