using Mslp.Estimation;
using NodaTime;

namespace Mslp.Results;

/// <summary>Joins what holds of the grid at each step into events with a start and an end.</summary>
internal sealed class EventLog : IStepSink
{
    private readonly List<Entry> entries = [];
    private readonly HashSet<Entry> lasting = [];

    /// <summary>In the order of their starts.</summary>
    public IEnumerable<Entry> All => entries.OrderBy(entry => entry.Start);

    public void Add(StepEstimate step)
    {
        // A step without an estimate does not show that anything has ended.
        if (step.Status != StepStatus.Failed)
        {
            Add(step.Time, step.Events);
        }
    }

    /// <summary>Takes all that holds at the next step.</summary>
    public void Add(Instant time, ImmutableArray<GridEvent> events)
    {
        foreach (var entry in lasting)
        {
            entry.End = time;
        }

        lasting.Clear();
        foreach (var one in events)
        {
            // An event that is dated back to before the same one ended had only gone unseen in between.
            var start = Instant.Min(one.Since ?? time, time);
            var entry = entries.FindLast(each => each.End >= start && each.Surest.IsSameAs(one));
            if (entry is null)
            {
                entries.Add(entry = new(start, one));
            }

            (entry.End, entry.Surest) = (null, one.Probability >= entry.Surest.Probability ? one : entry.Surest);
            lasting.Add(entry);
        }
    }

    /// <summary>A row of <c>events.csv</c>.</summary>
    internal sealed class Entry(Instant start, GridEvent first)
    {
        public Instant Start => start;

        /// <summary>Null while it lasts.</summary>
        public Instant? End { get; set; }

        /// <summary>As the step saw it that was surest of it.</summary>
        public GridEvent Surest { get; set; } = first;
    }
}
