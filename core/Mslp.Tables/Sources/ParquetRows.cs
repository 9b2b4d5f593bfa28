using Parquet;
using Parquet.Schema;

namespace Mslp.Tables.Sources;

/// <summary>
/// A Parquet file: its column names as the first row, then one row group at a time. A column is read when first asked for.
/// </summary>
internal sealed class ParquetRows : RowSource
{
    private const string Kind = "Parquet file";

    private readonly Stream stream;
    private readonly ParquetReader reader;
    private readonly (DataField Field, ParquetType Type)[] fields;
    private readonly ParquetColumn?[] columns;
    private readonly (int Line, object? Value, string? Text)[] cells;
    private int group = -1;
    private int rows;
    private int row;

    /// <param name="hasZone">Whether the table's settings name the zone of its times.</param>
    public ParquetRows(Stream stream, bool hasZone)
    {
        this.stream = stream;
        reader = StoredValues.Guard(Kind, () => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        fields = StoredValues.Guard(Kind, () => PhysicalFields(hasZone));
        (columns, cells, Count) = (new ParquetColumn?[fields.Length], new (int, object?, string?)[fields.Length], fields.Length);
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

    public override ReadOnlySpan<char> Cell(int column)
    {
        if (column >= Count || Line == 1)
        {
            return column >= Count ? default : fields[column].Field.Name;
        }

        var value = Value(column);
        return cells[column].Text ??= StoredValues.Text(value);
    }

    public override bool IsNumber(int column) => Line > 1 && column < Count && StoredValues.IsNumber(Value(column));

    public override double? Number(int column) => Line > 1 && column < Count ? Value(column) as double? : null;

    public override bool IsUtcAssumed(int column) => column >= 0 && column < Count && fields[column].Type.IsUtcAssumed;

    public override void Dispose()
    {
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Dispose();
    }

    /// <summary>
    /// The library decodes every encoding only into a column's physical type: not deltas into times, dates or decimals, nor shared
    /// prefixes into text outside ASCII. So it is shown the columns without their logical types.
    /// </summary>
    private (DataField, ParquetType)[] PhysicalFields(bool hasZone)
    {
        var types = new Dictionary<Parquet.Meta.SchemaElement, ParquetType>();
        var metadata = reader.CustomMetadata;
        foreach (var column in reader.Metadata!.Schema.Where(column => column.Type is not null))
        {
            types[column] = ParquetType.Of(column, metadata, hasZone);
            (column.LogicalType, column.ConvertedType) = (null, null);
        }

        return [.. reader.Schema.Fields.OfType<DataField>().Where(one => !one.IsArray).Select(one => (one, types[one.SchemaElement!]))];
    }

    private object? Value(int column)
    {
        ref var cell = ref cells[column];
        if (cell.Line != Line)
        {
            // Neighbouring rows often share a time or a name, and then its text.
            var value = (columns[column] ??= Load(column))[row];
            cell = (Line, value, Equals(value, cell.Value) ? cell.Text : null);
        }

        return cell.Value;
    }

    private ParquetColumn Load(int column) => StoredValues.Guard(
        $"column {Quoted.Text(fields[column].Field.Name)} of the {Kind}",
        () => ParquetColumn.Read(reader.OpenRowGroupReader(group), fields[column].Field, fields[column].Type, rows));
}
