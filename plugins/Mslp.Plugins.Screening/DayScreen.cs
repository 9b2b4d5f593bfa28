using Mslp.Plugins.Screening.Detection;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening;

/// <summary>
/// Screens a step by testing every row from midnight to it, starting from what was known at midnight. Results are kept, so
/// that a day costs one test a step in whatever order its steps are asked for.
/// </summary>
internal sealed class DayScreen(Baseline baseline, Hypothesis[] hypotheses, DetectorState atMidnight) : IStepScreen
{
    private readonly ImmutableArray<Rejection>[] results = new ImmutableArray<Rejection>[baseline.Day.Steps];
    private FaultDetector detector = new(baseline, hypotheses, atMidnight.Copy());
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
            detector = new FaultDetector(baseline, hypotheses, atMidnight.Copy());
        }

        for (; next <= step; next++)
        {
            var faults = detector.Detect(latest.Row(next - stepOfFirstRow), (readings.AsRead ?? latest).Row(next - stepOfFirstRow), next);
            results[next] = faults.IsEmpty ? [] : Describe(faults);
        }

        return results[step];
    }

    private ImmutableArray<Rejection> Describe(ReadOnlySpan<ChannelFault> faults)
    {
        var rejections = ImmutableArray.CreateBuilder<Rejection>(faults.Length);
        foreach (var rejected in faults)
        {
            rejections.Add(new Rejection(rejected.Channel, rejected.Reason, baseline.Day.TimeOf(rejected.Since)));
        }

        return rejections.MoveToImmutable();
    }
}
