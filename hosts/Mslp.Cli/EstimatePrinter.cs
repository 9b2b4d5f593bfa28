using System.Diagnostics;
using Mslp.Engine.Runs;
using Mslp.Estimation;
using Mslp.Results;
using static System.FormattableString;

namespace Mslp.Cli;

/// <summary>Runs an estimate with its warnings, progress and summary on standard error.</summary>
internal sealed class EstimatePrinter(Invocation call)
{
    private const long LargeBytes = 240_000_000;

    private readonly long began = Stopwatch.GetTimestamp();

    /// <returns>The exit code.</returns>
    public int Run(Case input, string caseName, Pipeline pipeline, string outFolder, int jobs, ResultChoice? results = null)
    {
        var options = new RunOptions
        {
            CaseName = caseName,
            Jobs = jobs,
            Results = results ?? new(),
            Warn = call.Warn,
            Progress = new Progress(call.Messages, input.StepCount).Report,
            Cancellation = call.Cancellation,
        };
        ReleaseWhatReadingLeft();
        var summary = EstimateRun.Run(input, pipeline, outFolder, options);
        Print(summary, pipeline);
        return summary.FailedSteps > 0 ? ExitCode.StepsMissing : ExitCode.Done;
    }

    /// <summary>A long case's rows are garbage by now, and the workers' memory would otherwise come on top of them.</summary>
    private static void ReleaseWhatReadingLeft()
    {
        if (Environment.WorkingSet > LargeBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private void Print(RunSummary summary, Pipeline pipeline)
    {
        var statuses = string.Join(", ", Enum.GetValues<StepStatus>().Where(summary.Steps.ContainsKey)
            .Select(status => $"{summary.Steps[status]} {StatusNames.Of(status)}"));
        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        call.Messages.WriteLine(Invariant($"{summary.StepCount} steps in {seconds:0.0} s with the pipeline {pipeline.Name}: {statuses}."));
        if (summary.FirstFailure is var (time, note))
        {
            call.Messages.WriteLine($"The first step without an estimate is {CsvWriter.Format(time)}: {note}");
        }

        foreach (var faults in summary.MeterFaults.GroupBy(fault => fault.Meter))
        {
            var meter = $"meter {faults.Key} ";
            call.Warn(meter + string.Join("; and ", faults.Select(fault => fault.ToString()[meter.Length..])));
        }

        foreach (var line in summary.Remarks)
        {
            call.Messages.WriteLine(line);
        }

        Score("at the withheld meters", summary.Metrics.Withheld);
        Score("against the simulated truth", summary.Metrics.Truth);
        if (summary.Headline != "")
        {
            call.Messages.WriteLine($"Verdict: {summary.Headline}.");
        }

        call.Messages.WriteLine($"Results are in {summary.Folder}{(summary.Headline == "" ? "" : "; open report.html")}.");
    }

    private void Score(string where, ErrorMetrics? errors)
    {
        if (errors is { Count: > 0 })
        {
            call.Messages.WriteLine(Invariant(
                $"Error {where}: {errors.Mae:0.000} V on average, 96% within {errors.P96:0.000} V, at most {errors.Max:0.000} V."));
        }
    }
}
