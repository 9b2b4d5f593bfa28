using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;
using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>Groups a case's steps into the equal periods that a page shows.</summary>
internal sealed record Frames(Instant Start, Duration Step, int StepsEach, int Count)
{
    private const int Fewest = 48;
    private const int Most = 800;

    private static readonly ImmutableArray<int> RoundMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 480, 720];

    /// <summary>The shortest round periods at which so many series stay within a number of values.</summary>
    public static Frames Within(Case subject, int series, int values)
    {
        var allowed = Math.Clamp(values / Math.Max(series, 1), Fewest, Most);
        var needed = (subject.StepCount + allowed - 1) / allowed;
        var each = needed <= 1 ? 1 : RoundMinutes.Concat(Enumerable.Range(1, 1000).Select(days => 1440 * days))
            .Select(minutes => Duration.FromMinutes(minutes) / subject.Step)
            .Where(steps => steps >= needed && steps <= 3 * needed && double.IsInteger(steps))
            .Select(steps => (int)steps)
            .FirstOrDefault(needed);
        return new Frames(subject.From, subject.Step, each, Math.Max(1, (subject.StepCount + each - 1) / each));
    }

    public int Of(int step) => step / StepsEach;

    public JsonObject ToJson() => new()
    {
        ["start"] = Json.Time(Start),
        ["ms"] = StepsEach * Step.TotalMilliseconds,
        ["steps"] = StepsEach,
        ["count"] = Count,
    };
}
