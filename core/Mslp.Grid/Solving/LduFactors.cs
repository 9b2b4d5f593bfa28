using System.Runtime.CompilerServices;

namespace Mslp.Grid.Solving;

/// <summary>A sparse complex matrix with a symmetric pattern, as <c>L D U</c>. A passive network needs no pivoting.</summary>
/// <remarks>Vectors have one more row than the matrix, which stands for earth.</remarks>
internal sealed class LduFactors(int[] starts, int[] later)
{
    public int Rows => Starts.Length - 1;

    /// <summary>Where each row's entries start.</summary>
    public int[] Starts { get; } = starts;

    /// <summary>The later row that each entry joins its own row to, ascending within a row.</summary>
    public int[] Later { get; } = later;

    public Complex[] Lower { get; } = new Complex[later.Length];

    public Complex[] Upper { get; } = new Complex[later.Length];

    /// <summary>The matrix's diagonal, until it is factorised.</summary>
    public Complex[] InversePivots { get; } = new Complex[starts.Length - 1];

    /// <summary>Adds to an entry of the matrix, before it is factorised. Earth has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, Complex value)
    {
        var (first, last) = row < column ? (row, column) : (column, row);
        if (last == Rows)
        {
            return;
        }

        if (first == last)
        {
            InversePivots[row] += value;
            return;
        }

        var entry = Starts[first];
        while (Later[entry] != last)
        {
            entry++;
        }

        (row < column ? Upper : Lower)[entry] += value;
    }

    public void Factorise()
    {
        Complex[] pivots = InversePivots, lower = Lower, upper = Upper;
        int[] starts = Starts, later = Later;
        var written = Array.ConvertAll(pivots, pivot => pivot.Norm);
        for (var row = 0; row < pivots.Length; row++)
        {
            // A pivot lost in rounding is the last node of a part with no path to earth. Any earthing fixes its potential,
            // and no current flows in it.
            var floats = pivots[row].Norm <= 1e-30 * written[row];
            var inverse = pivots[row] = floats ? 1 / Math.Max(1e-6 * Math.Sqrt(written[row]), 1e-6) : 1 / pivots[row];
            int first = starts[row], end = starts[row + 1];
            for (var a = first; a < end; a++)
            {
                lower[a] *= inverse;
            }

            for (var a = first; a < end; a++)
            {
                pivots[later[a]] -= lower[a] * upper[a];
                var target = starts[later[a]];
                for (var b = a + 1; b < end; b++)
                {
                    while (later[target] != later[b])
                    {
                        target++;
                    }

                    upper[target] -= lower[a] * upper[b];
                    lower[target] -= lower[b] * upper[a];
                }

                upper[a] *= inverse;
            }
        }
    }

    /// <summary>The factors of what is left once the rows before one are eliminated, numbered from zero.</summary>
    public LduFactors From(int firstRow)
    {
        var firstEntry = Starts[firstRow];
        var rest = new LduFactors(
            Array.ConvertAll(Starts[firstRow..], start => start - firstEntry),
            Array.ConvertAll(Later[firstEntry..], row => row - firstRow));
        Lower.AsSpan(firstEntry).CopyTo(rest.Lower);
        Upper.AsSpan(firstEntry).CopyTo(rest.Upper);
        InversePivots.AsSpan(firstRow).CopyTo(rest.InversePivots);
        return rest;
    }
}
