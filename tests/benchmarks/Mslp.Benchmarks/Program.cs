using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Mslp.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["kernels", var folder]:
        Environment.SetEnvironmentVariable(KernelBenchmarks.CaseVariable, folder);

        // In this process, because the plugins lie beside it.
        var job = Job.ShortRun.WithIterationCount(15).WithToolchain(InProcessEmitToolchain.Instance);
        BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job));
        return 0;
    case ["peers", var mslp, .. var folders] when folders.Length > 0:
        return PeerRuns.Print(new PublishedMslp(mslp), folders) ? 0 : 1;
    case ["scale", var mslp, var network]:
        ScaleRuns.Print(new PublishedMslp(mslp), network);
        return 0;
    case ["history", var folder, .. var programs] when programs.Length > 0:
        return HistoryRuns.Print(folder, programs) ? 0 : 1;
    case ["town", var mslp, var network]:
        return TownRuns.Print(new PublishedMslp(mslp), network) ? 0 : 1;
    case ["audit", var homes]:
        return AuditRuns.PrintTime(int.Parse(homes, CultureInfo.InvariantCulture)) ? 0 : 1;
    case ["audit-draws", var seed, var count]:
        AuditRuns.PrintDraws(int.Parse(seed, CultureInfo.InvariantCulture), int.Parse(count, CultureInfo.InvariantCulture));
        return 0;
    case ["cim", var mslp]:
        return CimRuns.Print(new PublishedMslp(mslp)) ? 0 : 1;
    case ["events", var folder]:
        return EventRuns.PrintCost(folder) ? 0 : 1;
    case ["event-draws", var seed, var count]:
        EventRuns.PrintDraws(int.Parse(seed, CultureInfo.InvariantCulture), int.Parse(count, CultureInfo.InvariantCulture));
        return 0;
    case ["quiet", var network, var days]:
        EventRuns.PrintFalseEvents(network, int.Parse(days, CultureInfo.InvariantCulture), seed: 1);
        return 0;
    default:
        Console.Error.WriteLine("""
            kernels CASE          times one power flow, one linearisation and one step; OpenDSS too with DSS_CAPI_LIBRARY
            peers MSLP CASE...    times two weeks with a published mslp; power-grid-model too with PGM_LIBRARY
            scale MSLP NETWORK    times ten times the buses, ten times the steps, a year, and two workers
            town MSLP NETWORK     times a simulated day of a town, and of 4, 16 and 64 generated substations
            history DIR MSLP...   writes a year of 5,000 loads to DIR, and times its reading by each published mslp
            audit HOMES           times one audit of eight weeks
            audit-draws SEED N    counts the audit's right and false findings on N simulated feeders
            cim MSLP              times the reading of a CIM file of 100 MB
            events CASE           times a quiet step with and without the topology, and steps in which something happens
            event-draws SEED N    estimates N draws of each kind of event on a street
            quiet NETWORK DAYS    counts the false events over so many simulated days
            """);
        return 2;
}
