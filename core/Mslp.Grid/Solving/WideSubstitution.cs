using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>Forward and backward substitution for eight vectors at once, with the matrix or with its transpose.</summary>
internal static unsafe class WideSubstitution
{
    /// <summary>Solves the core in place.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void SolveCore(FactorisedNetwork network, Span<Phasors> vector, bool transposed)
    {
        var rows = network.Rows;
        vector[rows] = default;
        fixed (Phasors* x = vector)
        fixed (Complex* lower = transposed ? network.Upper : network.Lower, pivots = network.InversePivots)
        fixed (int* starts = network.Starts, later = network.Later)
        {
            for (var row = network.FirstCoreRow; row < rows; row++)
            {
                var value = x[row];
                for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
                {
                    x[later[entry]] -= lower[entry] * value;
                }

                x[row] = pivots[row] * value;
            }
        }

        Backward(network, vector, transposed, core: true);
    }

    /// <summary>Fills in the rows outside the core from the core's solution.</summary>
    public static void Expand(FactorisedNetwork network, Span<Phasors> vector, bool transposed) =>
        Backward(network, vector[..network.Rows], transposed, core: false);

    [MethodImpl(Kernels.Hot)]
    private static void Backward(FactorisedNetwork network, Span<Phasors> vector, bool transposed, bool core)
    {
        var (firstRow, endRow) = core ? (network.FirstCoreRow, network.Rows) : (0, network.FirstCoreRow);
        fixed (Phasors* x = vector)
        fixed (Complex* upper = transposed ? network.Lower : network.Upper)
        fixed (int* starts = network.Starts, later = network.Later)
        {
            for (var row = endRow - 1; row >= firstRow; row--)
            {
                var sum = core ? x[row] : default;
                for (int entry = starts[row + 1] - 1, first = starts[row]; entry >= first; entry--)
                {
                    sum -= upper[entry] * x[later[entry]];
                }

                x[row] = sum;
            }
        }
    }
}
