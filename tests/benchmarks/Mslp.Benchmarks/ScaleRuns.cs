using Mslp.Tests;
using NodaTime;

namespace Mslp.Benchmarks;

/// <summary>How time and memory grow with the feeder, the number of steps and the number of workers. Every case is simulated.</summary>
internal static class ScaleRuns
{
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

        void Report(string what, string folder, string pipeline, int jobs = 1)
        {
            var run = mslp.Estimate(folder, pipeline, jobs);
            Console.WriteLine($"| {what} | {pipeline} | {jobs} | {1e3 * run.SecondsPerStep:0.000} | {run.SecondsFitting:0.0} | {run.Seconds:0.0} | {run.PeakMegabytes:0} |");
        }

        Console.WriteLine("| Run | Pipeline | Jobs | ms a step | Fitting, s | Whole run, s | Peak, MB |\n|---|---|---|---|---|---|---|");
        var (small, large) = (Generate(1_000), Generate(10_000));
        foreach (var pipeline in new[] { "fast", "default" })
        {
            Report("1,000 buses, 100 loads, a week", small, pipeline);
            Report("10,000 buses, 1,000 loads, a week", large, pipeline);
        }

        var year = Simulate("year", network, "365");
        Report("36.5 days", PublishedMslp.LastOf(year, Duration.FromDays(36.5), scratch.PathOf("tenth")), "default");
        Report("a year", year, "default");
        Report("a year", year, "default", jobs: 2);
    }
}
