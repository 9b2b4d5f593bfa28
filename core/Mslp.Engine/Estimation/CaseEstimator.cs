using System.Collections.Concurrent;
using System.Diagnostics;
using Mslp.Engine.Pipelines;
using Mslp.Formats.Cases;
using Mslp.Formats.Results;
using NodaTime;

namespace Mslp.Engine.Estimation;

/// <summary>Estimates every step of a case on one or more workers, and streams the results in order.</summary>
internal sealed class CaseEstimator(Case source, Pipeline pipeline, int jobs, Action<string> warn)
{
    // Results that wait for their turn take about 32 bytes a node and step; a stretch is cut so as to hold this many node-steps.
    private const int NodeStepsPerStretch = 4_000_000;

    private readonly HashSet<string> told = [];
    private readonly ConcurrentStack<StepEstimate> spent = [];
    private long fittingTicks;

    /// <summary>The time that workers spent learning from the past and preparing feeders, so far.</summary>
    public double SecondsFitting => (double)Interlocked.Read(ref fittingTicks) / Stopwatch.Frequency;

    public IEnumerable<StepEstimate> Steps(CancellationToken cancellation)
    {
        using var inOrder = new OrderedWork<Stretch, StepEstimate, PipelineParts>(
            Stretches(), Math.Min(jobs, source.StepCount), () => pipeline.Compose(WarnOnce), Estimate);
        foreach (var step in inOrder.Results(cancellation))
        {
            yield return step;
        }
    }

    /// <summary>The same steps, each valid only until the next is asked for. Later ones reuse its memory.</summary>
    public IEnumerable<StepEstimate> PassingSteps(CancellationToken cancellation)
    {
        foreach (var step in Steps(cancellation))
        {
            yield return step;
            if (step.Status != StepStatus.Failed)
            {
                spent.Push(step);
            }
        }
    }

    private void WarnOnce(string text)
    {
        lock (told)
        {
            if (told.Add(text))
            {
                warn(text);
            }
        }
    }

    /// <summary>Whole days where there are enough to keep every worker busy, since each stretch prepares the feeder anew.</summary>
    private IEnumerable<Stretch> Stretches()
    {
        var readings = source.Estimation.Readings;
        var longest = jobs == 1
            ? source.StepCount
            : Math.Min((source.StepCount + jobs - 1) / jobs, Math.Max(NodeStepsPerStretch / Math.Max(source.Feeder.Nodes.Length, 1), 1));
        DayToFit? day = null;
        var times = new List<Instant>();
        foreach (var time in Enumerable.Range(readings.RowOf(source.From), source.StepCount).Select(readings.TimeOf))
        {
            var date = time.InZone(source.Zone).Date;
            if (day is not null && (day.Date != date || times.Count == longest))
            {
                yield return new Stretch(day, [.. times]);
                times.Clear();
            }

            day = day?.Date == date ? day : new DayToFit(date);
            times.Add(time);
        }

        if (day is not null)
        {
            yield return new Stretch(day, [.. times]);
        }
    }

    private IEnumerable<StepEstimate> Estimate(Stretch stretch, PipelineParts parts)
    {
        using var estimator = Prepare(stretch.Day, parts, out var fault);
        foreach (var time in stretch.Times)
        {
            yield return estimator?.Estimate(time, spent.TryPop(out var old) ? old : null)
                ?? new StepEstimate(time, StepStatus.Failed) { Feeder = source.Feeder, Note = fault };
        }
    }

    private StepEstimator? Prepare(DayToFit day, PipelineParts parts, out string fault)
    {
        fault = "";
        try
        {
            lock (day)
            {
                day.Fitted ??= Timed(() => FittedDay.Fit(source, day.Date, parts));
            }

            return Timed(() => new StepEstimator(source, day.Fitted, parts, pipeline.Stages));
        }
        catch (PluginFaultException error)
        {
            WarnOnce(fault = error.Message);
            return null;
        }
    }

    private T Timed<T>(Func<T> work)
    {
        var began = Stopwatch.GetTimestamp();
        var result = work();
        Interlocked.Add(ref fittingTicks, Stopwatch.GetTimestamp() - began);
        return result;
    }

    private sealed record Stretch(DayToFit Day, ImmutableArray<Instant> Times);

    private sealed class DayToFit(LocalDate date)
    {
        public LocalDate Date => date;

        public FittedDay? Fitted { get; set; }
    }
}
