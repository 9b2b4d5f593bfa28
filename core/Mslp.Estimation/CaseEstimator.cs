using System.Diagnostics;
using Mslp.Estimation.Auditing;
using Mslp.Estimation.Parts;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>Estimates every step of a case on one or more workers, and streams the results in order.</summary>
internal sealed class CaseEstimator(Case source, Pipeline pipeline, int jobs, Action<string> warn)
{
    // Results that wait for their turn take about 32 bytes a node and step; a batch is cut so as to hold this many node-steps.
    private const int NodeStepsPerBatch = 4_000_000;

    private readonly HashSet<string> warned = [];
    private readonly EstimatePool pool = new();
    private readonly CaseAudits audits = new(source);
    private CaseParts? latestParts;
    private long fittingTicks;

    /// <summary>The time that workers spent learning from the past and preparing feeders, so far.</summary>
    public double SecondsFitting => (double)Interlocked.Read(ref fittingTicks) / Stopwatch.Frequency;

    public IEnumerable<StepEstimate> Steps(CancellationToken cancellation)
    {
        using var inOrder = new OrderedWork<Batch, StepEstimate, PipelineParts>(
            Batches(), Math.Min(jobs, source.StepCount), () => pipeline.Compose(WarnOnce), Estimate);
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
            pool.Return(step);
        }
    }

    private void WarnOnce(string text)
    {
        lock (warned)
        {
            if (warned.Add(text))
            {
                warn(text);
            }
        }
    }

    /// <summary>Whole days where there are enough to keep every worker busy, since each batch prepares the feeder anew.</summary>
    private IEnumerable<Batch> Batches()
    {
        var readings = source.Estimation.Readings;
        var longest = jobs == 1
            ? source.StepCount
            : Math.Min((source.StepCount + jobs - 1) / jobs, Math.Max(NodeStepsPerBatch / Math.Max(source.Feeder.Nodes.Length, 1), 1));
        DayToFit? day = null;
        var times = new List<Instant>();
        foreach (var time in Enumerable.Range(readings.RowOf(source.From), source.StepCount).Select(readings.TimeOf))
        {
            var date = time.InZone(source.Zone).Date;
            if (day is not null && (day.Date != date || times.Count == longest))
            {
                yield return new Batch(day, [.. times]);
                times.Clear();
            }

            day = day?.Date == date ? day : new DayToFit(date);
            times.Add(time);
        }

        if (day is not null)
        {
            yield return new Batch(day, [.. times]);
        }
    }

    private IEnumerable<StepEstimate> Estimate(Batch batch, PipelineParts parts)
    {
        using var estimator = Prepare(batch.Day, parts, out var fault);
        var steps = estimator?.Estimate(batch.Times).Select(batch.Day.Fit!.Audited.Finish)
            ?? batch.Times.Select(time => new StepEstimate(time, StepStatus.Failed) { Feeder = source.Feeder, Note = fault });
        foreach (var step in steps)
        {
            yield return step;
        }
    }

    private PartsEstimator? Prepare(DayToFit day, PipelineParts parts, out string fault)
    {
        fault = "";
        try
        {
            lock (day)
            {
                day.Fit ??= Audit(day.Date, parts);
            }

            day.Fit.Fitted.Fit(parts);
            return new PartsEstimator(day.Fit.Parts, day.Fit.Fitted, parts, pipeline.Stages, pool);
        }
        catch (PluginFaultException error)
        {
            WarnOnce(fault = error.Message);
            return null;
        }
    }

    /// <summary>Days that share an audit share the parts of its case too, which are costly to cut.</summary>
    private DayFit Audit(LocalDate date, PipelineParts parts)
    {
        var began = Stopwatch.GetTimestamp();
        var audited = audits.For(date, parts);
        var own = latestParts = latestParts is { } known && ReferenceEquals(known.Whole, audited.Case) ? known : new(audited.Case);
        Spend(Stopwatch.GetTimestamp() - began);
        return new(audited, own, new FittedParts(own, date, Spend));
    }

    private void Spend(long ticks) => Interlocked.Add(ref fittingTicks, ticks);

    private sealed record Batch(DayToFit Day, ImmutableArray<Instant> Times);

    private sealed record DayFit(AuditedCase Audited, CaseParts Parts, FittedParts Fitted);

    private sealed class DayToFit(LocalDate date)
    {
        public LocalDate Date => date;

        public DayFit? Fit { get; set; }
    }
}
