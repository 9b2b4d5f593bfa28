using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>
/// Products of dense real matrices in the caller's memory. The right factor and the result lie row by row, and their rows have one
/// <c>width</c>, which comes from <see cref="Kernels.Padded"/>.
/// </summary>
public static unsafe class Products
{
    private const int Width = Kernels.Width;

    /// <summary><c>into = a b</c>.</summary>
    public static void Multiply(StridedMatrix a, ReadOnlySpan<double> b, int width, Span<double> into)
    {
        into[..(a.Rows * width)].Clear();
        Add(a, b, width, into, upperOnly: false);
    }

    /// <summary><c>into = a' a</c>, for the first so many columns of some rows.</summary>
    internal static void Gram(ReadOnlySpan<double> a, int rows, int columns, int width, Span<double> into)
    {
        into[..(columns * width)].Clear();
        AddUpper(new StridedMatrix(a, rows, columns, width).Transposed, a, width, into);
        Mirror(into, columns, width);
    }

    /// <summary><c>into += a b</c> from the diagonal to the right. What is left of it is undefined.</summary>
    public static void AddUpper(StridedMatrix a, ReadOnlySpan<double> b, int width, Span<double> into) =>
        Add(a, b, width, into, upperOnly: true);

    /// <summary>Copies a square matrix's upper triangle to its lower one.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Mirror(Span<double> matrix, int size, int width)
    {
        for (var row = 1; row < size; row++)
        {
            var left = matrix.Slice(row * width, row);
            for (int column = 0, above = row; column < left.Length; column++, above += width)
            {
                left[column] = matrix[above];
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private static void Add(StridedMatrix a, ReadOnlySpan<double> b, int width, Span<double> into, bool upperOnly)
    {
        if (width % Width != 0 || b.Length < (long)a.Columns * width || into.Length < (long)a.Rows * width)
        {
            throw new ArgumentException("The matrices do not fit.");
        }

        nint down = a.RowStride, across = a.ColumnStride, step = width;
        fixed (double* left = a.Values, right = b, result = into)
        {
            for (var lane = 0; lane < width; lane += Width)
            {
                var (row, rows) = (0, upperOnly ? Math.Min(a.Rows, lane + Width) : a.Rows);
                for (; row + 8 <= rows; row += 8)
                {
                    AddEightRows(left + (row * down), down, across, a.Columns, right + lane, step, result + (row * step) + lane);
                }

                for (; row < rows; row++)
                {
                    var sum = Vector512.Load(result + (row * step) + lane);
                    double* entry = left + (row * down), factors = right + lane;
                    for (var k = 0; k < a.Columns; k++, entry += across, factors += step)
                    {
                        sum = Vector512.MultiplyAddEstimate(Vector512.Create(*entry), Vector512.Load(factors), sum);
                    }

                    sum.Store(result + (row * step) + lane);
                }
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private static void AddEightRows(double* top, nint down, nint across, int count, double* factors, nint step, double* target)
    {
        Vector512<double> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        var bottom = top + (4 * down);
        for (nint k = count, twice = 2 * down, thrice = 3 * down; k > 0; k--, top += across, bottom += across, factors += step)
        {
            var v = Vector512.Load(factors);
            s0 = Vector512.MultiplyAddEstimate(Vector512.Create(top[0]), v, s0);
            s1 = Vector512.MultiplyAddEstimate(Vector512.Create(top[down]), v, s1);
            s2 = Vector512.MultiplyAddEstimate(Vector512.Create(top[twice]), v, s2);
            s3 = Vector512.MultiplyAddEstimate(Vector512.Create(top[thrice]), v, s3);
            s4 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[0]), v, s4);
            s5 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[down]), v, s5);
            s6 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[twice]), v, s6);
            s7 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[thrice]), v, s7);
        }

        AddTo(target, s0);
        AddTo(target + step, s1);
        AddTo(target + (2 * step), s2);
        AddTo(target + (3 * step), s3);
        AddTo(target + (4 * step), s4);
        AddTo(target + (5 * step), s5);
        AddTo(target + (6 * step), s6);
        AddTo(target + (7 * step), s7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* target, Vector512<double> sum) => (Vector512.Load(target) + sum).Store(target);
}
