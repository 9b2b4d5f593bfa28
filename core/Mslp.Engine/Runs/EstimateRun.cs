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

        var choice = options.Results;
        var buses = choice.Check(input.Feeder, Warn);
        using var folder = new ResultFolder(outFolder, RunRecord.InputFiles(input, pipeline));
        folder.WriteText("run.yaml", RunRecord.Of(input, pipeline));
        var metricsFile = folder.Create("metrics.json");
        var (scorer, tally) = (new Scorer(input), new RunTally(input.Estimation.Metering));
        var report = choice.Wants("report") ? new ReportBuilder(input, pipeline.Limits) : null;
        var tables = OpenTables(input, folder, choice, buses, report?.Flows ?? new StepFlows(input.Feeder));
        IStepSink[] sinks = [.. tables, scorer, tally, .. report is null ? [] : new[] { report }];

        var secondsFitting = 0.0;
        foreach (var part in input.Parts(Warn))
        {
            var estimator = new CaseEstimator(part, pipeline, options.Jobs, Warn);
            foreach (var step in estimator.PassingSteps(options.Cancellation))
            {
                Array.ForEach(sinks, sink => sink.Add(step));
                options.Progress(tally.StepCount);
            }

            secondsFitting += estimator.SecondsFitting;
        }

        Array.ForEach(tables, table => table.Flush());
        var metrics = new RunMetrics(scorer.Withheld, scorer.Truth, tally.SecondsPerStep, secondsFitting);
        MetricsFile.Write(metricsFile, metrics, tally.Statuses);
        var summary = new RunSummary(folder.Root, metrics, tally.Statuses)
        {
            FirstFailure = tally.FirstFailure,
            Warnings = [.. warnings],
            MeterFaults = tally.MeterFaults,
            Headline = report?.Headline ?? "",
            Remarks = report?.Summary ?? [],
        };

        report?.Write(folder, new ReportHeading(options.CaseName.Length > 0 ? options.CaseName : input.Feeder.Name)
        {
            Pipeline = pipeline.Name,
            Metrics = metrics,
            Notes = summary.Warnings,
        });
        options.Cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        if (choice.LeftIn(folder.Root).ToList() is [_, ..] left)
        {
            options.Warn($"these files are of an earlier run, and were not replaced: {string.Join(", ", left)}.");
        }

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

    private static IResultTable[] OpenTables(
        Case input, ResultFolder folder, ResultChoice choice, IReadOnlySet<int>? buses, StepFlows flows)
    {
        var format = choice.Format;
        (string Name, Func<Stream, IResultTable> Open)[] tables =
        [
            ("voltages", stream => new VoltagesWriter(stream, input.Feeder, format, buses)),
            ("residuals", stream => new ResidualsWriter(stream, input.Estimation, input.Evaluation, format)),
            ("steps", stream => new StepsWriter(stream, format)),
            ("loads", stream => new LoadsWriter(stream, format, buses)),
            ("branches", stream => new BranchesWriter(stream, input.Feeder, flows, format, buses)),
            ("events", stream => new EventsWriter(stream)),
            ("findings", stream => new FindingsWriter(stream)),
        ];
        return [.. tables.Where(table => choice.Wants(table.Name)).Select(table => table.Open(folder.Create(choice.NameOf(table.Name))))];
    }
}
