using Mslp.Cases;
using Mslp.Tests;
using NodaTime;

namespace Mslp.Benchmarks;

/// <summary>The last two weeks of each case, with MSLP and the peer taking turns, so that a noisy machine slows both.</summary>
internal static class PeerRuns
{
    private const int Rounds = 5;

    public static void Print(PublishedMslp mslp, IEnumerable<string> folders)
    {
        var library = Environment.GetEnvironmentVariable("PGM_LIBRARY");
        Console.WriteLine(library is null ? "PGM_LIBRARY is not set, so power-grid-model is left out." : "Medians of five rounds.");
        Console.WriteLine(
            "| Case | Estimator | ms a step | Peer's time over ours | Fitting, s a day | Whole run, s | Start-up and one step, s |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var folder in folders)
        {
            using var scratch = new ScratchFolder();
            var (name, input) = (Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)), CaseReader.Read(folder));
            var fortnight = PublishedMslp.LastOf(folder, Duration.FromDays(14), scratch.PathOf("fortnight"));
            var oneStep = PublishedMslp.LastOf(folder, input.Step, scratch.PathOf("step"));
            using var peer = library is null ? null : new PowerGridModel(library, new PeerProblem(input));
            var rounds = Enumerable.Range(0, Rounds)
                .Select(_ => (Peer: peer?.BestSecondsPerStep() ?? double.NaN, Fast: mslp.Estimate(fortnight, "fast"),
                    Default: mslp.Estimate(fortnight, "default")))
                .ToList();
            var theirs = PublishedMslp.Median(rounds, round => round.Peer).Peer;
            Console.WriteLine($"| {name} | power-grid-model, error {peer?.MeanErrorVolts:0.000} V | {1e3 * theirs:0.000} | | | | |");
            foreach (var (pipeline, runs) in new[] { ("fast", rounds.ConvertAll(round => round.Fast)),
                ("default", rounds.ConvertAll(round => round.Default)) })
            {
                var run = PublishedMslp.Median(runs, one => one.SecondsPerStep);
                Console.WriteLine($"| {name} | {pipeline} | {1e3 * run.SecondsPerStep:0.000} | {theirs / run.SecondsPerStep:0.00} "
                    + $"| {run.SecondsFitting / 14:0.00} | {run.Seconds:0.0} | {mslp.Estimate(oneStep, pipeline).Seconds:0.0} |");
            }
        }
    }
}
