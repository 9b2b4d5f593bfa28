using Mslp.Cases;
using Mslp.Tests;
using NodaTime;

namespace Mslp.Benchmarks;

/// <summary>The last two weeks of each case, with MSLP and the peer taking turns, so that a noisy machine slows both.</summary>
internal static class PeerRuns
{
    private const int Rounds = 5;
    private const int Days = 14;

    private static readonly string[] Pipelines = ["fast", "default"];

    /// <summary>The least speed of a whole run, as a multiple of the peer's over as many steps.</summary>
    private static readonly Dictionary<(string Case, string Pipeline), double> Targets = new()
    {
        [("european-lv", "fast")] = 8,
        [("european-lv", "default")] = 6,
        [("village", "fast")] = 0.5,
        [("village", "default")] = 0.3,
    };

    /// <summary>Returns whether every target that could be measured holds.</summary>
    public static bool Print(PublishedMslp mslp, IEnumerable<string> folders)
    {
        var (library, isMet) = (Environment.GetEnvironmentVariable("PGM_LIBRARY"), true);
        Console.WriteLine(library is null ? "PGM_LIBRARY is not set, so power-grid-model is left out." : "Medians of five rounds.");
        Console.WriteLine("| Case | Estimator | Whole run, s | Times the peer's speed | Target | ms a step | Fitting, s | One step, s |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|");
        foreach (var folder in folders)
        {
            using var scratch = new ScratchFolder();
            var (name, input) = (Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)), CaseReader.Read(folder));
            var fortnight = PublishedMslp.LastOf(folder, Duration.FromDays(Days), scratch.PathOf("fortnight"));
            var oneStep = PublishedMslp.LastOf(folder, input.Step, scratch.PathOf("step"));
            using var peer = library is null ? null : new PowerGridModel(library, new PeerProblem(input));
            var rounds = Enumerable.Range(0, Rounds)
                .Select(_ => (Peer: peer?.BestSecondsPerStep() ?? double.NaN,
                    Ours: Pipelines.ToDictionary(pipeline => pipeline, pipeline => mslp.Estimate(fortnight, pipeline))))
                .ToList();
            var theirStep = PublishedMslp.Median(rounds, round => round.Peer).Peer;
            var theirRun = theirStep * (Duration.FromDays(Days) / input.Step);
            Console.WriteLine(
                $"| {name} | power-grid-model, error {peer?.MeanErrorVolts:0.000} V | {theirRun:0.00} | | | {1e3 * theirStep:0.000} | | |");
            foreach (var pipeline in Pipelines)
            {
                var run = PublishedMslp.Median(rounds.ConvertAll(round => round.Ours[pipeline]), one => one.Seconds);
                var (speed, target) = (theirRun / run.Seconds, Targets.GetValueOrDefault((name, pipeline)));
                isMet &= !(speed < target);
                Console.WriteLine($"| | `{pipeline}` | {run.Seconds:0.00} | {speed:0.00} | {target:0.#} | {1e3 * run.SecondsPerStep:0.000} "
                    + $"| {run.SecondsFitting:0.00} | {mslp.Estimate(oneStep, pipeline).Seconds:0.00} |");
            }
        }

        return isMet;
    }
}
