namespace Mslp.Grid.Algebra;

/// <summary>A view of a dense matrix whose rows and columns may have any spacing.</summary>
public readonly ref struct StridedMatrix
{
    /// <summary>Views some values, with an entry at <c>row * rowStride + column * columnStride</c>.</summary>
    public StridedMatrix(ReadOnlySpan<double> values, int rows, int columns, int rowStride, int columnStride = 1)
    {
        if ((rows | columns | rowStride | columnStride) < 0)
        {
            throw new ArgumentException("A size or a stride is negative.");
        }

        if (rows > 0 && columns > 0 && ((rows - 1L) * rowStride) + ((columns - 1L) * columnStride) >= values.Length)
        {
            throw new ArgumentException("The matrix is larger than its values.");
        }

        Values = values;
        (Rows, Columns, RowStride, ColumnStride) = (rows, columns, rowStride, columnStride);
    }

    /// <summary>The memory that is viewed.</summary>
    public ReadOnlySpan<double> Values { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    internal int RowStride { get; }

    internal int ColumnStride { get; }

    /// <summary>The transpose, on the same memory.</summary>
    public StridedMatrix Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);
}
