using System.Collections.Concurrent;
using System.Diagnostics;
using NodaTime;

namespace Mslp.Estimation.Parts;

/// <summary>The <see cref="FittedDay"/> of each part of a network, or of the whole where it has only one. Workers share it.</summary>
/// <param name="spent">Told the stopwatch's ticks of each fit and each preparation.</param>
internal sealed class FittedParts(CaseParts source, LocalDate date, Action<long>? spent = null)
{
    private readonly ConcurrentDictionary<object, Slot> slots = new(ReferenceEqualityComparer.Instance);
    private readonly ImmutableArray<Switching> switching = source.Whole.Switching;
    private readonly Instant midnight = source.Whole.Zone.AtLeniently(date.AtMidnight()).ToInstant();

    // Kept beyond the fit only where a tie may close during the day, and two parts must then be fitted as one.
    private CaseParts? past = source;

    public Partition Partition { get; } = source.Partition;

    /// <summary>Fits a day on one worker.</summary>
    /// <exception cref="PluginFaultException">No part could be fitted.</exception>
    public static FittedParts Fit(Case source, LocalDate date, PipelineParts parts) => Fit(new CaseParts(source), date, parts);

    /// <inheritdoc cref="Fit(Case, LocalDate, PipelineParts)"/>
    public static FittedParts Fit(CaseParts source, LocalDate date, PipelineParts parts)
    {
        var fitted = new FittedParts(source, date);
        fitted.Fit(parts);
        return fitted;
    }

    /// <summary>Returns when every part is fitted. Workers that call it at the same time share the parts out.</summary>
    /// <exception cref="PluginFaultException">No part could be fitted.</exception>
    public void Fit(PipelineParts parts)
    {
        List<NetworkPart?> all = Partition.Count == 1 ? [null] : [.. Groups(switching, midnight).Select(group => Partition.Cut(group))];
        foreach (var part in all.Where(part => SlotOf(part).Claim()))
        {
            Fitted(part, parts);
        }

        var faults = all.ConvertAll(part => Fitted(part, parts).Fault);
        past = Partition.Ties.IsEmpty ? null : past;
        if (faults.TrueForAll(fault => fault is not null))
        {
            throw faults[0]!;
        }
    }

    /// <summary>The parts that are estimated together at one of the day's steps.</summary>
    public ImmutableArray<ImmutableArray<int>> Groups(ImmutableArray<Switching> rows, Instant step) =>
        Partition.Groups(rows, midnight, step);

    /// <param name="part">Null for the whole.</param>
    /// <exception cref="PluginFaultException">The part cannot be fitted or prepared.</exception>
    public StepEstimator Prepare(CaseParts now, NetworkPart? part, PipelineParts parts, StageSettings stages, EstimatePool? pool)
    {
        var slot = Fitted(part, parts);
        return Timed(() =>
            new StepEstimator(part is null ? now.Whole : now.Of(part).Case, slot.Day ?? throw slot.Fault!, parts, stages, pool));
    }

    private Slot SlotOf(NetworkPart? part) => slots.GetOrAdd((object?)part ?? Partition, _ => new());

    private Slot Fitted(NetworkPart? part, PipelineParts parts)
    {
        var slot = SlotOf(part);
        lock (slot)
        {
            try
            {
                slot.Day ??= slot.Fault is null
                    ? Timed(() => FittedDay.Fit(part is null ? past!.Whole : past!.Of(part).Case, date, parts, past.WeekOf(part, date)))
                    : null;
            }
            catch (PluginFaultException fault)
            {
                slot.Fault = fault;
            }
        }

        return slot;
    }

    private T Timed<T>(Func<T> work)
    {
        var began = Stopwatch.GetTimestamp();
        var result = work();
        spent?.Invoke(Stopwatch.GetTimestamp() - began);
        return result;
    }

    private sealed class Slot
    {
        private int claims;

        public FittedDay? Day { get; set; }

        public PluginFaultException? Fault { get; set; }

        /// <summary>True for the first worker who asks.</summary>
        public bool Claim() => Interlocked.Increment(ref claims) == 1;
    }
}
