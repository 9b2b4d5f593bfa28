using Mslp.Estimation;

namespace Mslp.Server.Rows;

/// <summary>Checked rows of one kind, column by column. An empty cell is simply absent, so it never erases a stored value.</summary>
internal sealed record RowSet(TableKind Kind, IReadOnlyDictionary<SeriesKey, Series> Series)
{
    public long ValueCount => Series.Values.Sum(series => (long)series.Cells.Length);

    public static RowSet Empty(TableKind kind) => new(kind, new Dictionary<SeriesKey, Series>());

    public RowSet Under(RowSet newer)
    {
        var merged = new Dictionary<SeriesKey, Series>(Series);
        foreach (var (key, series) in newer.Series)
        {
            merged[key] = merged.TryGetValue(key, out var older) ? older.Under(series).Merged : series;
        }

        return new RowSet(Kind, merged);
    }

    public RowSet Between(Instant from, Instant to) =>
        new(Kind, Series
            .Select(pair => (pair.Key, Part: pair.Value.Between(from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds())))
            .Where(pair => pair.Part is not null)
            .ToDictionary(pair => pair.Key, pair => pair.Part!));
}
