using System.Diagnostics;
using Mslp.Cases;
using Mslp.Cases.Networks;
using Mslp.Engine.Pipelines;
using Mslp.Engine.Simulation;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Grid;
using Mslp.Networks;
using Mslp.Tests.Events;

namespace Mslp.Benchmarks;

/// <summary>What following the grid costs, what it finds, and how often it finds what is not there. The audit is left out.</summary>
internal static class EventRuns
{
    private const int Rounds = 7;
    private const double MostQuietRatio = 1.2;
    private const double MostEventSeconds = 0.1;

    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    /// <summary>
    /// Times a case's first day with and without the topology, then events on its network. Returns whether both targets hold.
    /// </summary>
    public static bool PrintCost(string folder)
    {
        var source = CaseReader.Read(folder);
        var isMet = true;
        Console.WriteLine(
            "| Pipeline | Quiet step without, µs | With, µs | Ratio | Fit without, ms | With, ms |\n|---|--:|--:|--:|--:|--:|");
        foreach (var name in (string[])["fast", "default"])
        {
            var least = Least(source, Pipeline(name, "topology.use=none"), Pipeline(name));
            var (without, with) = (least[0], least[1]);
            var ratio = with.Steps.Sum() / without.Steps.Sum();
            isMet &= ratio <= MostQuietRatio;
            Console.WriteLine($"| `{name}` | {1e6 * without.Steps.Average():0} | {1e6 * with.Steps.Average():0} | {ratio:0.00} "
                + $"| {1e3 * without.Fit:0} | {1e3 * with.Fit:0} |");
        }

        Console.WriteLine(
            "\n| Event | Found | Slowest step, ms | Mean step, ms | Unknown, % | Confidently wrong, % |\n|---|---|--:|--:|--:|--:|");
        foreach (var (name, happening) in Happenings(source))
        {
            var eventful = new EventSimulation(source.Feeder, source.Estimation.Metering, Seed: 1) { MeanKw = 0.6 }.With(happening);
            var steps = Least(eventful, Pipeline("default"))[0].Steps[happening.From..(happening.To + 1)];
            var run = new EventRun(eventful, Pipeline("default"));
            isMet &= steps.Max() < MostEventSeconds;
            Console.WriteLine($"| {name} | {string.Join(", ", run.Kinds)} | {1e3 * steps.Max():0.0} | {1e3 * steps.Average():0.0} "
                + $"| {100 * run.Unknown:0.0} | {100 * run.ConfidentlyWrong:0.00} |");
        }

        return isMet;
    }

    /// <summary>Estimates many draws of each thing that can happen to the street.</summary>
    public static void PrintDraws(int firstSeed, int count)
    {
        Console.WriteLine("| Draw | Right kinds | Median delay | Mean error, V | Unknown, % | Over 0.2% wrong | In band, % |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var name in StreetDraws.Names)
        {
            var runs = Enumerable.Range(firstSeed, count).Select(seed => StreetDraws.Of(name, seed))
                .Select(draw => (Draw: draw, Run: new EventRun(draw.Case, Pipeline("fast")))).ToList();
            var delays = runs.Where(each => each.Run.Kinds.Length > 0 && each.Draw.Kind is not (null or GridEventKind.Tap))
                .Select(each => Math.Max(each.Run.Steps.FindIndex(step => !step.Events.IsEmpty) - each.Draw.From, 0)).Order().ToList();
            var right = runs.Count(each => each.Run.Kinds.SequenceEqual(each.Draw.Kind is { } kind ? [kind] : []));
            Console.WriteLine($"| `{name}` | {right} | {(delays.Count > 0 ? delays[delays.Count / 2] : "")} "
                + $"| {runs.Average(each => each.Run.MeanError):0.00} "
                + $"| {100 * runs.Average(each => each.Run.Unknown):0.0} | {runs.Count(each => each.Run.ConfidentlyWrong > 0.002)} "
                + $"| {100 * runs.Average(each => each.Run.InBand):0} |");
        }
    }

    /// <summary>Simulates days in which nothing happens, and counts the events that are raised all the same.</summary>
    public static void PrintFalseEvents(string network, int days, int seed)
    {
        var options = new SimulationOptions { Seed = seed, Days = days, TruthBuses = 10 };
        var source = SimulatedCase.Of(NetworkReaders.BuiltIn.Read(network, null).Feeder, options);
        var (events, steps, unknown, unexplained, wasQuiet) = (0, 0, 0, 0, true);
        foreach (var step in new CaseEstimator(source, Pipeline("fast"), jobs: 1, _ => { }).PassingSteps(default))
        {
            if (wasQuiet && step.Events is [var first, ..])
            {
                events++;
                Console.WriteLine($"{step.Time} {first.Kind} {first.Element} {first.State}");
            }

            wasQuiet = step.Events.IsEmpty;
            steps += wasQuiet ? 0 : 1;
            unknown += step.Unknown.IsEmpty ? 0 : 1;
            unexplained += step.Unexplained > 1 ? 1 : 0;
        }

        Console.WriteLine($"{days} days: {events} false events in {steps} steps; {unknown} with unknown values, {unexplained} unexplained");
    }

    private static Pipeline Pipeline(string name, params string[] settings) =>
        PipelineReader.Read(name, ["audit.use=none", .. settings], Catalogue);

    /// <summary>
    /// Things that happen from noon for three hours, at the head or where the way to the farthest meter leaves the others.
    /// </summary>
    private static (string, Happening)[] Happenings(Case source)
    {
        var (feeder, graph) = (source.Feeder, new FeederGraph(source.Feeder));
        List<int> WayTo(int bus) => graph.ParentBus[bus] < 0 ? [] : [.. WayTo(graph.ParentBus[bus]), graph.ParentBranch[bus]];
        var meters = source.Estimation.Metering.Meters.Select(meter => meter.Bus).OrderByDescending(bus => graph.DistanceMetres[bus])
            .ToList();
        var lines = WayTo(meters[0]).Where(branch => feeder.Branches[branch].Kind == BranchKind.Line).ToList();
        var (head, branch) = (feeder.Branches[lines[0]].Name, feeder.Branches[lines.Except(meters.Skip(1).SelectMany(WayTo)).First()].Name);
        var noon = new Happening(48, 60);
        return
        [
            ("blackout", noon with { Supply = 0 }),
            ("fuse at the head", noon with { Changes = [new SetOpen(head, IsOpen: true) { Conductor = 2 }] }),
            ("branch cut off", noon with { Changes = [new SetOpen(branch, IsOpen: true)] }),
            ("main cut half way, meters silent",
                noon with { Changes = [new SetOpen(feeder.Branches[lines[lines.Count / 2]].Name, true)], SilencesMeters = true }),
            ("new solar plant", noon with { Plant = (feeder.Buses[feeder.Branches[lines[lines.Count / 2]].Terminals[1].Bus].Name, 60) }),
        ];
    }

    /// <summary>For each pipeline, the least time of the fit and of each step over rounds in which the pipelines take turns.</summary>
    private static (double Fit, double[] Steps)[] Least(Case source, params Pipeline[] pipelines)
    {
        var least = new (double Fit, double[] Steps)[pipelines.Length];
        for (var turn = 0; turn < Rounds * pipelines.Length; turn++)
        {
            var (index, began) = (turn % pipelines.Length, Stopwatch.GetTimestamp());
            using var parts = pipelines[index].Compose(_ => { });
            var day = FittedDay.Fit(source, source.From.InZone(source.Zone).Date, parts);
            using var estimator = new StepEstimator(source, day, parts, pipelines[index].Stages);
            var fit = Stopwatch.GetElapsedTime(began).TotalSeconds;
            double[] steps = [.. day.Times.Select(time => estimator.Estimate(time).Seconds)];
            least[index] = turn < pipelines.Length
                ? (fit, steps) : (Math.Min(fit, least[index].Fit), [.. steps.Zip(least[index].Steps, Math.Min)]);
        }

        return least;
    }
}
