using Mslp.Plugins.Screening.Judging;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening;

/// <summary>
/// Judges a step by inspecting every row from midnight to it, starting from what was known at midnight. Verdicts are kept, so
/// that a day costs one inspection a step in whatever order its steps are asked for.
/// </summary>
internal sealed class DayScreen(Baseline baseline, Suspect[] suspects, TrackRecord atMidnight) : IStepScreen
{
    private readonly ImmutableArray<Rejection>[] verdicts = new ImmutableArray<Rejection>[baseline.Day.Steps];
    private Inspector inspector = new(baseline, suspects, atMidnight.Copy());
    private int first;
    private int next;

    public ImmutableArray<Rejection> Screen(StepReadings readings)
    {
        var (step, latest) = readings;
        var stepOfFirstRow = step + 1 - latest.Rows;

        // The window starts after midnight in the last hour of a 25-hour day, and where the readings do.
        if (Math.Max(stepOfFirstRow, 0) != first)
        {
            first = next = Math.Max(stepOfFirstRow, 0);
            inspector = new Inspector(baseline, suspects, atMidnight.Copy());
        }

        for (; next <= step; next++)
        {
            var findings = inspector.Inspect(latest.Row(next - stepOfFirstRow), next);
            verdicts[next] = findings.IsEmpty ? [] : Describe(findings);
        }

        return verdicts[step];
    }

    private ImmutableArray<Rejection> Describe(ReadOnlySpan<Finding> findings)
    {
        var rejections = ImmutableArray.CreateBuilder<Rejection>(findings.Length);
        foreach (var finding in findings)
        {
            rejections.Add(new Rejection(finding.Channel, finding.Reason, baseline.Day.TimeOf(finding.Since)));
        }

        return rejections.MoveToImmutable();
    }
}
