namespace Mslp.Grid.Solving;

/// <summary>One step of a substitution: a multiple of one row is added to another.</summary>
internal readonly struct Coupling(Complex weight, int earlier, int later)
{
    public readonly Complex Weight = weight;
    public readonly int Earlier = earlier;
    public readonly int Later = later;
}

/// <summary>
/// Lays out one triangle of a network's factors for substitution, a bus at a time. Eliminating one conductor after another
/// couples each to all of the next bus's. Taken together they pass their currents on unchanged, unless a shunt lies behind them,
/// and most of those couplings cancel.
/// </summary>
internal sealed class Couplings
{
    private readonly int[] starts;
    private readonly int[] later;

    // For each row, the one before it in its group, or -1. A group's rows touch each other and the same later rows.
    private readonly int[] previous;
    private readonly bool[] isLast;

    public Couplings(LduFactors factors)
    {
        (starts, later, previous, isLast) = (factors.Starts, factors.Later, new int[factors.Rows], new bool[factors.Rows]);
        previous.AsSpan().Fill(-1);
        for (var row = 0; row < factors.Rows; row++)
        {
            var next = CountOf(row) > 0 ? later[starts[row]] : -1;
            isLast[row] = next < 0 || previous[next] >= 0 || CountOf(row) != CountOf(next) + 1;
            if (!isLast[row])
            {
                previous[next] = row;
            }
        }
    }

    /// <summary>The steps that undo a unit triangle: those between groups in order, and then those within groups.</summary>
    public Coupling[] Of(Complex[] triangle)
    {
        var (weights, steps, count) = ((Complex[])triangle.Clone(), new Coupling[triangle.Length], 0);
        for (var last = 0; last < isLast.Length; last++)
        {
            for (var row = isLast[last] ? last : -1; row >= 0; row = previous[row])
            {
                var (outer, end) = (starts[row + 1] - CountOf(last), starts[row + 1]);
                var negligible = RowSums.Rounding * RowSums.Rounding * PassThroughGroup(weights, row, outer);
                for (var entry = outer; entry < end; entry++)
                {
                    steps[count] = new Coupling(-weights[entry], row, later[entry]);
                    count += weights[entry].Norm <= negligible ? 0 : 1;
                }
            }
        }

        for (var row = 0; row < isLast.Length; row++)
        {
            // The group's later rows come first among a row's entries.
            for (int entry = starts[row], member = row; !isLast[member]; member = later[entry++])
            {
                steps[count] = new Coupling(-weights[entry], row, later[entry]);
                count += weights[entry] == Complex.Zero ? 0 : 1;
            }
        }

        return steps[..count];
    }

    private int CountOf(int row) => starts[row + 1] - starts[row];

    /// <summary>Adds to a row's outer weights what goes by way of its group's later rows. Returns their largest norm.</summary>
    private double PassThroughGroup(Complex[] weights, int row, int outer)
    {
        var (end, largest) = (starts[row + 1], 0.0);
        for (var entry = outer; entry < end; entry++)
        {
            for (var inner = starts[row]; inner < outer; inner++)
            {
                weights[entry] -= weights[inner] * weights[starts[later[inner] + 1] - (end - entry)];
            }

            largest = Math.Max(largest, weights[entry].Norm);
        }

        return largest;
    }
}
