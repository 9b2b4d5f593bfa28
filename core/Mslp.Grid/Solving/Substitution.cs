using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>Forward and backward substitution, which turns currents into voltages in place.</summary>
internal static unsafe class Substitution
{
    [MethodImpl(Kernels.Hot)]
    public static void Solve(LduFactors factors, Span<Complex> vector)
    {
        var rows = factors.Rows;
        vector[rows] = default;
        fixed (Complex* phasors = vector, lower = factors.Lower, upper = factors.Upper, pivots = factors.InversePivots)
        fixed (int* starts = factors.Starts, later = factors.Later)
        {
            var x = (Vector128<double>*)phasors;
            nint entry = 0;
            for (nint row = 0; row < rows; row++)
            {
                var value = x[row];
                var turned = TimesJ(value);
                for (nint end = starts[row + 1]; entry < end; entry++)
                {
                    x[later[entry]] -= Times((double*)(lower + entry), value, turned);
                }

                x[row] = Times((double*)(pivots + row), value, turned);
            }

            for (nint row = rows - 1; row >= 0; row--)
            {
                Vector128<double> real = default, imaginary = default;
                for (nint first = starts[row]; entry > first;)
                {
                    var factor = (double*)(upper + --entry);
                    var value = x[later[entry]];
                    real = Vector128.MultiplyAddEstimate(Vector128.Create(factor[0]), value, real);
                    imaginary = Vector128.MultiplyAddEstimate(Vector128.Create(factor[1]), value, imaginary);
                }

                x[row] -= real + TimesJ(imaginary);
            }
        }
    }

    /// <summary>Solves eight vectors at once, with the matrix or with its transpose.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Solve(LduFactors factors, Span<Phasors> vector, bool transposed = false)
    {
        var rows = factors.Rows;
        vector[rows] = default;
        fixed (Phasors* x = vector)
        fixed (Complex* lower = transposed ? factors.Upper : factors.Lower, upper = transposed ? factors.Lower : factors.Upper)
        fixed (Complex* pivots = factors.InversePivots)
        fixed (int* starts = factors.Starts, later = factors.Later)
        {
            nint entry = 0;
            for (nint row = 0; row < rows; row++)
            {
                var value = x[row];
                for (nint end = starts[row + 1]; entry < end; entry++)
                {
                    var target = x + later[entry];
                    *target = target->Less(lower[entry], value);
                }
            }

            for (nint row = rows - 1; row >= 0; row--)
            {
                var sum = pivots[row] * x[row];
                for (nint first = starts[row]; entry > first;)
                {
                    entry--;
                    sum = sum.Less(upper[entry], x[later[entry]]);
                }

                x[row] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> TimesJ(Vector128<double> value) =>
        Vector128.Shuffle(value, Vector128.Create(1L, 0L)) ^ Vector128.Create(-0.0, 0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Times(double* factor, Vector128<double> value, Vector128<double> turned) =>
        Vector128.MultiplyAddEstimate(Vector128.Create(factor[1]), turned, Vector128.Create(factor[0]) * value);
}
