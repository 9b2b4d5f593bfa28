using Mslp.Cases;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Server.Rows;
using Mslp.Tables.TimeSeries;
using Series = Mslp.Server.Rows.Series;
using TableSeries = Mslp.Tables.TimeSeries.Series;

namespace Mslp.Server.Feeders;

/// <summary>A case whose rows are in the store. Rows are read, and cases assembled, by the code that a batch run uses.</summary>
internal sealed class LiveCase(CaseSetup setup)
{
    public Feeder Feeder => setup.Feeder;

    /// <summary>The files that define it, which leaves out its rows.</summary>
    public ImmutableArray<string> Files => setup.Files;

    public Timetable Timetable { get; } = new(
        setup.From,
        setup.Step,
        setup.Zone,
        [.. setup.Meters.Where(listed => !listed.IsEvaluation).Select(listed => listed.Meter.Name)],
        [.. setup.Meters.Where(listed => listed.IsEvaluation).Select(listed => listed.Meter.Name)]);

    public static LiveCase Read(string caseFile, string? confineTo, NetworkReaders readers) =>
        new(CaseReader.ReadSetup(caseFile, confineTo, readers));

    public (ImmutableArray<RowSet> Rows, ImmutableArray<InputFault> Warnings) ReadOwnRows()
    {
        var (history, readings) = (setup.ReadFiles(RowKind.History), setup.ReadFiles(RowKind.Readings));
        return (
            [ForStore(RowKind.History, history.Set), ForStore(RowKind.Readings, readings.Set)],
            [.. setup.Warnings, .. history.Warnings, .. readings.Warnings]);
    }

    /// <param name="name">What faults call the table.</param>
    public PostedTable Parse(RowKind kind, byte[] table, string name)
    {
        using var stream = new MemoryStream(table, writable: false);
        var read = setup.ReadStreamPastFaults(kind, stream, name);
        return new PostedTable(
            [
                .. read.Set.Series.Select(series => new PostedSeries(
                    new SeriesKey(series.Name, series.Measure.Column),
                    [.. series.Samples.Select(sample => (CellOf(sample), sample.Origin))])),
            ],
            read.Faults,
            read.Warnings);
    }

    /// <summary>The times of the rows that bear on the tables from <paramref name="since"/> to <paramref name="until"/>.</summary>
    public Interval RowsNeeded(RowKind kind, Instant since, Instant until) => setup.RowsNeeded(kind, since, until, since);

    /// <summary>The case for a span of steps.</summary>
    /// <param name="since">Where its tables start.</param>
    /// <param name="meters">Gives the channels, so that cases of different spans have the same columns.</param>
    /// <param name="days">Oldest first.</param>
    public Case Between(
        Instant since, Instant from, Instant until, IReadOnlyDictionary<string, MeterLog> meters, IReadOnlyList<RowSet> days)
    {
        var channels = meters.SelectMany(meter => meter.Value.Columns.Select(column => new SeriesKey(meter.Key, column)));
        var loads = days.Where(day => day.Kind == RowKind.History).SelectMany(day => day.Series.Keys).Distinct();
        return setup.Assemble(Gather(RowKind.History, loads), Gather(RowKind.Readings, channels), from, until, since);

        SeriesSet Gather(RowKind kind, IEnumerable<SeriesKey> keys) => new(
        [
            .. from key in keys
               let parts = days.Where(day => day.Kind == kind).Select(day => day.Series.GetValueOrDefault(key)).OfType<Series>()
               select new TableSeries(key.Name, MeasureHeader.Parse(key.Column, [])!.Measure, SamplesOf([.. parts])),
        ]);
    }

    private static List<Sample> SamplesOf(List<Series> parts)
    {
        var samples = new List<Sample>(parts.Sum(part => part.Cells.Length));
        foreach (var part in parts)
        {
            foreach (var cell in part.Cells)
            {
                samples.Add(new Sample((uint)(cell.Time / NodaConstants.MillisecondsPerSecond), cell.Seconds, cell.Value, 0));
            }
        }

        return samples;
    }

    private static RowSet ForStore(RowKind kind, SeriesSet set) => new(kind, set.Series.ToDictionary(
        series => new SeriesKey(series.Name, series.Measure.Column), series => new Series([.. series.Samples.Select(CellOf)])));

    private static Cell CellOf(Sample sample) => new(sample.Time * (long)NodaConstants.MillisecondsPerSecond, sample.Seconds, sample.Value);
}
