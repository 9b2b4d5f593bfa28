namespace Mslp.Estimation;

/// <summary>Allows in a prior for power that the forecast did not know of.</summary>
internal static class UnusualLoads
{
    /// <summary>Each load moves the mean, and is a further cause.</summary>
    public static Prior With(this Prior prior, Feeder feeder, ImmutableArray<UnusualLoad> loads)
    {
        double[] mean = prior.Mean.ToArray();
        List<int> starts = [.. prior.Causes.ColumnStarts.Span], rows = [.. prior.Causes.RowIndices.Span[..starts[^1]]];
        List<double> values = [.. prior.Causes.Values.Span[..starts[^1]]];
        foreach (var load in loads)
        {
            foreach (var phase in load.Phases.Select(phase => DayPriors.IndexIn(feeder, phase)).Where(phase => phase >= 0).Order())
            {
                mean[phase] += load.Kw / load.Phases.Length;
                rows.Add(phase);
                values.Add(load.SpreadKw / load.Phases.Length);
            }

            starts.AddRange(rows.Count > starts[^1] ? [rows.Count] : []);
        }

        return new Prior(mean, new SparseMatrix(mean.Length, starts.ToArray(), rows.ToArray(), values.ToArray()));
    }
}
