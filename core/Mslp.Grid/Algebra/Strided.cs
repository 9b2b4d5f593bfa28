namespace Mslp.Grid.Algebra;

/// <summary>A view of a dense matrix whose rows and columns may have any spacing.</summary>
internal readonly ref struct Strided
{
    public Strided(ReadOnlySpan<double> values, int rows, int columns, int rowStride, int columnStride = 1)
    {
        if (rows > 0 && columns > 0 && ((rows - 1L) * rowStride) + ((columns - 1L) * columnStride) >= values.Length)
        {
            throw new ArgumentException("The matrix is larger than its values.");
        }

        Values = values;
        (Rows, Columns, RowStride, ColumnStride) = (rows, columns, rowStride, columnStride);
    }

    public ReadOnlySpan<double> Values { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int RowStride { get; }

    public int ColumnStride { get; }

    public Strided Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);
}
