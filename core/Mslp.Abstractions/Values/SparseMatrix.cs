namespace Mslp;

/// <summary>A matrix in compressed columns.</summary>
/// <param name="Rows">The number of rows.</param>
/// <param name="ColumnStarts">Where each column's entries start, and then the number of entries.</param>
/// <param name="RowIndices">Each entry's row.</param>
/// <param name="Values">Each entry's value.</param>
public sealed record SparseMatrix(int Rows, ReadOnlyMemory<int> ColumnStarts, ReadOnlyMemory<int> RowIndices, ReadOnlyMemory<double> Values)
{
    /// <summary>The number of columns.</summary>
    public int Columns => ColumnStarts.Length - 1;
}
