using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace Mslp.Tables.Sources;

/// <summary>One column of one row group, as the physical values that the file stores.</summary>
internal abstract class ParquetColumn
{
    public static ParquetColumn Read(ParquetRowGroupReader group, DataField field, ParquetType type, int rows)
    {
        return field.SchemaElement!.Type switch
        {
            Parquet.Meta.Type.BOOLEAN => Of<bool>(value => value),
            Parquet.Meta.Type.INT32 => Of<int>(value => type.OfInteger(type.IsUnsigned ? (uint)value : value)),
            Parquet.Meta.Type.INT64 => Of<long>(value => type.IsUnsigned ? (ulong)value : type.OfInteger(value)),
            Parquet.Meta.Type.INT96 => Of<DateTime>(value => DateTime.SpecifyKind(value, type.TimeKind)),
            Parquet.Meta.Type.FLOAT => Of<float>(value => value),
            Parquet.Meta.Type.DOUBLE => Of<double>(value => value),
            _ => Of<ReadOnlyMemory<byte>>(value => OfBytes(value.Span, type)),
        };

        Values<T> Of<T>(Func<T, object> meaning)
            where T : struct => new(group, field, rows, meaning);
    }

    /// <summary>What a row's value stands for; null when it has none.</summary>
    public abstract object? this[int row] { get; }

    private static object OfBytes(ReadOnlySpan<byte> bytes, ParquetType type) => type switch
    {
        { DecimalScale: { } scale } => ParquetType.OfDecimal(new BigInteger(bytes, isUnsigned: false, isBigEndian: true), scale),
        { IsHalf: true } => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
        { IsUuid: true } => new Guid(bytes, bigEndian: true).ToString("D", CultureInfo.InvariantCulture),

        // A name of fixed length is padded with zeros. Bytes that are not marked as text may be in a Western code page.
        _ => (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : TextEncodings.Utf8OrWestern()).GetString(bytes.TrimEnd((byte)0)),
    };

    private sealed class Values<T> : ParquetColumn
        where T : struct
    {
        private readonly T[] values;
        private readonly int[]? levels;
        private readonly Func<T, object> meaning;

        public Values(ParquetRowGroupReader group, DataField field, int rows, Func<T, object> meaning)
        {
            (values, levels, this.meaning) = (new T[rows], field.MaxDefinitionLevel > 0 ? new int[rows] : null, meaning);
            if (group.GetMetadata(field)?.MetaData?.NumValues != rows)
            {
                throw new InvalidDataException($"the Parquet file is damaged: column {Quoted.Text(field.Name)} lacks some of its rows.");
            }

            group.ReadRawAsync(field, values.AsMemory(), levels is null ? null : (Memory<int>?)levels, null).AsTask().GetAwaiter()
                .GetResult();

            // The values come without their gaps.
            for (int row = rows - 1, last = rows - (levels?.AsSpan().Count(0) ?? 0) - 1; last >= 0 && last < row; row--)
            {
                values[row] = levels![row] == 0 ? default : values[last--];
            }
        }

        public override object? this[int row] => levels?[row] == 0 ? null : meaning(values[row]);
    }
}
