using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Tables;
using Mslp.Tables.Sources;
using Mslp.Tables.TimeSeries;
using NodaTime;

namespace Mslp.Cases;

internal enum RowKind
{
    History,
    Readings,
}

/// <summary>Rows that were read, and the doubts about them.</summary>
internal sealed record ReadRows(SeriesSet Set, ImmutableArray<InputFault> Warnings)
{
    /// <summary>What is wrong with the rows that were left out. A sample's origin is its line.</summary>
    public ImmutableArray<InputFault> Faults { get; init; } = [];
}

/// <summary>
/// A case without its rows. Reading rows and assembling a case from them are separate, so that a service can keep rows in between
/// and still get the very case that a batch would. It does not change, and threads may share it.
/// </summary>
internal sealed record CaseSetup(CaseDocument Document, Feeder Feeder, CaseClock Clock, ImmutableArray<ListedMeter> Meters,
    NameIndex MeterNames, Connections Connections)
{
    /// <summary>Reads rows of switching, and turns them into the <see cref="Case.Switching"/> of an assembled case.</summary>
    public SwitchingTable Switching { get; init; } = new(Feeder, Clock.Zone);

    /// <summary>The network as it was read, whose names the tables use. <see cref="Feeder"/> may be a part of it.</summary>
    public Feeder Whole { get; } = Feeder;

    /// <summary>Where <see cref="Feeder"/> lies in the <see cref="Whole"/>; null unless the case picks feeders.</summary>
    public NetworkPart? Picked { get; init; }

    public CaseFile Keys => Document.Keys;

    public DateTimeZone Zone => Clock.Zone;

    public Duration Step => Duration.FromSeconds(Clock.StepSeconds);

    public Instant From => Clock.From;

    public Instant To => Clock.To;

    /// <summary>The full paths of <c>case.yaml</c>, the network, the meters and the connections: all that reading it again needs.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    public ImmutableArray<InputFault> Warnings { get; init; } = [];

    /// <summary>The stamps of the rows that can bear on the steps between two times. Other rows change nothing.</summary>
    /// <param name="since">As for <see cref="Assemble(SeriesSet, SeriesSet, Instant, Instant, Instant?)"/>.</param>
    public Interval RowsNeeded(RowKind kind, Instant from, Instant to, Instant? since = null)
    {
        var recalled = kind == RowKind.History && !Keys.Connections.IsEmpty ? HistoryAssembly.DaysRecalled : 0;
        return new((since ?? Clock.PastOf(from)) - Duration.FromDays(1 + recalled), Clock.EndOfStepBefore(to));
    }

    /// <summary>Reads the case's own files. Throws <see cref="BadInputException"/> with all faults.</summary>
    /// <param name="window">The stamps to keep; null for all.</param>
    public ReadRows ReadFiles(RowKind kind, Interval? window = null)
    {
        var findings = new Findings();
        var rows = ReadFiles(kind, window, findings);
        findings.ThrowIfFaulty();
        return new(rows, findings.Warnings);
    }

    /// <summary>
    /// Reads a posted table, in any form that a file may have. Throws <see cref="BadInputException"/> with all faults, of which an unknown
    /// meter is one. The settings of one of the case's tables apply when the body has the columns that it maps.
    /// </summary>
    /// <param name="name">What faults call the body.</param>
    public ReadRows ReadStream(RowKind kind, Stream body, string name) => ReadStreamPastFaults(kind, body, name) is var read
        && read.Faults.IsEmpty ? read : throw new BadInputException(read.Faults);

    /// <summary>As <see cref="ReadStream"/>, with the faults beside the values that could be read.</summary>
    public ReadRows ReadStreamPastFaults(RowKind kind, Stream body, string name)
    {
        var source = TableSource.OfStream(body, name);
        var tables = kind == RowKind.History ? Keys.History : Keys.Readings;
        var hints = tables.FirstOrDefault() ?? new TableFormat();
        var standard =
            new TableFormat { Dates = hints.Dates, Encoding = hints.Encoding, Missing = hints.Missing, SkipUnknown = hints.SkipUnknown };
        var settings = tables.FirstOrDefault(table => table.Columns.Count > 0 && HasColumns(source, table)) ?? standard;
        var findings = new Findings();
        var reader = new SeriesReader(SchemaOf(kind) with { SkipsUnknown = false }, null, findings);
        reader.Add(source, settings);
        return new(reader.Finish(), findings.Warnings) { Faults = findings.Faults };
    }

    /// <summary>The good rows of the case's own <c>switching</c> table.</summary>
    public ImmutableArray<SwitchingRow> ReadSwitching(Findings findings) => Switching.Read(
        Document.Sources("switching", Keys.Switching, findings).Select(file => (file.Source, (TableFormat)file.Settings)), findings);

    /// <summary>The good rows of a posted table of switching.</summary>
    public ImmutableArray<SwitchingRow> ReadSwitching(Stream body, string name, Findings findings) =>
        Switching.Read([(TableSource.OfStream(body, name), new TableFormat())], findings);

    /// <summary>The case for the steps between two times, without truth or switching. Unknown meters are passed over.</summary>
    /// <param name="from">The start of a step.</param>
    /// <param name="since">Where the tables start, when less than the 8 weeks before the first midnight will do.</param>
    public Case Assemble(SeriesSet history, SeriesSet readings, Instant from, Instant to, Instant? since = null)
    {
        var findings = new Findings();
        var assembled = Assemble(history, readings, from, to, since, findings);
        return assembled with { Files = Files, Warnings = [.. Warnings, .. findings.Warnings] };
    }

    /// <param name="historyEnd">Where the history ends, if before the last step does.</param>
    internal Case Assemble(
        SeriesSet history, SeriesSet readings, Instant from, Instant to, Instant? since, Findings findings, Instant? historyEnd = null)
    {
        if (Clock.StepAt(from) != from || to <= from || since > from)
        {
            throw new BadInputException($"{Wording.Time(from)} must be the start of a step of {Wording.Length(Clock.StepSeconds)}, "
                + $"and come before {Wording.Time(to)}.");
        }

        var (start, end) = (since ?? Clock.PastOf(from), Clock.EndOfStepBefore(to));
        var channels = new ReadingsAssembly(Feeder, Clock.Grid(start, end, Clock.StepSeconds, from), readings, findings);
        return new Case
        {
            Feeder = Feeder,
            Zone = Zone,
            From = from,
            To = end,
            History = AssembleHistory(history, start, historyEnd ?? end, from, findings),
            Accepted = Keys.Findings.Accept,
            Forbidden = Keys.Findings.Forbid,
            Estimation = channels.Assemble(Meters.Where(meter => !meter.IsEvaluation)),
            Evaluation = channels.Assemble(Meters.Where(meter => meter.IsEvaluation)),
        };
    }

    internal History AssembleHistory(SeriesSet rows, Instant start, Instant end, Instant firstStep, Findings findings) =>
        new HistoryAssembly(this, Clock.Grid(start, end, CaseClock.Hour, firstStep), findings).Assemble(rows);

    internal SeriesSet ReadFiles(RowKind kind, Interval? window, Findings findings, SampleFile? file = null) => kind == RowKind.History
        ? Document.ReadSeries("history", Keys.History, SchemaOf(kind), window, findings, file)
        : Document.ReadSeries("readings", Keys.Readings, SchemaOf(kind), window, findings, file);

    private SeriesSchema SchemaOf(RowKind kind) =>
        kind == RowKind.History ? SeriesSchema.History(Connections.Names, Zone) : SeriesSchema.Readings(MeterNames, Zone);

    private static bool HasColumns(TableSource source, TableFormat settings)
    {
        var fits = false;
        Table.Read(source, settings, new Findings(), Fits, table => fits = Fits(table.Header));
        return fits && !SeriesReader.FaultsOf(settings).Any();

        bool Fits(string[] header) => new HeaderColumns(header, settings).Faults.Count == 0;
    }
}
