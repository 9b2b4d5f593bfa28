using Mslp.Engine.Runs;
using Mslp.Estimation;
using Mslp.Estimation.Auditing;
using Mslp.Reporting;
using Mslp.Results;

namespace Mslp.Engine.Auditing;

/// <summary>What an audit came to.</summary>
/// <param name="Folder">Where its files are.</param>
/// <param name="Lines">A few lines for a terminal.</param>
internal sealed record AuditSummary(string Folder, ImmutableArray<Finding> Findings, ImmutableArray<string> Lines);

/// <summary>Audits a case on what was measured before its first day, and writes the results. Either all are replaced, or none is.</summary>
internal static class AuditRun
{
    /// <param name="progress">Takes the share that is done, from 0 to 1.</param>
    public static AuditSummary Run(Case input, Pipeline pipeline, string outFolder, RunOptions options, Action<double>? progress = null)
    {
        if (pipeline.Chosen<IAudit>().Info.Name == "none")
        {
            throw new BadInputException(
                $"The pipeline {pipeline.Name} has audit: none, so it can find nothing. Choose one that audits, such as default.");
        }

        using var folder = new ResultFolder(outFolder, RunRecord.InputFiles(input, pipeline));
        var (table, page) = (folder.Create("findings.csv"), folder.Create("report.html"));
        List<string> notes = [];
        foreach (var doubt in input.Warnings)
        {
            Warn(doubt.ToString());
        }

        var date = input.From.InZone(input.Zone).Date;
        using var parts = pipeline.Compose(Warn);
        var audited = AuditedCase.Of(input, CaseAudit.Run(input, date, parts, progress, options.Cancellation));
        FindingsWriter.Write(table, audited.Findings);
        var report = new AuditReport(input, CaseAudit.PastOf(input, date), audited.Findings);
        report.Write(page, new ReportHeading(options.CaseName.Length > 0 ? options.CaseName : input.Feeder.Name)
        {
            Pipeline = pipeline.Name,
            Notes = [.. notes],
        });
        new CorrectedCase(folder, "corrected", audited.Case).Write(options.Cancellation);
        options.Cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        return new(folder.Root, audited.Findings, report.Summary);

        void Warn(string text)
        {
            lock (notes)
            {
                if (!notes.Contains(text))
                {
                    notes.Add(text);
                    options.Warn(text);
                }
            }
        }
    }
}
