using System.Runtime.InteropServices;

namespace Mslp.Plugins.PaperLp;

/// <summary>Collects a linear program row by row, as it is written on paper, and hands it over by columns.</summary>
internal sealed class ProgramBuilder
{
    private readonly List<double> costs = [];
    private readonly List<double> columnLower = [];
    private readonly List<double> columnUpper = [];
    private readonly List<double> rowLower = [];
    private readonly List<double> rowUpper = [];
    private readonly List<(int Row, int Column, double Value)> entries = [];
    private int[] rows = [];
    private double[] values = [];

    public void Clear()
    {
        costs.Clear();
        columnLower.Clear();
        columnUpper.Clear();
        rowLower.Clear();
        rowUpper.Clear();
        entries.Clear();
    }

    public int AddColumn(double lower, double upper)
    {
        costs.Add(0);
        columnLower.Add(lower);
        columnUpper.Add(upper);
        return costs.Count - 1;
    }

    public void SetCost(int column, double cost) => costs[column] = cost;

    public void SetUpper(int column, double upper) => columnUpper[column] = upper;

    public ProgramBuilder AddRow(double lower, double upper)
    {
        rowLower.Add(lower);
        rowUpper.Add(upper);
        return this;
    }

    /// <summary>Adds a term to the last row.</summary>
    public ProgramBuilder Add(int column, double coefficient)
    {
        if (coefficient != 0)
        {
            entries.Add((rowLower.Count - 1, column, coefficient));
        }

        return this;
    }

    /// <summary>The next program reuses this one's matrix memory.</summary>
    public LinearProgram Build()
    {
        if (values.Length < entries.Count)
        {
            (rows, values) = (new int[entries.Capacity], new double[entries.Capacity]);
        }

        var starts = new int[costs.Count + 1];
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
        {
            starts[entry.Column + 1]++;
        }

        for (var column = 0; column < costs.Count; column++)
        {
            starts[column + 1] += starts[column];
        }

        var next = starts.ToArray();
        foreach (var (row, column, value) in CollectionsMarshal.AsSpan(entries))
        {
            (rows[next[column]], values[next[column]]) = (row, value);
            next[column]++;
        }

        return new LinearProgram
        {
            Matrix = new SparseMatrix(rowLower.Count, starts, rows.AsMemory(0, entries.Count), values.AsMemory(0, entries.Count)),
            Costs = costs.ToArray(),
            ColumnLower = columnLower.ToArray(),
            ColumnUpper = columnUpper.ToArray(),
            RowLower = rowLower.ToArray(),
            RowUpper = rowUpper.ToArray(),
        };
    }
}
