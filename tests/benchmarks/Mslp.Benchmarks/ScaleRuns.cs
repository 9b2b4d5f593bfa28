using Mslp.Tests;
using NodaTime;

namespace Mslp.Benchmarks;

/// <summary>How time and memory grow with the feeder, the number of steps and the number of workers. Every case is simulated.</summary>
internal static class ScaleRuns
{
    private const int Rounds = 3;

    public static void Print(PublishedMslp mslp, string network)
    {
        using var scratch = new ScratchFolder();
        string Simulate(string name, string model, string days)
        {
            mslp.Run("simulate", model, "--out", scratch.PathOf(name), "--past-days", "56", "--days", days, "--truth-buses", "55");
            return scratch.PathOf(name);
        }

        string Generate(int buses) =>
            Simulate($"buses{buses}",
                scratch.Write($"{buses}.dss", new GeneratedFeeder(1, buses, buses / 10) { IsSinglePhase = true }.Text()), "7");

        Console.WriteLine("Medians of three rounds, in which the runs that are compared take turns.");
        Console.WriteLine("| Run | Pipeline | Jobs | ms a step | Fitting, s | Whole run, s | Highest peak, MB |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        var (small, large, year) = (Generate(1_000), Generate(10_000), Simulate("year", network, "365"));
        var tenth = PublishedMslp.LastOf(year, Duration.FromDays(36.5), scratch.PathOf("tenth"));
        var settings = File.ReadLines(Path.Combine(year, "case.yaml"));
        var unscored = Path.Combine(year, "unscored.yaml");
        File.WriteAllLines(unscored, settings.Where(line => !line.StartsWith("truth:", StringComparison.Ordinal)));
        foreach (var pipeline in new[] { "fast", "default" })
        {
            Compare(mslp, pipeline, ("1,000 buses, 100 loads, a week", small, 1), ("10,000 buses, 1,000 loads, a week", large, 1));
            Compare(mslp, pipeline, ("36.5 days", tenth, 1), ("a year", year, 1), ("a year", year, 2));
            Compare(mslp, pipeline, ("a year without truth", unscored, 1), ("a year without truth", unscored, 2));
        }
    }

    private static void Compare(PublishedMslp mslp, string pipeline, params (string What, string Case, int Jobs)[] runs)
    {
        var rounds = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(runs, run => mslp.Estimate(run.Case, pipeline, run.Jobs)))
            .ToList();
        foreach (var (index, (what, _, jobs)) in runs.Index())
        {
            var costs = rounds.ConvertAll(round => round[index]);
            double Median(Func<RunCost, double> of) => of(PublishedMslp.Median(costs, of));
            Console.WriteLine($"| {what} | {pipeline} | {jobs} | {1e3 * Median(run => run.SecondsPerStep):0.000} "
                + $"| {Median(run => run.SecondsFitting):0.0} | {Median(run => run.Seconds):0.0} "
                + $"| {costs.Max(run => run.PeakMegabytes):0} |");
        }
    }
}
