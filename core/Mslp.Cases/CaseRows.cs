using Mslp.Cases.Doubts;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;
using NodaTime;

namespace Mslp.Cases;

/// <summary>Reads the rows of a case's own files, and makes the case of them.</summary>
/// <param name="mostInMemory">The values of a table that are held; more go to a temporary file.</param>
internal sealed class CaseRows(CaseSetup setup, Findings findings, int mostInMemory = TableLimits.ValuesInMemory)
{
    /// <summary>Null when there are faults.</summary>
    /// <param name="inParts">Whether a large history may be left in its temporary file, as <see cref="Case.Later"/>.</param>
    public Case? Read(bool inParts)
    {
        // The file of a history in parts closes when the case is collected.
        var historyFile = new SampleFile(mostInMemory);
        using var readingsFile = new SampleFile(mostInMemory);
        Case? read = null;
        try
        {
            return read = Read(historyFile, readingsFile, inParts);
        }
        catch (BadInputException tooLarge)
        {
            BlameEnd(setup, tooLarge, findings);
            return null;
        }
        finally
        {
            if (read?.Later is null)
            {
                historyFile.Dispose();
            }
        }
    }

    private Case? Read(SampleFile historyFile, SampleFile readingsFile, bool inParts)
    {
        Findings ofReadings = new() { Cancellation = findings.Cancellation }, ofTruth = new() { Cancellation = findings.Cancellation };
        var reading = Task.Run(() => Rows(RowKind.Readings, ofReadings, readingsFile));
        var readingTruth = Task.Run(() => TryReadTruth(setup, ofTruth));
        var history = Rows(RowKind.History, findings, historyFile);
        var (readings, truth) = (reading.GetAwaiter().GetResult(), readingTruth.GetAwaiter().GetResult());
        findings.Add(ofReadings);
        findings.Add(ofTruth);
        var switching = setup.ReadSwitching(findings);
        if (findings.FaultCount > 0)
        {
            return null;
        }

        var isLarge = (setup.To - setup.From).TotalHours * Math.Max(2 * setup.Feeder.Loads.Length, history.Series.Length) > mostInMemory;
        var later = inParts && isLarge && setup.Clock.Fortnights() is [_, ..] starts ? LaterHistory(setup, history, starts) : null;
        var read = setup.Assemble(history, readings, setup.From, setup.To, null, findings, later?.Starts[0]) with { Later = later };
        CaseDoubts.Find(read, setup, readings, findings);
        FeederChoice.ClosedTies(setup, switching).Concat(FeederList.Unmetered(read)).ToList().ForEach(doubt => findings.Warn(null, doubt));
        return findings.FaultCount > 0 ? null : read with
        {
            Truth = truth,
            Switching = setup.Switching.Changes(switching, setup.To),
            Files = [.. findings.Files.Distinct()],
            Warnings = findings.Warnings,
        };

        SeriesSet Rows(RowKind kind, Findings into, SampleFile file) =>
            setup.ReadFiles(kind, setup.RowsNeeded(kind, setup.From, setup.To), into, file);
    }

    private static LaterHistory LaterHistory(CaseSetup setup, SeriesSet rows, ImmutableArray<Instant> from) => new(from, (steps, warn) =>
    {
        var doubts = new Findings();
        var history = setup.AssembleHistory(rows, setup.Clock.PastOf(steps.Start), steps.End, steps.Start, doubts);
        doubts.Warnings.ToList().ForEach(doubt => warn(doubt.ToString()));
        return history;
    });

    private static void BlameEnd(CaseSetup setup, BadInputException tooLarge, Findings findings) =>
        findings.Fault(tooLarge.Faults.Select(fault => setup.Document.PlaceOf("to").Fault(fault.Message)));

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
        var names = NameIndex.OfBuses(setup.Whole);
        var window = new Interval(setup.From - Duration.FromSeconds(TimeGrid.LookBackSeconds), setup.To);
        var rows = setup.Document.ReadSeries("truth", setup.Keys.Truth, SeriesSchema.Truth(names, setup.Zone), window, findings);
        int OwnBus(int bus) => setup.Picked is { } part ? part.BusOf(bus) ?? -1 : bus;
        var buses = rows.Series.GroupBy(series => OwnBus(names.Find(series.Name)!.Value)).Where(bus => bus.Key >= 0)
            .OrderBy(bus => bus.Key).ToList();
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
