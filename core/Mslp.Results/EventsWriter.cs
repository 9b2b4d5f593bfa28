using Mslp.Estimation;
using NodaTime;

namespace Mslp.Results;

/// <summary>Writes <c>events.csv</c>: a row for each stretch of steps in which the same held of the grid.</summary>
internal sealed class EventsWriter(Stream stream) : IResultTable
{
    public const string Header = "start,end,kind,element,phases,state,probability,source,stretch";

    private readonly EventLog log = new();

    public void Add(StepEstimate step) => log.Add(step);

    /// <inheritdoc cref="EventLog.Add(Instant, ImmutableArray{GridEvent})"/>
    public void Add(Instant time, ImmutableArray<GridEvent> events) => log.Add(time, events);

    public void Flush()
    {
        var csv = new CsvWriter(stream, Header);
        foreach (var row in log.All)
        {
            var one = row.Surest;
            csv.Time(row.Start).Text(row.End is { } end ? CsvWriter.Format(end) : "").Text(one.Kind.ToString().ToLowerInvariant())
                .Text(one.Element).Text(one.Phases).Text(one.State).Number(one.Probability, 3).Text(one.IsTold ? "told" : "found")
                .Text(string.Join(' ', one.Stretch)).EndRow();
        }

        csv.Flush();
    }
}
