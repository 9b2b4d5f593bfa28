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
    /// <param name="inParts">Whether the caller goes through <see cref="Case.Parts"/>, so that a large history is not held whole.</param>
    public static Case Read(string folderOrYaml, string? confineTo = null, NetworkReaders? readers = null, bool inParts = false)
    {
        var findings = new Findings();
        var read = Read(folderOrYaml, confineTo, findings, readers, inParts);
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
    public static Case? Read(
        string folderOrYaml, string? confineTo, Findings findings, NetworkReaders? readers = null, bool inParts = false) =>
        ReadSetup(folderOrYaml, confineTo, findings, readers, isLive: false) is { } setup
            ? new CaseRows(setup, findings).Read(inParts) : null;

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
            var setup = new CaseSetup(document, feeder, clock, meters.Meters, meters.Names, connections!)
            {
                Files = [.. findings.Files.Distinct()],
                Warnings = findings.Warnings,
            };
            return FeederChoice.Apply(setup, findings);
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
}
