using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>Forward and backward substitution, which turns currents into voltages in place.</summary>
/// <remarks>Vectors have one more row than the matrix, which stands for earth.</remarks>
internal sealed unsafe class Substitution
{
    private readonly Coupling[] lower;
    private readonly Coupling[] upper;
    private readonly Complex[] inversePivots;

    public Substitution(LduFactors factors)
    {
        var couplings = new Couplings(factors);
        (lower, upper, inversePivots) = (couplings.Of(factors.Lower), couplings.Of(factors.Upper), factors.InversePivots);
    }

    /// <summary>The number of complex products in one solution.</summary>
    public int Cost => lower.Length + inversePivots.Length + upper.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> TimesJ(Vector128<double> value) =>
        Vector128.Shuffle(value, Vector128.Create(1L, 0L)) ^ Vector128.Create(-0.0, 0.0);

    [MethodImpl(Kernels.Hot)]
    public void Solve(Span<Complex> vector)
    {
        vector[inversePivots.Length] = default;
        fixed (Complex* phasors = vector, pivots = inversePivots)
        fixed (Coupling* forwards = lower, backwards = upper)
        {
            var x = (Vector128<double>*)phasors;
            for (Coupling* step = forwards, end = forwards + lower.Length; step < end; step++)
            {
                x[step->Later] += Times((double*)&step->Weight, x[step->Earlier]);
            }

            for (nint row = 0, rows = inversePivots.Length; row < rows; row++)
            {
                x[row] = Times((double*)(pivots + row), x[row]);
            }

            for (var step = backwards + upper.Length; step > backwards;)
            {
                step--;
                x[step->Earlier] += Times((double*)&step->Weight, x[step->Later]);
            }
        }
    }

    /// <summary>Solves eight vectors at once, with the matrix or with its transpose.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Solve(Span<Phasors> vector, bool transposed = false)
    {
        vector[inversePivots.Length] = default;
        var (first, second) = transposed ? (upper, lower) : (lower, upper);
        fixed (Phasors* x = vector)
        fixed (Complex* pivots = inversePivots)
        fixed (Coupling* forwards = first, backwards = second)
        {
            for (Coupling* step = forwards, end = forwards + first.Length; step < end; step++)
            {
                var target = x + step->Later;
                *target = target->Plus(step->Weight, x[step->Earlier]);
            }

            for (nint row = 0, rows = inversePivots.Length; row < rows; row++)
            {
                x[row] = pivots[row] * x[row];
            }

            for (var step = backwards + second.Length; step > backwards;)
            {
                step--;
                var target = x + step->Earlier;
                *target = target->Plus(step->Weight, x[step->Later]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Times(double* factor, Vector128<double> value) =>
        Vector128.MultiplyAddEstimate(Vector128.Create(factor[1]), TimesJ(value), Vector128.Create(factor[0]) * value);
}
