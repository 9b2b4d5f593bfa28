namespace Mslp.Grid.Algebra;

internal static class SparseProduct
{
    /// <summary><c>into += matrix * vector</c>.</summary>
    public static void AddProduct(this SparseMatrix matrix, ReadOnlySpan<double> vector, Span<double> into)
    {
        ReadOnlySpan<int> starts = matrix.ColumnStarts.Span, rows = matrix.RowIndices.Span;
        var values = matrix.Values.Span;
        for (var column = 0; column < starts.Length - 1; column++)
        {
            var factor = vector[column];
            for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++)
            {
                into[rows[entry]] += values[entry] * factor;
            }
        }
    }
}
