using Mslp.Cases.Doubts;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;
using NodaTime;

namespace Mslp.Cases;

/// <summary>Reads a case from its folder or its <c>case.yaml</c>.</summary>
internal static class CaseReader
{
    /// <summary>Throws <see cref="BadInputException"/> with all faults.</summary>
    /// <param name="confineTo">The folder that no path, pattern or link may leave.</param>
    /// <param name="readers">What reads its network; null for the built-in readers.</param>
    public static Case Read(string folderOrYaml, string? confineTo = null, NetworkReaders? readers = null)
    {
        var findings = new Findings();
        var read = Read(folderOrYaml, confineTo, findings, readers);
        findings.ThrowIfFaulty();
        return read!;
    }

    /// <summary>
    /// The case without its rows, whose files need not exist or be named; without a <c>to</c> it has one step.
    /// Throws <see cref="BadInputException"/> with all faults.
    /// </summary>
    public static CaseSetup ReadSetup(string folderOrYaml, string? confineTo = null, NetworkReaders? readers = null)
    {
        var findings = new Findings();
        var setup = ReadSetup(folderOrYaml, confineTo, findings, readers, isLive: true);
        findings.ThrowIfFaulty();
        return setup!;
    }

    /// <summary>Reads as far as it can and throws nothing. The case is null when there are faults.</summary>
    public static Case? Read(string folderOrYaml, string? confineTo, Findings findings, NetworkReaders? readers = null)
    {
        if (ReadSetup(folderOrYaml, confineTo, findings, readers, isLive: false) is not { } setup)
        {
            return null;
        }

        Findings ofReadings = new() { Cancellation = findings.Cancellation }, ofTruth = new() { Cancellation = findings.Cancellation };
        SeriesSet Rows(RowKind kind, Findings into) => setup.ReadFiles(kind, setup.RowsNeeded(kind, setup.From, setup.To), into);
        var (reading, readingTruth) = (Task.Run(() => Rows(RowKind.Readings, ofReadings)), Task.Run(() => TryReadTruth(setup, ofTruth)));
        var (history, readings, truth) =
            (Rows(RowKind.History, findings), reading.GetAwaiter().GetResult(), readingTruth.GetAwaiter().GetResult());
        findings.Add(ofReadings);
        findings.Add(ofTruth);
        try
        {
            if (findings.FaultCount > 0)
            {
                return null;
            }

            var read = setup.Assemble(history, readings, setup.From, setup.To, null, findings);
            CaseDoubts.Find(read, setup, readings, findings);
            return findings.FaultCount > 0
                ? null : read with { Truth = truth, Files = [.. findings.Files.Distinct()], Warnings = findings.Warnings };
        }
        catch (BadInputException tooLarge)
        {
            BlameEnd(setup, tooLarge, findings);
            return null;
        }
    }

    private static void BlameEnd(CaseSetup setup, BadInputException tooLarge, Findings findings) =>
        findings.Fault(tooLarge.Faults.Select(fault => setup.Document.PlaceOf("to").Fault(fault.Message)));

    /// <summary>Without a setup to read them by, a batch's rows are still looked through for faults.</summary>
    private static CaseSetup? ReadSetup(string folderOrYaml, string? confineTo, Findings findings, NetworkReaders? readers, bool isLive)
    {
        if (CaseDocument.Read(folderOrYaml, confineTo, isLive, findings) is not { } document)
        {
            return null;
        }

        var clock = CaseClock.Read(document, isLive, findings, out var zone);
        var feeder = ReadNetwork(document, readers ?? NetworkReaders.BuiltIn, findings);
        var meters = MeterList.Read(document, feeder, findings);
        var connections = feeder is null ? null : Connections.Read(document, feeder, findings);
        if (clock is not null && feeder is not null)
        {
            return new CaseSetup(document, feeder, clock, meters.Meters, meters.Names, connections!)
            {
                Files = [.. findings.Files.Distinct()],
                Warnings = findings.Warnings,
            };
        }

        if (!isLive)
        {
            // Without the zone, repeated and skipped hours would be reported that are no faults, so no row is kept.
            var window = clock is null
                ? new Interval(Instant.FromUnixTimeSeconds(0), Instant.FromUnixTimeSeconds(0)) : new(clock.PastOf(clock.From), clock.To);
            var loads = connections?.Names ?? NameIndex.OfAnything("load");
            document.ReadSeries("history", document.Keys.History, SeriesSchema.History(loads, zone), window, findings);
            document.ReadSeries("readings", document.Keys.Readings, SeriesSchema.Readings(meters.Names, zone), window, findings);
        }

        return null;
    }

    private static Feeder? ReadNetwork(CaseDocument document, NetworkReaders readers, Findings findings)
    {
        var (paths, place) = (document.Paths, document.PlaceOf("network"));
        var found = document.Keys.Network is not { } written ? []
            : paths.FindFolder(written) is { } folder ? [folder] : paths.Find(written, place, findings);
        if (found.Count != 1)
        {
            findings.Fault(found.Count > 1 ? [place.Fault("network must name one file, zip or folder.")] : []);
            return null;
        }

        try
        {
            var model = readers.Read(found[0], paths.ConfineTo);
            var feeder = model.Feeder;
            findings.Files.AddRange(model.Files);
            model.Warnings.Select(Shown).ToList().ForEach(findings.Warn);
            findings.Notes.Add(
                new InputFault($"{model.Format} network in {Wording.Count(model.Files.Length, "file")}; buses: {feeder.Buses.Length}, "
                + $"branches: {feeder.Branches.Length}, loads and generators: {feeder.Loads.Length}")
                { File = paths.Shown(found[0]) });
            return feeder;
        }
        catch (BadInputException bad)
        {
            findings.Fault(bad.Faults.Select(Shown));
            return null;
        }

        InputFault Shown(InputFault fault) => Path.IsPathRooted(fault.File) ? fault with { File = paths.Shown(fault.File) } : fault;
    }

    private static Truth? TryReadTruth(CaseSetup setup, Findings findings)
    {
        try
        {
            return setup.Keys.Truth.IsEmpty ? null : ReadTruth(setup, findings);
        }
        catch (BadInputException tooLarge)
        {
            BlameEnd(setup, tooLarge, findings);
            return null;
        }
    }

    private static Truth ReadTruth(CaseSetup setup, Findings findings)
    {
        var names = NameIndex.OfBuses(setup.Feeder);
        var window = new Interval(setup.From - Duration.FromSeconds(TimeGrid.LookBackSeconds), setup.To);
        var rows = setup.Document.ReadSeries("truth", setup.Keys.Truth, SeriesSchema.Truth(names, setup.Zone), window, findings);
        var buses = rows.Series.GroupBy(series => names.Find(series.Name)!.Value).OrderBy(bus => bus.Key).ToList();
        var steps = setup.Clock.Grid(setup.From, setup.To, setup.Clock.StepSeconds, setup.From);
        var volts = steps.Blank(3 * buses.Count);
        for (var bus = 0; bus < buses.Count; bus++)
        {
            foreach (var series in buses[bus])
            {
                steps.Average(series.Samples, volts.AsSpan((3 * bus) + series.Measure.Phase - 1), 3 * buses.Count);
            }
        }

        return new Truth([.. buses.Select(bus => bus.Key)], steps.Table(3 * buses.Count, volts));
    }
}
