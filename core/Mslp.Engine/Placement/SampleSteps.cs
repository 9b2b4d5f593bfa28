using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Placement;

/// <summary>A few of a case's steps, spread over its days and over the hours of the day, with what was fitted for them.</summary>
/// <param name="IsWorking">For each estimation channel, whether it had a usable reading at half of the steps or more.</param>
internal sealed record SampleSteps(ImmutableArray<(FittedDay Day, ImmutableArray<Prior> Priors)> Days, ImmutableArray<bool> IsWorking)
{
    private const int MostDays = 4;

    public static SampleSteps Of(Case source, Pipeline pipeline, PipelineParts parts, int count, CancellationToken cancellation)
    {
        var readings = source.Estimation.Readings;
        var dates = Enumerable.Range(readings.RowOf(source.From), source.StepCount).Select(readings.TimeOf)
            .GroupBy(time => time.InZone(source.Zone).Date).ToList();
        var chosen = Spread(dates, MostDays, 0.5).ToList();
        var days = ImmutableArray.CreateBuilder<(FittedDay, ImmutableArray<Prior>)>();
        var (usable, stepsWithReadings) = (new int[readings.Columns], 0);
        foreach (var (index, date) in chosen.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var day = FittedDay.Fit(source, date.Key, parts);
            var times = Spread([.. date], count / chosen.Count, (index + 0.5) / chosen.Count).ToList();
            days.Add((day, [.. times.Select(time => day.Priors[day.Times.IndexOf(time)])]));
            using var estimator = new StepEstimator(source, day, parts, pipeline.Stages);
            foreach (var time in times)
            {
                var channels = UsableChannels(readings, estimator.Estimate(time));
                channels.ForEach(channel => usable[channel]++);
                stepsWithReadings += channels.Count > 0 ? 1 : 0;
            }
        }

        // A case that is only planned has no readings, and then every channel counts.
        return new SampleSteps(days.ToImmutable(), [.. usable.Select(steps => 2 * steps >= stepsWithReadings)]);
    }

    private static List<int> UsableChannels(TimeTable readings, StepEstimate step) =>
    [
        .. Enumerable.Range(0, readings.Columns).Where(channel => !double.IsNaN(readings[readings.RowOf(step.Time), channel]))
            .Except(step.Rejections.Select(rejection => rejection.Channel)),
    ];

    /// <param name="offset">Where in its even share of the items each is taken, from 0 to 1.</param>
    private static IEnumerable<T> Spread<T>(List<T> items, int most, double offset) =>
        items.Count <= most ? items : Enumerable.Range(0, most).Select(part => items[(int)((part + offset) * items.Count / most)]);
}
