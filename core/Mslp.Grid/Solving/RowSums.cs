using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>Weighted sums of a few rows of a reduced network's solution, such as the voltages of the nodes that it leaves out.</summary>
internal sealed class RowSums(int sums, int terms = 0)
{
    /// <summary>What is left of weights that cancel, as the coupling between phases often does, as a share of the largest.</summary>
    public const double Rounding = 1e-12;

    private readonly int[] starts = new int[sums + 1];
    private int[] rows = new int[Math.Max(terms, (2 * sums) + 8)];
    private Complex[] weights = new Complex[Math.Max(terms, (2 * sums) + 8)];
    private double largestNorm;

    public int Count { get; private set; }

    public int Terms { get; private set; }

    /// <summary>Adds a row to the sum that is being made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Complex weight, int row)
    {
        largestNorm = weight.Norm > largestNorm ? weight.Norm : largestNorm;
        for (var term = starts[Count]; term < Terms; term++)
        {
            if (rows[term] == row)
            {
                weights[term] += weight;
                return;
            }
        }

        if (Terms == rows.Length)
        {
            Array.Resize(ref rows, 2 * Terms);
            Array.Resize(ref weights, 2 * Terms);
        }

        (rows[Terms], weights[Terms]) = (row, weight);
        Terms++;
    }

    /// <summary>Adds a multiple of a finished sum to the one that is being made. Earth's is empty.</summary>
    public void Add(Complex factor, RowSums from, int sum)
    {
        var (first, end) = sum == Node.Earth ? (0, 0) : (from.starts[sum], from.starts[sum + 1]);
        for (var term = first; term < end; term++)
        {
            Add(factor * from.weights[term], from.rows[term]);
        }
    }

    public void End()
    {
        var kept = starts[Count];
        for (var term = kept; term < Terms; term++)
        {
            (rows[kept], weights[kept]) = (rows[term], weights[term]);
            kept += weights[term].Norm <= Rounding * Rounding * largestNorm ? 0 : 1;
        }

        (starts[++Count], Terms, largestNorm) = (kept, kept, 0);
    }

    /// <summary>Writes every sum of one solution.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Of(ReadOnlySpan<Complex> solution, Span<Complex> into)
    {
        var values = MemoryMarshal.Cast<Complex, Vector128<double>>(solution);
        var results = MemoryMarshal.Cast<Complex, Vector128<double>>(into[..Count]);
        ReadOnlySpan<int> ends = starts.AsSpan(1, results.Length), termRows = rows;
        ReadOnlySpan<Complex> termWeights = weights.AsSpan(0, termRows.Length);
        for (int sum = 0, term = 0; sum < results.Length; sum++)
        {
            Vector128<double> real = default, imaginary = default;
            for (var end = ends[sum]; term < end; term++)
            {
                var value = values[termRows[term]];
                real = Vector128.MultiplyAddEstimate(Vector128.Create(termWeights[term].Real), value, real);
                imaginary = Vector128.MultiplyAddEstimate(Vector128.Create(termWeights[term].Imaginary), value, imaginary);
            }

            results[sum] = real + Substitution.TimesJ(imaginary);
        }
    }

    /// <summary>One sum of eight solutions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors Of(int sum, ReadOnlySpan<Phasors> solutions)
    {
        Phasors result = default;
        for (int term = starts[sum], end = starts[sum + 1]; term < end; term++)
        {
            result = result.Plus(weights[term], solutions[rows[term]]);
        }

        return result;
    }
}
