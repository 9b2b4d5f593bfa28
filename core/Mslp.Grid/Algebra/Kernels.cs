using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>
/// Real arithmetic on the short vectors of one step, where a general library's set-up costs more than the arithmetic.
/// The runtime splits a <see cref="Vector512{T}"/> on processors with narrower registers.
/// </summary>
public static class Kernels
{
    internal const int Width = 8;

    /// <summary>Compiles a kernel for this processor at its first call, without the slow first tier.</summary>
    internal const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>The length of a padded row of so many numbers: whole vector registers, with zeros in the rest.</summary>
    public static int Padded(int count) => (count + Width - 1) / Width * Width;

    /// <summary>The inner product over the length of <paramref name="a"/>.</summary>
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

    /// <summary>Of finite values; zero without any.</summary>
    [MethodImpl(Hot)]
    internal static double LargestMagnitude(ReadOnlySpan<double> values)
    {
        var (largest, pairs) = (Vector128<double>.Zero, values.Length / 2);
        foreach (var pair in MemoryMarshal.Cast<double, Vector128<double>>(values))
        {
            largest = Vector128.MaxNative(largest, Vector128.Abs(pair));
        }

        return Math.Max(Math.Max(largest[0], largest[1]), 2 * pairs < values.Length ? Math.Abs(values[^1]) : 0);
    }

    [MethodImpl(Hot)]
    internal static void TakeRoots(Span<double> values)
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
    /// <param name="rowStride">How far apart the rows start.</param>
    [MethodImpl(Hot)]
    public static unsafe void Combine(ReadOnlySpan<double> factors, ReadOnlySpan<double> rows, int rowStride, Span<double> into)
    {
        var matrix = new StridedMatrix(rows, factors.Length, into.Length, rowStride);
        fixed (double* weights = factors, values = matrix.Values, result = into)
        {
            // Three blocks at a time. The last ones overlap those before them, so that no block reads past a row.
            for (nint first = 0, last = into.Length - Width, stride = rowStride; last >= 0 && first < into.Length; first += 3 * Width)
            {
                nint a = Math.Min(first, last), b = Math.Min(first + Width, last), c = Math.Min(first + (2 * Width), last);
                Vector512<double> sumA = default, sumB = default, sumC = default;
                for (double* factor = weights, end = weights + factors.Length, row = values; factor < end; factor++, row += stride)
                {
                    var wide = Vector512.Create(*factor);
                    sumA = Vector512.MultiplyAddEstimate(wide, Vector512.Load(row + a), sumA);
                    sumB = Vector512.MultiplyAddEstimate(wide, Vector512.Load(row + b), sumB);
                    sumC = Vector512.MultiplyAddEstimate(wide, Vector512.Load(row + c), sumC);
                }

                sumA.Store(result + a);
                sumB.Store(result + b);
                sumC.Store(result + c);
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

    /// <summary>Gives a buffer at least this length. Its contents are lost when it grows.</summary>
    internal static Span<T> Fit<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length];
        }

        return buffer.AsSpan(0, length);
    }
}
