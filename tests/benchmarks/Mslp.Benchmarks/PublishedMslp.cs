using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Mslp.Cases;
using Mslp.Tests;
using NodaTime;
using NodaTime.Text;

namespace Mslp.Benchmarks;

/// <summary>What one run of <c>mslp estimate</c> cost.</summary>
internal sealed record RunCost(double Seconds, double SecondsPerStep, double SecondsFitting, double PeakMegabytes);

/// <summary>Runs a published <c>mslp</c> as a user does.</summary>
internal sealed partial class PublishedMslp(string program)
{
    /// <summary>Copies a case, and makes it cover the given time before its end.</summary>
    public static string LastOf(string folder, Duration length, string into)
    {
        foreach (var file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(into, Path.GetRelativePath(folder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }

        var (settings, from) = (Path.Combine(into, "case.yaml"), CaseReader.Read(folder).To - length);
        File.WriteAllText(settings, FromLine().Replace(File.ReadAllText(settings), $"from: {InstantPattern.General.Format(from)}"));
        return into;
    }

    public static T Median<T>(IReadOnlyCollection<T> runs, Func<T, double> cost) => runs.OrderBy(cost).ElementAt(runs.Count / 2);

    public RunCost Estimate(string folder, string pipeline, int jobs = 1)
    {
        using var results = new ScratchFolder();
        var (seconds, peak) =
            Run("estimate", folder, "--pipeline", pipeline, "--jobs", jobs.ToString(CultureInfo.InvariantCulture), "--out", results.Root);
        using var metrics = JsonDocument.Parse(File.ReadAllText(results.PathOf("metrics.json")));
        return new(seconds, metrics.RootElement.GetProperty("seconds_per_step").GetDouble(),
            metrics.RootElement.GetProperty("seconds_fitting").GetDouble(), peak);
    }

    public (double Seconds, double PeakMegabytes) Run(params string[] arguments)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        var messages = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(100))
        {
            process.Refresh();
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended after the wait.
            }
        }

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak / 1e6) : throw new InvalidOperationException(messages.Result);
    }

    [GeneratedRegex("^from:.*$", RegexOptions.Multiline)]
    private static partial Regex FromLine();
}
