using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Runs;

/// <summary>Counts how the steps of a run ended, and what screening left out of them.</summary>
internal sealed class RunTally(Metering metering) : IStepSink
{
    private readonly Dictionary<StepStatus, int> statuses = [];
    private readonly Dictionary<(int Meter, string Reason), Sighting> sightings = [];
    private double seconds;

    public int StepCount { get; private set; }

    public double SecondsPerStep => seconds / Math.Max(StepCount, 1);

    public (Instant Time, string Note)? FirstFailure { get; private set; }

    public IReadOnlyDictionary<StepStatus, int> Statuses => statuses;

    public ImmutableArray<MeterFault> MeterFaults =>
    [
        .. sightings.OrderBy(seen => seen.Key.Meter).ThenBy(seen => seen.Value.Since).Select(seen => new MeterFault(
            metering.Meters[seen.Key.Meter].Name,
            [.. seen.Value.Channels.Select(channel => metering.Channels[channel].Column)],
            seen.Key.Reason,
            seen.Value.Since,
            seen.Value.Last,
            seen.Value.Steps)),
    ];

    public void Add(StepEstimate step)
    {
        StepCount++;
        seconds += step.Seconds;
        statuses[step.Status] = statuses.GetValueOrDefault(step.Status) + 1;
        if (step.Status == StepStatus.Failed)
        {
            FirstFailure ??= (step.Time, step.Note);
        }

        foreach (var rejection in step.Rejections)
        {
            var key = (metering.Channels[rejection.Channel].Meter, rejection.Reason);
            var seen = sightings.GetValueOrDefault(key) ?? new Sighting([], rejection.Since, Instant.MinValue, 0);
            seen.Channels.Add(rejection.Channel);
            sightings[key] =
                new(seen.Channels, Instant.Min(seen.Since, rejection.Since), step.Time, seen.Steps + (seen.Last == step.Time ? 0 : 1));
        }
    }

    private sealed record Sighting(SortedSet<int> Channels, Instant Since, Instant Last, int Steps);
}
