using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>Forward and backward substitution for one vector of phasors, in place.</summary>
internal static unsafe class Substitution
{
    /// <summary>Turns currents into voltages from <paramref name="firstRow"/> on. Earlier rows are taken to inject nothing.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Solve(FactorisedNetwork network, Span<Complex> vector, int firstRow)
    {
        var rows = network.Rows;
        vector[rows] = default;
        fixed (Complex* phasors = vector, lower = network.Lower, pivots = network.InversePivots)
        fixed (int* starts = network.Starts, later = network.Later)
        {
            var x = (Vector128<double>*)phasors;
            for (var row = firstRow; row < rows; row++)
            {
                var value = x[row];
                var turned = TimesJ(value);
                for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
                {
                    x[later[entry]] -= Times((double*)(lower + entry), value, turned);
                }

                x[row] = Times((double*)(pivots + row), value, turned);
            }
        }

        Backward(network, vector, firstRow, rows);
    }

    /// <summary>Fills in the rows outside the core from the core's voltages.</summary>
    public static void Expand(FactorisedNetwork network, Span<Complex> vector)
    {
        vector[..network.FirstCoreRow].Clear();
        Backward(network, vector[..network.Rows], 0, network.FirstCoreRow);
    }

    [MethodImpl(Kernels.Hot)]
    private static void Backward(FactorisedNetwork network, Span<Complex> vector, int firstRow, int endRow)
    {
        fixed (Complex* phasors = vector, upper = network.Upper)
        fixed (int* starts = network.Starts, later = network.Later)
        {
            var x = (Vector128<double>*)phasors;
            for (var row = endRow - 1; row >= firstRow; row--)
            {
                Vector128<double> real = default, imaginary = default;
                for (int entry = starts[row + 1] - 1, first = starts[row]; entry >= first; entry--)
                {
                    var factor = (double*)(upper + entry);
                    var value = x[later[entry]];
                    real = Vector128.MultiplyAddEstimate(Vector128.Create(factor[0]), value, real);
                    imaginary = Vector128.MultiplyAddEstimate(Vector128.Create(factor[1]), value, imaginary);
                }

                x[row] -= real + TimesJ(imaginary);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> TimesJ(Vector128<double> value) =>
        Vector128.Shuffle(value, Vector128.Create(1L, 0L)) ^ Vector128.Create(-0.0, 0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Times(double* factor, Vector128<double> value, Vector128<double> turned) =>
        Vector128.MultiplyAddEstimate(Vector128.Create(factor[1]), turned, Vector128.Create(factor[0]) * value);
}
