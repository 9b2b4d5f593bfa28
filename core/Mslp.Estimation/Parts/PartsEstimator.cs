using NodaTime;

namespace Mslp.Estimation.Parts;

/// <summary>Estimates the steps of one fitted day on one worker, part by part. A network of one part goes straight through.</summary>
internal sealed class PartsEstimator : IDisposable
{
    // The steps of all parts wait to be merged, at about 50 bytes a node and step.
    private const int NodeStepsAtOnce = 1_000_000;
    private const int LeastStepsAtOnce = 24;

    private readonly CaseParts source;
    private readonly FittedParts day;
    private readonly Action<string> warn;
    private readonly Func<NetworkPart, StepEstimator> prepare;
    private readonly StepEstimator? whole;
    private readonly StepMerge merge;
    private readonly ClosedTies? ties;

    /// <exception cref="PluginFaultException">The network is one part, which cannot be prepared.</exception>
    public PartsEstimator(Case source, FittedParts day, PipelineParts parts, StageSettings stages)
        : this(new CaseParts(source, day.Partition), day, parts, stages, null)
    {
    }

    /// <param name="pool">Where estimates take their arrays from; without one each has its own.</param>
    public PartsEstimator(CaseParts source, FittedParts day, PipelineParts parts, StageSettings stages, EstimatePool? pool)
    {
        (this.source, this.day, warn, merge) = (source, day, parts.Context.Warn, new(source.Whole, pool));
        prepare = part => day.Prepare(source, part, parts, stages, null);
        ties = day.Partition.Ties.IsEmpty || parts.Topology.Name == "none"
            ? null : new(day.Partition, source.Whole.Estimation.Metering.Meters.Length);
        whole = day.Partition.Count == 1 ? day.Prepare(source, null, parts, stages, pool) : null;
    }

    /// <summary>The estimates of some of the day's steps, on the whole feeder's indices. They are made as they are asked for.</summary>
    public IEnumerable<StepEstimate> Estimate(IEnumerable<Instant> times) => whole is not null
        ? times.Select(whole.Estimate)
        : times.Chunk(Math.Max(NodeStepsAtOnce / source.Whole.Feeder.Nodes.Length, LeastStepsAtOnce)).SelectMany(EstimateApart);

    public void Dispose() => whole?.Dispose();

    private IEnumerable<StepEstimate> EstimateApart(Instant[] times)
    {
        var steps = Estimate(times, Array.ConvertAll(times, time => day.Groups(source.Whole.Switching, time)));
        var pairs = Estimate(times, Array.ConvertAll(steps, apart => ties?.Suspected(apart) ?? []));
        for (var step = 0; step < times.Length; step++)
        {
            var settled = ties?.Settle(steps[step], pairs[step]) ?? [.. steps[step]];
            foreach (var failed in settled.Where(part => part.Estimate.Status == StepStatus.Failed))
            {
                warn($"{failed.Part.Name} has no estimate at some steps, and its volts are left empty there: {failed.Estimate.Note}");
            }

            var seconds = steps[step].Concat(pairs[step]).Sum(part => part.Estimate.Seconds);
            yield return merge.Of(times[step], settled) with { Seconds = seconds };
        }
    }

    /// <summary>Estimates each step's groups. Plugins serve one network at a time, so each group has all its steps in a row.</summary>
    private PartStep[][] Estimate(Instant[] times, ImmutableArray<ImmutableArray<int>>[] groups)
    {
        var made = Array.ConvertAll(groups, own => new PartStep[own.Length]);
        var wanted = groups.SelectMany((own, step) => own.Select((group, place) => (Group: group, Step: step, Place: place)));
        foreach (var same in wanted.GroupBy(one => (object)day.Partition.Cut(one.Group), ReferenceEqualityComparer.Instance))
        {
            var part = source.Of((NetworkPart)same.Key!);
            using var estimator = TryPrepare(part.Part, out var fault);
            foreach (var (group, step, place) in same)
            {
                var estimate = estimator?.Estimate(times[step])
                    ?? new StepEstimate(times[step], StepStatus.Failed) { Feeder = part.Part.Feeder, Note = fault };
                made[step][place] = new(group, part, estimate);
            }
        }

        return made;
    }

    private StepEstimator? TryPrepare(NetworkPart part, out string fault)
    {
        try
        {
            fault = "";
            return prepare(part);
        }
        catch (PluginFaultException error)
        {
            fault = error.Message;
            return null;
        }
    }
}
