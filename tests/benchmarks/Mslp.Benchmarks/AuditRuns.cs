using System.Diagnostics;
using Mslp.Engine.Pipelines;
using Mslp.Estimation.Catalogue;
using Mslp.Plugins.Tests.Audit;

namespace Mslp.Benchmarks;

/// <summary>The audit's time and memory, and how often it is right, on simulated records with known faults.</summary>
internal static class AuditRuns
{
    /// <summary>
    /// Times one audit of eight weeks with unknown phases and every other kind of fault. False when it misses its target.
    /// </summary>
    public static bool PrintTime(int homes)
    {
        var records = (Mixed(seed: 100) with { Homes = homes, Days = 56, WrongPhases = 1, SolarShare = 0.3 }).Make();
        var (began, result) = (Process.GetCurrentProcess().TotalProcessorTime, Audit(records.Day));
        var (seconds, megabytes) =
            ((Process.GetCurrentProcess().TotalProcessorTime - began).TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 >> 20);
        var found = records.Faults.Count(fault => result.Findings.Any(finding => finding.IsApplied && records.Names(finding, fault)));
        Console.WriteLine(
            $"{homes} homes: {seconds:F1} processor seconds, {megabytes} MB at the peak, {found} of {records.Faults.Count} faults");
        return seconds < Math.Max(5, 0.06 * homes) && megabytes < 1024;
    }

    /// <summary>Tables of the applied findings by kind and of all findings by probability, and the same draws on right records.</summary>
    public static void PrintDraws(int firstSeed, int count)
    {
        var (faults, findings) = (new List<(FindingKind Kind, bool IsFound)>(), new List<(Finding Finding, bool IsRight)>());
        var onRightRecords = 0;
        foreach (var draw in Enumerable.Range(firstSeed, count).Select(Mixed))
        {
            var records = draw.Make();
            var found = Audit(records.Day).Findings;
            faults.AddRange(records.Faults.Select(fault =>
                (fault.Kind, found.Any(finding => finding.IsApplied && records.Names(finding, fault)))));
            findings.AddRange(found.Select(finding => (finding, records.Faults.Exists(fault => records.Names(finding, fault)))));
            onRightRecords += Audit((draw with { Faults = [], WrongPhases = 0 }).Make().Day).Findings.Count(finding => finding.IsApplied);
        }

        Console.WriteLine("| Kind | Faults | Found | False |\n|---|---|---|---|");
        foreach (var kind in faults.GroupBy(fault => fault.Kind).OrderBy(kind => kind.Key))
        {
            var wrong = findings.Count(one => one.Finding.Kind == kind.Key && one.Finding.IsApplied && !one.IsRight);
            Console.WriteLine($"| {kind.Key} | {kind.Count()} | {kind.Count(fault => fault.IsFound)} | {wrong} |");
        }

        Console.WriteLine("\n| Probability | Findings | Right |\n|---|---|---|");
        foreach (var band in findings.GroupBy(one => new[] { 0.99, 0.9, 0 }.First(least => one.Finding.Probability >= least))
            .OrderBy(band => band.Key))
        {
            Console.WriteLine($"| from {band.Key} | {band.Count()} | {band.Count(one => one.IsRight)} |");
        }

        Console.WriteLine($"\nApplied on the same draws with right records: {onRightRecords}");
    }

    /// <summary>Of each eight seeds, two have three-phase homes, three have no phases on record, and half have solar.</summary>
    private static Draw Mixed(int seed) => new(seed)
    {
        Homes = 50,
        Days = 28,
        IsThreePhase = seed % 8 >= 6,
        WrongPhases = seed % 8 < 3 ? 1 : 0.25,
        SolarShare = seed % 2 * 0.3,
        Faults =
        [
            FindingKind.Bus,
            FindingKind.Bus,
            FindingKind.ForeignLoad,
            FindingKind.MissingLoad,
            FindingKind.Cable,
            seed % 5 < 3 ? FindingKind.Switch : FindingKind.Tap,
            FindingKind.MeterPhases + (seed % 3),
        ],
    };

    private static AuditResult Audit(Day day)
    {
        using var parts = PipelineReader.Read("default", [], PluginCatalogue.Load([])).Compose(Console.Error.WriteLine);
        return parts.Audit.Plugin.Audit(new AuditRequest(day));
    }
}
