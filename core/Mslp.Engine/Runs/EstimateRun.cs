using Mslp.Estimation;
using Mslp.Estimation.Scoring;
using Mslp.Reporting;
using Mslp.Results;

namespace Mslp.Engine.Runs;

/// <summary>Estimates a case, scores it and writes its result files. Either all of them are replaced, or none is.</summary>
internal static class EstimateRun
{
    public static RunSummary Run(Case input, Pipeline pipeline, string outFolder, RunOptions options)
    {
        var warnings = new List<string>();
        var warned = new HashSet<string>();
        foreach (var doubt in input.Warnings)
        {
            Warn(doubt.ToString());
        }

        using var folder = new ResultFolder(outFolder, RunRecord.InputFiles(input, pipeline));
        folder.WriteText("run.yaml", RunRecord.Of(input, pipeline));
        var metricsFile = folder.Create("metrics.json");
        var (scorer, tally) = (new Scorer(input), new RunTally(input.Estimation.Metering));
        var report = new ReportBuilder(input, pipeline.Limits);
        var tables = OpenTables(input, folder, report.Flows);
        IStepSink[] sinks = [.. tables, scorer, tally, report];

        var estimator = new CaseEstimator(input, pipeline, options.Jobs, Warn);
        foreach (var step in estimator.PassingSteps(options.Cancellation))
        {
            foreach (var sink in sinks)
            {
                sink.Add(step);
            }

            options.Progress(tally.StepCount);
        }

        Array.ForEach(tables, table => table.Flush());
        var metrics = new RunMetrics(scorer.Withheld, scorer.Truth, tally.SecondsPerStep, estimator.SecondsFitting);
        MetricsFile.Write(metricsFile, metrics, tally.Statuses);
        var summary = new RunSummary(folder.Root, metrics, tally.Statuses)
        {
            FirstFailure = tally.FirstFailure,
            Warnings = [.. warnings],
            MeterFaults = tally.MeterFaults,
            Headline = report.Headline,
        };

        report.Write(folder, new ReportHeading(options.CaseName.Length > 0 ? options.CaseName : input.Feeder.Name)
        {
            Pipeline = pipeline.Name,
            Metrics = metrics,
            Notes = summary.Warnings,
        });
        options.Cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        return summary;

        void Warn(string text)
        {
            lock (warnings)
            {
                if (warned.Add(text))
                {
                    warnings.Add(text);
                    options.Warn(text);
                }
            }
        }
    }

    private static IResultTable[] OpenTables(Case input, ResultFolder folder, StepFlows flows) =>
    [
        new VoltagesWriter(folder.Create("voltages.csv"), input.Feeder),
        new ResidualsWriter(folder.Create("residuals.csv"), input.Estimation, input.Evaluation),
        new StepsWriter(folder.Create("steps.csv")),
        new LoadsWriter(folder.Create("loads.csv"), input.Feeder),
        new BranchesWriter(folder.Create("branches.csv"), input.Feeder, flows),
    ];
}
