using System.Collections.Concurrent;
using Mslp.Cases;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Server.Rows;
using Mslp.Server.Storage;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;
using Series = Mslp.Server.Rows.Series;
using TableSeries = Mslp.Tables.TimeSeries.Series;

namespace Mslp.Server.Feeders;

/// <summary>Packed days of a feeder's rows, oldest first.</summary>
internal sealed record StoredRows(List<byte[]> Readings, List<byte[]> History)
{
    /// <summary>Whether the evaluation meters' values may be left out, since no plugin sees them.</summary>
    public bool IsForFit { get; init; }
}

/// <summary>A case whose rows are in the store. Rows are read, and cases assembled, by the code that a batch run uses.</summary>
internal sealed class LiveCase(CaseSetup setup)
{
    /// <summary>The few standard columns, which are slow to parse.</summary>
    private static readonly ConcurrentDictionary<string, Measure> Measures = [];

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
        var findings = new Findings();
        var switching = SwitchingSeries.Of(setup.ReadSwitching(findings));
        findings.ThrowIfFaulty();
        return (
            [ForStore(TableKind.History, history.Set), ForStore(TableKind.Readings, readings.Set), switching],
            [.. setup.Warnings, .. history.Warnings, .. readings.Warnings, .. findings.Warnings]);
    }

    /// <param name="name">What faults call the table.</param>
    public PostedTable Parse(TableKind kind, byte[] table, string name)
    {
        using var stream = new MemoryStream(table, writable: false);
        var read = setup.ReadStreamPastFaults(KindOf(kind), stream, name);
        return new PostedTable(
            [
                .. read.Set.Series.Select(series => new PostedSeries(
                    new SeriesKey(series.Name, series.Measure.Column),
                    [.. series.Samples.Select(sample => (CellOf(sample), sample.Origin))])),
            ],
            read.Faults,
            read.Warnings);
    }

    public PostedRows ParseSwitching(byte[] table, string name)
    {
        using var stream = new MemoryStream(table, writable: false);
        var findings = new Findings();
        return new PostedRows(SwitchingSeries.Of(setup.ReadSwitching(stream, name, findings)), findings.Faults, findings.Warnings);
    }

    /// <summary>Tells a case of the switching before its end.</summary>
    public Case Told(Case source, IEnumerable<SwitchingRow> rows) => source with { Switching = setup.Switching.Changes(rows, source.To) };

    /// <summary>The times of the rows that bear on the tables from <paramref name="since"/> to <paramref name="until"/>.</summary>
    public Interval RowsNeeded(TableKind kind, Instant since, Instant until) => setup.RowsNeeded(KindOf(kind), since, until, since);

    /// <summary>The case for a span of steps.</summary>
    /// <param name="since">Where its tables start.</param>
    /// <param name="meters">Gives the channels, so that cases of different spans have the same columns.</param>
    /// <param name="period">Leaves out the rows that belong to an earlier network.</param>
    public Case Between(
        Instant since, Instant from, Instant until, IReadOnlyDictionary<string, MeterLog> meters, StoredRows rows,
        NetworkPeriod? period = null)
    {
        using var history = new BlockSamples(rows.History, key => period?.EarliestOwn(TableKind.History, key));
        using var readings = new BlockSamples(rows.Readings, key => rows.IsForFit && Timetable.Withheld.Contains(key.Name)
            ? Instant.MaxValue
            : period?.EarliestOwn(TableKind.Readings, key));
        var channels = meters.SelectMany(meter => meter.Value.Columns.Select(column => new SeriesKey(meter.Key, column)));
        return setup.Assemble(
            Gather(history, history.Series.Where(pair => pair.Value.Count > 0).Select(pair => pair.Key)),
            Gather(readings, channels), from, until, since);

        static SeriesSet Gather(BlockSamples samples, IEnumerable<SeriesKey> keys) => new(
        [
            .. from key in keys
               select new TableSeries(key.Name, Measures.GetOrAdd(key.Column, MeasureOf), samples.Of(key)),
        ]);

        static Measure MeasureOf(string column) => MeasureHeader.Parse(column, [])!.Measure;
    }

    private static RowKind KindOf(TableKind kind) => kind == TableKind.History ? RowKind.History : RowKind.Readings;

    private static RowSet ForStore(TableKind kind, SeriesSet set) => new(kind, set.Series.ToDictionary(
        series => new SeriesKey(series.Name, series.Measure.Column), series => new Series([.. series.Samples.Select(CellOf)])));

    private static Cell CellOf(Sample sample) => new(sample.Time * (long)NodaConstants.MillisecondsPerSecond, sample.Seconds, sample.Value);
}
