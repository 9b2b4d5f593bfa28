using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>Solves with a covariance of the channels, of which any may be left out. It allocates nothing after it is made.</summary>
/// <param name="size">The number of channels.</param>
public sealed class SmallCholesky(int size)
{
    private readonly int width = Kernels.Padded(size);

    // U' D U with a unit upper triangle, whose diagonal is stored as zero.
    private readonly double[] upper = new double[size * Kernels.Padded(size)];
    private readonly double[] pivots = new double[size];
    private readonly double[] inversePivots = new double[size];
    private readonly double[] multiples = new double[size];
    private readonly double[] padded = new double[Kernels.Padded(size)];

    /// <summary>Factorises <c>matrix + diag(variances)</c>, whose rows are padded. An infinite variance leaves its channel out.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Factorise(ReadOnlySpan<double> matrix, ReadOnlySpan<double> variances)
    {
        matrix[..upper.Length].CopyTo(upper);
        var wide = MemoryMarshal.Cast<double, Vector512<double>>(upper.AsSpan());
        var blocks = width / Kernels.Width;
        for (var i = 0; i < size; i++)
        {
            var row = upper.AsSpan(i * width, width);
            if (double.IsPositiveInfinity(variances[i]))
            {
                row.Clear();
                pivots[i] = inversePivots[i] = 0;
                continue;
            }

            // Rounding must not take a pivot below what the reading's own error guarantees.
            var least = variances[i] + (1e-13 * row[i]) + 1e-300;
            for (var k = 0; k < i; k++)
            {
                multiples[k] = -upper[(k * width) + i] * pivots[k];
            }

            for (var block = i / Kernels.Width; block < blocks; block++)
            {
                var sum = wide[(i * blocks) + block];
                for (var k = 0; k < i; k++)
                {
                    sum = Vector512.MultiplyAddEstimate(Vector512.Create(multiples[k]), wide[(k * blocks) + block], sum);
                }

                wide[(i * blocks) + block] = sum;
            }

            pivots[i] = Math.Max(row[i] + variances[i], least);
            inversePivots[i] = 1 / pivots[i];
            row[..(i + 1)].Clear();
            for (var block = i / Kernels.Width; block < blocks; block++)
            {
                wide[(i * blocks) + block] *= inversePivots[i];
            }
        }
    }

    /// <summary>The logarithm of the determinant, without the channels that are left out.</summary>
    public double LogDeterminant() => pivots.Where(pivot => pivot > 0).Sum(Math.Log);

    /// <summary>Replaces a vector by the solution, which is zero for a channel that is left out.</summary>
    [MethodImpl(Kernels.Hot)]
    public unsafe void Solve(Span<double> vector)
    {
        vector[..size].CopyTo(padded);
        fixed (double* x = padded, factors = upper)
        {
            // Zeros left of the diagonal let every row go in whole vectors.
            for (nint i = 0; i < size; i++)
            {
                var value = Vector256.Create(inversePivots[i] == 0 ? 0 : -x[i]);
                for (var j = i & ~3; j < size; j += 4)
                {
                    Vector256.MultiplyAddEstimate(value, Vector256.Load(factors + (i * width) + j), Vector256.Load(x + j)).Store(x + j);
                }
            }

            for (nint i = size - 1; i >= 0; i--)
            {
                var row = factors + (i * width);
                var sum = inversePivots[i] == 0 ? 0 : x[i] * inversePivots[i];
                for (nint j = size - 1; j > i; j--)
                {
                    sum -= row[j] * x[j];
                }

                x[i] = sum;
            }
        }

        padded.AsSpan(0, size).CopyTo(vector);
    }

    /// <summary>Writes the inverse, with padded rows, and zeros for a channel that is left out.</summary>
    public void Invert(Span<double> into)
    {
        into[..upper.Length].Clear();
        for (var i = 0; i < size; i++)
        {
            into[(i * width) + i] = 1;
        }

        Solve(into, width);
    }

    /// <summary>Solves for every column of a matrix of finite values that has a row of <paramref name="lanes"/> for each channel.</summary>
    [MethodImpl(Kernels.Hot)]
    internal void Solve(Span<double> rows, int lanes)
    {
        var wide = MemoryMarshal.Cast<double, Vector512<double>>(rows);
        var blocks = lanes / Kernels.Width;
        for (var i = 0; i < size; i++)
        {
            for (var block = 0; block < blocks; block++)
            {
                var sum = wide[(i * blocks) + block];
                for (var k = 0; k < i; k++)
                {
                    sum = Vector512.MultiplyAddEstimate(Vector512.Create(-upper[(k * width) + i]), wide[(k * blocks) + block], sum);
                }

                wide[(i * blocks) + block] = sum;
            }
        }

        for (var i = size - 1; i >= 0; i--)
        {
            for (var block = 0; block < blocks; block++)
            {
                var sum = wide[(i * blocks) + block] * inversePivots[i];
                for (var j = size - 1; j > i; j--)
                {
                    sum = Vector512.MultiplyAddEstimate(Vector512.Create(-upper[(i * width) + j]), wide[(j * blocks) + block], sum);
                }

                wide[(i * blocks) + block] = sum;
            }
        }
    }
}
