using NodaTime;

namespace Mslp.Tables.TimeSeries;

/// <summary>One value in the project's units, at the resolution that it came in.</summary>
/// <param name="Time">The start of its interval, in whole seconds.</param>
/// <param name="Name">The meter, or the load or metering point, in the case's own spelling.</param>
/// <param name="Column">A standard column, such as <c>v1</c> or <c>p_kw</c>.</param>
/// <param name="Seconds">The length of its interval; 0 when its table does not say. A store must keep it.</param>
internal readonly record struct SeriesRow(Instant Time, string Name, string Column, double Value, int Seconds = 0);

/// <summary>The values of one measure of one meter or load, in the order of time and with no time twice.</summary>
internal sealed record Series(string Name, Measure Measure, SampleList Kept)
{
    public Series(string name, Measure measure, List<Sample> samples)
        : this(name, measure, new SampleList(samples))
    {
    }

    /// <summary>All of them. Those of a large table are read from its temporary file each time.</summary>
    public List<Sample> Samples => Kept.Load();
}

/// <summary>All the series of a table.</summary>
internal sealed record SeriesSet(ImmutableArray<Series> Series)
{
    public static SeriesSet Empty { get; } = new([]);

    /// <summary>Gathers stored rows, which may come in any order. Of two for one name, column and time, the later wins.</summary>
    public static SeriesSet Of(IEnumerable<SeriesRow> rows)
    {
        var (all, origin) = (new Dictionary<(string Name, string Column), Series>(), 0);
        foreach (var row in rows.Where(row => double.IsFinite(row.Value)))
        {
            if (!all.TryGetValue((row.Name, row.Column), out var series))
            {
                var written = MeasureHeader.Parse(row.Column, []);
                all[(row.Name, row.Column)] = series = written?.Measure.Column == row.Column
                    ? new(row.Name, written.Measure, new List<Sample>())
                    : throw new ArgumentException($"{Quoted.Text(row.Column)} is not a standard column.", nameof(rows));
            }

            series.Samples.Add(new(checked((uint)row.Time.ToUnixTimeSeconds()), row.Seconds, row.Value, origin++));
        }

        foreach (var samples in all.Values.Select(series => series.Samples))
        {
            Sample.Sort(samples);
            var kept = 0;
            for (var i = 0; i < samples.Count; i++)
            {
                if (i + 1 == samples.Count || samples[i + 1].Time != samples[i].Time)
                {
                    samples[kept++] = samples[i];
                }
            }

            samples.RemoveRange(kept, samples.Count - kept);
        }

        return new([.. all.Values]);
    }

    /// <summary>Every value, series by series. Missing values have no row.</summary>
    public IEnumerable<SeriesRow> Rows() =>
        from series in Series
        let column = series.Measure.Column
        from sample in series.Samples
        select new SeriesRow(Instant.FromUnixTimeSeconds(sample.Time), series.Name, column, sample.Value, sample.Seconds);
}
