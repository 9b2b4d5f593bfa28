using NodaTime;

namespace Mslp.Results;

internal enum ResultFormat
{
    Csv,
    Parquet,
}

/// <summary>Writes the rows of a <see cref="RowLayout"/> in one format.</summary>
internal interface IRowWriter
{
    /// <param name="numbers">One that is not finite is missing.</param>
    void Add(Instant time, TextCells names, ReadOnlySpan<double> numbers, TextCells? remarks = null);

    /// <summary>Hands the rows so far to the stream. Only CSV takes more after that.</summary>
    void Flush();

    static IRowWriter Open(Stream stream, RowLayout layout, ResultFormat format) =>
        format == ResultFormat.Csv ? new CsvRowWriter(stream, layout)
            : new ParquetRowWriter(new BufferedStream(stream, 1 << 16), layout);
}
