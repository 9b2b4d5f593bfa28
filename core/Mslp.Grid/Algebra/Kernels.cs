using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>
/// Real products for the small matrices of one step, where a general library's set-up costs more than the arithmetic.
/// The runtime splits a <see cref="Vector512{T}"/> on processors with narrower registers.
/// </summary>
internal static class Kernels
{
    public const int Width = 8;

    /// <summary>Compiles a kernel for this processor at its first call, without the slow first tier.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int Padded(int count) => (count + Width - 1) / Width * Width;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Vector512<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector512<double>>(b[..a.Length]);
        var sums = Vector512<double>.Zero;
        for (var i = 0; i < wideA.Length; i++)
        {
            sums = Vector512.MultiplyAddEstimate(wideA[i], wideB[i], sums);
        }

        var sum = Vector512.Sum(sums);
        for (var i = wideA.Length * Width; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary><c>into += factor * values</c>.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(double factor, ReadOnlySpan<double> values, Span<double> into)
    {
        var wide = MemoryMarshal.Cast<double, Vector512<double>>(values);
        var sums = MemoryMarshal.Cast<double, Vector512<double>>(into[..values.Length]);
        var factors = Vector512.Create(factor);
        for (var i = 0; i < wide.Length; i++)
        {
            sums[i] = Vector512.MultiplyAddEstimate(factors, wide[i], sums[i]);
        }

        for (var i = wide.Length * Width; i < values.Length; i++)
        {
            into[i] += factor * values[i];
        }
    }

    [MethodImpl(Hot)]
    public static void TakeRoots(Span<double> values)
    {
        var wide = MemoryMarshal.Cast<double, Vector512<double>>(values);
        for (var i = 0; i < wide.Length; i++)
        {
            wide[i] = Vector512.Sqrt(wide[i]);
        }

        for (var i = wide.Length * Width; i < values.Length; i++)
        {
            values[i] = Math.Sqrt(values[i]);
        }
    }

    /// <summary>Sets <paramref name="into"/> to the sum of a matrix's rows, each times its factor.</summary>
    [MethodImpl(Hot)]
    public static unsafe void Combine(ReadOnlySpan<double> factors, ReadOnlySpan<double> rows, int rowStride, Span<double> into)
    {
        var matrix = new Strided(rows, factors.Length, into.Length, rowStride);
        fixed (double* weights = factors, values = matrix.Values, result = into)
        {
            // The last block overlaps the one before it, so that no block reads past a row.
            for (var block = 0; into.Length >= Width && block < into.Length; block += Width)
            {
                var lane = Math.Min(block, into.Length - Width);
                Vector512<double> even = default, odd = default;
                var entry = values + lane;
                var row = 0;
                for (; row + 1 < factors.Length; row += 2, entry += 2 * rowStride)
                {
                    even = Vector512.MultiplyAddEstimate(Vector512.Create(weights[row]), Vector512.Load(entry), even);
                    odd = Vector512.MultiplyAddEstimate(Vector512.Create(weights[row + 1]), Vector512.Load(entry + rowStride), odd);
                }

                (even + odd + (row < factors.Length ? Vector512.Load(entry) * weights[row] : default)).Store(result + lane);
            }

            for (var lane = 0; into.Length < Width && lane < into.Length; lane++)
            {
                result[lane] = 0;
                for (var row = 0; row < factors.Length; row++)
                {
                    result[lane] += weights[row] * values[(row * rowStride) + lane];
                }
            }
        }
    }

    /// <summary>
    /// <c>into = a b</c>. The rows of <paramref name="b"/> and of the result are <paramref name="width"/> long, which is padded.
    /// </summary>
    [MethodImpl(Hot)]
    public static unsafe void Multiply(Strided a, ReadOnlySpan<double> b, int width, Span<double> into)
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
                var row = 0;
                for (; row + 8 <= a.Rows; row += 8)
                {
                    Vector512<double> s0 = default, s1 = default, s2 = default, s3 = default;
                    Vector512<double> s4 = default, s5 = default, s6 = default, s7 = default;
                    double* top = left + (row * down), bottom = top + (4 * down), factors = right + lane;
                    for (var k = 0; k < a.Columns; k++, top += across, bottom += across, factors += step)
                    {
                        var v = Vector512.Load(factors);
                        s0 = Vector512.MultiplyAddEstimate(Vector512.Create(top[0]), v, s0);
                        s1 = Vector512.MultiplyAddEstimate(Vector512.Create(top[down]), v, s1);
                        s2 = Vector512.MultiplyAddEstimate(Vector512.Create(top[2 * down]), v, s2);
                        s3 = Vector512.MultiplyAddEstimate(Vector512.Create(top[3 * down]), v, s3);
                        s4 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[0]), v, s4);
                        s5 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[down]), v, s5);
                        s6 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[2 * down]), v, s6);
                        s7 = Vector512.MultiplyAddEstimate(Vector512.Create(bottom[3 * down]), v, s7);
                    }

                    var target = result + (row * step) + lane;
                    s0.Store(target);
                    s1.Store(target + step);
                    s2.Store(target + (2 * step));
                    s3.Store(target + (3 * step));
                    s4.Store(target + (4 * step));
                    s5.Store(target + (5 * step));
                    s6.Store(target + (6 * step));
                    s7.Store(target + (7 * step));
                }

                for (; row < a.Rows; row++)
                {
                    var sum = Vector512<double>.Zero;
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

    /// <summary>Gives a buffer at least this length. Its contents are lost when it grows.</summary>
    public static Span<T> Fit<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length];
        }

        return buffer.AsSpan(0, length);
    }
}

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
