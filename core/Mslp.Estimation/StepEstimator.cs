using System.Diagnostics;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>Estimates the steps of one fitted day, in any order, on one worker.</summary>
internal sealed class StepEstimator : IDisposable
{
    /// <summary>How much of the latest readings a step may look at.</summary>
    public static readonly Duration Window = Duration.FromHours(24);

    private readonly TimeTable table;
    private readonly int firstRow;
    private readonly int recentRows;
    private readonly FittedDay day;
    private readonly PipelineParts parts;
    private readonly FollowedGrid grid;
    private readonly ScreenedReadings readings;
    private readonly Func<FittedDay, NetworkEstimator> prepare;

    // Plugins are prepared for one network at a time.
    private ImmutableArray<NetworkChange> prepared;
    private NetworkEstimator? network;

    /// <param name="pool">Where estimates take their arrays from; without one each has its own.</param>
    public StepEstimator(Case source, FittedDay day, PipelineParts parts, StageSettings stages, EstimatePool? pool = null)
    {
        (table, this.day, this.parts) = (source.Estimation.Readings, day, parts);
        (firstRow, recentRows) = (table.RowOf(day.Times[0]), Math.Min(stages.RecentSteps, (int)(Window / table.Step) - 1));
        grid = new FollowedGrid(source, day, parts.Topology);
        readings = new ScreenedReadings(table, day, grid, parts.Screening);
        prepare = changed => new NetworkEstimator(source, changed, parts, stages, pool);
        (prepared, network) = (day.UsualChanges, prepare(day));
    }

    /// <summary>Estimates one of the day's steps. A plugin's fault fails the step, and is told to the user.</summary>
    public StepEstimate Estimate(Instant time)
    {
        var began = Stopwatch.GetTimestamp();
        StepEstimate estimate;
        try
        {
            estimate = EstimateStep(time);
        }
        catch (PluginFaultException fault)
        {
            parts.Context.Warn(fault.Message);
            estimate = new StepEstimate(time, StepStatus.Failed) { Feeder = day.Feeder, Note = fault.Message };
        }

        return estimate with { Seconds = (double)(Stopwatch.GetTimestamp() - began) / Stopwatch.Frequency };
    }

    public void Dispose() => network?.Dispose();

    /// <summary>Find the network of the step, screen the readings, and estimate on that network.</summary>
    private StepEstimate EstimateStep(Instant time)
    {
        var step = table.RowOf(time) - firstRow;
        var (told, changes, found) = grid.At(step);
        readings.MoveTo(step, firstRow + step);
        var estimator = EstimatorOn(changes, told);
        var estimate = estimator.Estimate(time, readings, found, grid.SteadyRows(step, recentRows));
        return told.IsEmpty && found.Events.IsEmpty ? estimate
            : estimate with { Events = StepEvents.Of(grid.Told.EventsAt(time, day.Written), found, day.Written, estimator.Feeder) };
    }

    private NetworkEstimator EstimatorOn(ImmutableArray<NetworkChange> changes, ImmutableArray<NetworkChange> told)
    {
        if (network is null || !changes.AsSpan().SequenceEqual(prepared.AsSpan()))
        {
            network?.Dispose();
            network = null;
            var isUsual = changes.AsSpan().SequenceEqual(day.UsualChanges.AsSpan());
            network = prepare(isUsual ? day : day.On(PastNetworks.Changed(day.Written, changes, told, parts.Topology)));
            prepared = changes;
        }

        return network;
    }
}
