using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>Products of a sparse matrix with dense ones.</summary>
public static class SparseProduct
{
    private const int Width = Kernels.Width;

    /// <summary><c>into += matrix * vector</c>.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void AddProduct(this SparseMatrix matrix, ReadOnlySpan<double> vector, Span<double> into)
    {
        var ends = matrix.ColumnStarts.Span[1..];
        var rows = matrix.RowIndices.Span;
        var values = matrix.Values.Span[..rows.Length];
        for (int column = 0, entry = matrix.ColumnStarts.Span[0]; column < ends.Length; column++)
        {
            var factor = vector[column];
            for (var end = ends[column]; entry < end; entry++)
            {
                into[rows[entry]] += values[entry] * factor;
            }
        }
    }

    /// <summary><c>into = matrix' * dense</c>, where the rows of the result are padded with zeros.</summary>
    [MethodImpl(Kernels.Hot)]
    internal static unsafe void TransposedTimes(this SparseMatrix matrix, ReadOnlySpan<double> dense, int columns, Span<double> into)
    {
        ReadOnlySpan<int> starts = matrix.ColumnStarts.Span, rows = matrix.RowIndices.Span;
        var values = matrix.Values.Span;
        var (width, denseRows) = (Kernels.Padded(columns), matrix.Rows);
        into = into[..(matrix.Columns * width)];
        if (columns < width)
        {
            into.Clear();
        }

        fixed (double* all = dense[..(denseRows * columns)], results = into)
        {
            // Three blocks at a time, as in Kernels.Combine.
            for (nint first = 0, last = columns - Width; last >= 0 && first < columns; first += 3 * Width)
            {
                nint a = Math.Min(first, last), b = Math.Min(first + Width, last), c = Math.Min(first + (2 * Width), last);
                var result = results;
                for (var column = 0; column < starts.Length - 1; column++, result += width)
                {
                    Vector512<double> sumA = default, sumB = default, sumC = default;
                    for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++)
                    {
                        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)rows[entry], (uint)denseRows, nameof(matrix));
                        var row = all + (rows[entry] * columns);
                        var factor = Vector512.Create(values[entry]);
                        sumA = Vector512.MultiplyAddEstimate(factor, Vector512.Load(row + a), sumA);
                        sumB = Vector512.MultiplyAddEstimate(factor, Vector512.Load(row + b), sumB);
                        sumC = Vector512.MultiplyAddEstimate(factor, Vector512.Load(row + c), sumC);
                    }

                    sumA.Store(result + a);
                    sumB.Store(result + b);
                    sumC.Store(result + c);
                }
            }
        }

        for (var column = 0; columns < Width && column < starts.Length - 1; column++)
        {
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                Kernels.AddScaled(values[entry], dense.Slice(rows[entry] * columns, columns), into[(column * width)..]);
            }
        }
    }
}
