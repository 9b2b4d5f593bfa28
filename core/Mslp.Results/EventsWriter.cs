using Mslp.Estimation;
using NodaTime;

namespace Mslp.Results;

/// <summary>Writes <c>events.csv</c>: a row for each stretch of steps in which the same held of the grid.</summary>
internal sealed class EventsWriter(Stream stream) : IResultTable
{
    public const string Header = "start,end,kind,element,phases,state,probability,source,stretch";

    private readonly List<Row> rows = [];
    private readonly Dictionary<(GridEventKind, string Element, string Phases, string State), Row> latest = [];
    private readonly HashSet<Row> lasting = [];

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
        foreach (var row in lasting)
        {
            row.End = time;
        }

        lasting.Clear();
        foreach (var one in events)
        {
            // An event that is dated back to before the same one ended had only gone unseen in between.
            var (key, start) = ((one.Kind, one.Element, one.Phases, one.State), Instant.Min(one.Since ?? time, time));
            if (!latest.TryGetValue(key, out var row) || row.End < start)
            {
                rows.Add(latest[key] = row = new(start, one));
            }

            (row.End, row.Surest) = (null, one.Probability >= row.Surest.Probability ? one : row.Surest);
            lasting.Add(row);
        }
    }

    public void Flush()
    {
        var csv = new CsvWriter(stream, Header);
        foreach (var row in rows.OrderBy(row => row.Start))
        {
            var one = row.Surest;
            csv.Time(row.Start).Text(row.End is { } end ? CsvWriter.Format(end) : "").Text(one.Kind.ToString().ToLowerInvariant())
                .Text(one.Element).Text(one.Phases).Text(one.State).Number(one.Probability, 3).Text(one.IsTold ? "told" : "found")
                .Text(string.Join(' ', one.Stretch)).EndRow();
        }

        csv.Flush();
    }

    private sealed class Row(Instant start, GridEvent first)
    {
        public Instant Start => start;

        public Instant? End { get; set; }

        /// <summary>As the step saw it that was surest of it.</summary>
        public GridEvent Surest { get; set; } = first;
    }
}
