using System.Runtime.CompilerServices;

namespace Mslp.Plugins.Corrections;

/// <summary>Reusable memory for a linear program with equality rows, filled column by column.</summary>
internal sealed class ProgramBuffer
{
    // Solvers drop smaller coefficients anyway.
    private const double Negligible = 1e-9;

    private int[] starts = new int[65];
    private double[] costs = new double[64];
    private double[] lower = new double[64];
    private double[] upper = new double[64];
    private int[] indices = [];
    private double[] values = [];
    private int[] basis = [];
    private int columns;
    private int basics;

    public void Clear(int rows)
    {
        (columns, basics) = (0, 0);
        Buffers.Fit(ref basis, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> column, double cost, double least, double most, bool isBasic)
    {
        var entry = starts[columns];
        if (columns == costs.Length || entry + column.Length > values.Length)
        {
            Grow(entry + column.Length);
        }

        for (var row = 0; row < column.Length; row++)
        {
            (indices[entry], values[entry]) = (row, column[row]);
            entry += Math.Abs(column[row]) > Negligible ? 1 : 0;
        }

        if (isBasic)
        {
            basis[basics++] = columns;
        }

        (costs[columns], lower[columns], upper[columns]) = (cost, least, most);
        starts[++columns] = entry;
    }

    public bool IsBetweenBounds(int column, double value) => value > lower[column] && value < upper[column];

    public LinearProgram ToProgram(ReadOnlyMemory<double> targets) => new()
    {
        Matrix = new SparseMatrix(
            targets.Length, starts.AsMemory(0, columns + 1), indices.AsMemory(0, starts[columns]), values.AsMemory(0, starts[columns])),
        Costs = costs.AsMemory(0, columns),
        ColumnLower = lower.AsMemory(0, columns),
        ColumnUpper = upper.AsMemory(0, columns),
        RowLower = targets,
        RowUpper = targets,
        StartBasis = basis.AsMemory(0, basics == targets.Length ? basics : 0),
    };

    private void Grow(int entries)
    {
        var size = Math.Max(2 * columns, costs.Length);
        Array.Resize(ref starts, size + 1);
        Array.Resize(ref costs, size);
        Array.Resize(ref lower, size);
        Array.Resize(ref upper, size);
        Array.Resize(ref indices, Math.Max(2 * entries, indices.Length));
        Array.Resize(ref values, indices.Length);
    }
}
