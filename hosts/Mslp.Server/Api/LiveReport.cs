using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Reporting;
using Mslp.Server.Feeders;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Api;

/// <summary>Builds the batch run's report from stored estimates.</summary>
internal sealed class LiveReport(
    FeederStore feeders, RowStore rows, EstimateStore estimates, Definitions definitions, DefinitionStore store, EventStore events)
{
    private static readonly Duration UsualSpan = Duration.FromDays(1);
    private static readonly Duration LongestSpan = Duration.FromDays(7) + Duration.FromHours(1);

    public async Task<IResult> Of(string id, string? from, string? to, HttpRequest request)
    {
        var feeder = await feeders.Find(id) ?? throw Refusal.NoFeeder(id);
        var timetable = (await definitions.Of(id, feeder.Revision)).Timetable;
        var (first, end) = Span(feeder, timetable, Query.Time(from, "from"), Query.Time(to, "to"));
        var definition = await definitions.Of(id, feeder.PeriodAt(end - timetable.Step).Revision);
        var days = await rows.Blocks(id, TableKind.Readings, definition.Case.RowsNeeded(TableKind.Readings, first, end));
        var source = definition.Case.Between(first, first, end, feeder.Ledger.Meters, new(days, []));
        var report = new ReportBuilder(source, definition.Pipeline.Limits);
        await foreach (var step in Steps(feeder, definition, source))
        {
            report.Add(step);
        }

        var heading = new ReportHeading(id) { Pipeline = definition.PipelineName };
        using var bytes = new MemoryStream();
        if (Query.WantsCsv(request))
        {
            report.WriteViolations(bytes);
            return TypedResults.Bytes(bytes.ToArray(), EstimateRoutes.Csv);
        }

        if (request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase))
        {
            report.WriteHtml(bytes, heading);
            return TypedResults.Bytes(bytes.ToArray(), "text/html; charset=utf-8");
        }

        report.WriteJson(bytes, heading);
        return TypedResults.Bytes(bytes.ToArray(), "application/json");
    }

    private static (Instant First, Instant End) Span(FeederRecord feeder, Timetable timetable, Instant? from, Instant? to)
    {
        var newest = (feeder.Latest?.Time ?? timetable.From) + timetable.Step;
        var end = timetable.Ceiling(to ?? Instant.Min(newest, (from ?? newest) + LongestSpan - Duration.FromHours(1)));
        var first = timetable.Ceiling(from ?? Instant.Max(end - UsualSpan, timetable.From < end ? timetable.From : Instant.MinValue));
        return first < end && end - first <= LongestSpan
            ? (first, end)
            : throw new BadInputException("A report covers from one step to one week, and begins before the newest estimate.");
    }

    private async IAsyncEnumerable<StepEstimate> Steps(FeederRecord feeder, Definition definition, Case source)
    {
        var details = await estimates.DetailsBetween(feeder.Id, definition.Revision, source.From, source.To);
        var calibrated = (Factors: Array.Empty<double>(), source.Feeder);
        ImmutableArray<Finding> findings = definition.Revision == feeder.Revision
            ? [.. (await events.Findings(feeder.Id)).Select(row => row.ToFinding())]
            : [];
        var places = new Dictionary<long, int[]>();
        foreach (var stored in await estimates.Between(feeder.Id, source.From, source.To, int.MaxValue))
        {
            if (definition.Timetable.Floor(stored.Time) != stored.Time)
            {
                continue;
            }

            if (!places.TryGetValue(stored.Revision, out var place))
            {
                places[stored.Revision] = place = PlacesIn(await store.BusesOf(feeder.Id, stored.Revision) ?? [], source.Feeder);
            }

            var (volts, spreads) = stored.Unpack();
            var step = new StepEstimate(stored.Time, Enum.GetValues<StepStatus>().First(status => StatusNames.Of(status) == stored.Status))
            {
                Feeder = source.Feeder,
                Stages = stored.Stages,
                Seconds = stored.Seconds,
                Note = stored.Note,
                Volts = Rearranged(volts, place),
                SpreadVolts = Rearranged(spreads, place),
                Events = [.. stored.Marks.Holding.Select(row => row.ToEvent())],
                Unsupplied = Moved(stored.Marks.Unsupplied, place),
                Unknown = Moved(stored.Marks.Unknown, place),
                Unexplained = stored.Marks.Unexplained,
                Findings = findings,
            };
            yield return details.TryGetValue(stored.Time, out var data) ? StepDetails.AddTo(step, data, source, Calibrated) : step;
        }

        Feeder Calibrated(double[] factors)
        {
            calibrated = factors.SequenceEqual(calibrated.Factors) ? calibrated : (factors, source.Feeder.WithLengthFactors([.. factors]));
            return calibrated.Feeder;
        }
    }

    /// <summary>For each phase of today's network, its place among the volts of an earlier one, or -1.</summary>
    private static int[] PlacesIn(string[] buses, Feeder today)
    {
        var earlier = buses.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        return
        [
            .. from bus in today.Buses.Index()
               from phase in Enumerable.Range(0, 3)
               select earlier.TryGetValue(bus.Item.Name, out var index) && today.FindNode(bus.Index, phase + 1) is not null
                   ? (3 * index) + phase
                   : -1,
        ];
    }

    private static ImmutableArray<int> Moved(ImmutableArray<int> phases, int[] places) =>
        phases.IsEmpty ? [] : [.. places.Index().IntersectBy(phases, place => place.Item).Select(place => place.Index)];

    private static double[] Rearranged(double[] values, int[] places) =>
        values.Length == 0 ? [] : Array.ConvertAll(places, place => place < 0 ? double.NaN : values[place]);
}
