namespace Mslp.Grid.Algebra;

/// <summary>Collects a sparse matrix column by column. Zeros and empty columns are left out.</summary>
/// <param name="rows">The number of rows.</param>
public sealed class SparseBuilder(int rows)
{
    private readonly List<int> starts = [0];
    private readonly List<int> indices = [];
    private readonly List<double> values = [];

    /// <summary>Adds an entry to the current column.</summary>
    public void Add(int row, double value)
    {
        if (value != 0)
        {
            indices.Add(row);
            values.Add(value);
        }
    }

    /// <summary>Starts the next column.</summary>
    public void EndColumn()
    {
        if (indices.Count > starts[^1])
        {
            starts.Add(indices.Count);
        }
    }

    /// <summary>The columns that were ended.</summary>
    public SparseMatrix Build() => new(rows, starts.ToArray(), indices.ToArray(), values.ToArray());
}
