namespace Mslp.Grid.Algebra;

/// <summary>Collects a sparse matrix column by column. Zeros and empty columns are left out.</summary>
internal sealed class SparseBuilder(int rows)
{
    private readonly List<int> starts = [0];
    private readonly List<int> indices = [];
    private readonly List<double> values = [];

    public void Add(int row, double value)
    {
        if (value != 0)
        {
            indices.Add(row);
            values.Add(value);
        }
    }

    public void EndColumn()
    {
        if (indices.Count > starts[^1])
        {
            starts.Add(indices.Count);
        }
    }

    public SparseMatrix Build() => new(rows, starts.ToArray(), indices.ToArray(), values.ToArray());
}
