using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Diagram;
using Mslp.Reporting.Pages;
using Mslp.Reporting.Sections;
using Mslp.Results;

namespace Mslp.Reporting;

/// <summary>What a report says that its steps do not.</summary>
internal sealed record ReportHeading(string Title)
{
    public string Pipeline { get; init; } = "";

    public RunMetrics? Metrics { get; init; }

    /// <summary>Warnings that the reader should know of.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];
}

/// <summary>Gathers the report in one pass over a case's steps, in memory that does not grow with their number.</summary>
internal sealed class ReportBuilder : IStepSink
{
    private const int MostMeterMarks = 100_000;

    private readonly Case subject;
    private readonly LimitSettings limits;
    private readonly LimitCheck limitCheck;
    private readonly Frames frames;
    private readonly Envelope extremes;
    private readonly Compliance compliance;
    private readonly ViolationLog violations;
    private readonly BusVoltages voltages;
    private readonly Accuracy accuracy;
    private readonly BranchLoading loading;
    private readonly MeterHealth estimationMeters;
    private readonly MeterHealth evaluationMeters;
    private readonly Judgement judgement;
    private readonly FeederRanking feeders;
    private readonly Timeline events;
    private readonly StepTally steps = new();
    private readonly FindingLog findings = new();

    public ReportBuilder(Case subject, LimitSettings limits)
    {
        (this.subject, this.limits) = (subject, limits);
        limitCheck = new LimitCheck(subject.Feeder, limits);
        frames = Frames.Within(
            subject, subject.Estimation.Metering.Meters.Length + subject.Evaluation.Metering.Meters.Length, MostMeterMarks);
        extremes = new Envelope(frames, 2);
        compliance = new Compliance(subject, limits);
        violations = new ViolationLog(subject);
        voltages = new BusVoltages(subject, limitCheck.NominalVolts);
        accuracy = new Accuracy(subject);
        loading = new BranchLoading(subject, frames);
        estimationMeters = new MeterHealth(subject.Estimation, frames, "estimation");
        evaluationMeters = new MeterHealth(subject.Evaluation, frames, "evaluation");
        events = new Timeline(subject.Step);
        feeders = new FeederRanking(subject.Feeder, limits, limitCheck);
        judgement = new Judgement(subject, compliance, () => feeders.UnobservedCount(estimationMeters.Heard));
    }

    /// <summary>For other sinks of the same steps to share.</summary>
    public StepFlows Flows => limitCheck.Flows;

    public Verdict Verdict => judgement.Verdict;

    /// <summary>The verdict in a few words.</summary>
    public string Headline => judgement.Headline;

    /// <summary>A few lines for a terminal: what happened, what was corrected, and which feeders are worst.</summary>
    public ImmutableArray<string> Summary =>
        [.. feeders.Summary(estimationMeters.Heard), .. events.Summary(), .. FindingList.Summary([.. findings.All])];

    /// <summary>Takes the steps in order. Any may be left out.</summary>
    public void Add(StepEstimate step)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(step.Time, subject.From);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(step.Time, subject.To);
        var index = (int)((step.Time - subject.From).BclCompatibleTicks / subject.Step.BclCompatibleTicks);
        steps.Add(step);
        accuracy.Add(index, step);
        events.Add(step);
        findings.Add(step);
        estimationMeters.Add(index, step, step.Estimated, step.Rejections);
        evaluationMeters.Add(index, step, step.Withheld, []);
        if (step.Volts.Length == 0)
        {
            return;
        }

        var check = limitCheck.Check(step);
        compliance.Add(index, check, limitCheck.Violations);
        judgement.Add(step, check, estimationMeters.LostShare);
        feeders.Add(step, limitCheck.Violations);
        violations.Add(index, limitCheck.Violations);
        extremes.Add(index, [check.Lowest?.PerUnit ?? double.NaN, check.Highest?.PerUnit ?? double.NaN]);
        voltages.Add(index, step);
        loading.Add(index, step, Flows.Of(step));
    }

    /// <summary>Stages <c>report.html</c> and <c>violations.csv</c>.</summary>
    public void Write(ResultFolder folder, ReportHeading heading)
    {
        WriteViolations(folder.Create("violations.csv"));
        WriteHtml(folder.Create("report.html"), heading);
    }

    public void WriteViolations(Stream stream) => violations.WriteCsv(stream);

    public void WriteHtml(Stream stream, ReportHeading heading) =>
        HtmlPage.Write(stream, $"{heading.Title}: voltage report", $"{Headline} (indicative).", ToJson(heading));

    /// <summary>Writes the data that <see cref="PageAssets.Script"/> shows.</summary>
    public void WriteJson(Stream stream, ReportHeading heading) => HtmlPage.WriteData(stream, ToJson(heading));

    private JsonObject ToJson(ReportHeading heading)
    {
        var tree = new FeederTree(subject.Feeder);
        var data = HtmlPage.Data("estimate", subject, heading with { Notes = [.. OwnNotes(), .. heading.Notes] });
        data["stepMs"] = subject.Step.TotalMilliseconds;
        data["steps"] = steps.ToJson();
        data["answer"] = compliance.ToJson();
        judgement.AddTo(data["answer"]!.AsObject());
        var places = new Places(subject, tree);
        data["events"] = events.ToJson(places);
        data["findings"] = FindingList.ToJson(findings.All, places, withPlots: false);
        data["feeders"] = feeders.ToJson(estimationMeters.Heard);
        data["violations"] = violations.ToJson();
        data["frames"] = frames.ToJson();
        data["lowest"] = extremes.ToJson(0, 5);
        data["highest"] = extremes.ToJson(1, 5);
        data["network"] = SingleLineDiagram.ToJson(subject.Feeder, tree, limitCheck.NominalVolts);
        data["voltages"] = voltages.ToJson(tree.Order);
        data["accuracy"] = accuracy.ToJson(heading.Metrics);
        data["loading"] = loading.ToJson();
        data["meters"] = Json.List(estimationMeters.ToJson().Concat(evaluationMeters.ToJson()));
        return data;
    }

    private IEnumerable<string> OwnNotes()
    {
        if (limits.NominalVolts > 0 && !subject.Feeder.Buses.Any(bus => LimitCheck.IsOverridden(bus, limits)))
        {
            yield return FormattableString.Invariant(
                $"limits.nominal-volts is {limits.NominalVolts}, but no bus is within 20% of that from phase to neutral: it had no effect.");
        }
    }
}
