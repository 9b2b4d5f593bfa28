using Microsoft.AspNetCore.Http.HttpResults;
using Mslp.Results;
using Mslp.Server.Events;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

/// <summary>What happened to a feeder's grid, and where its records are wrong.</summary>
internal static class EventRoutes
{
    private const string Paging = "JSON comes in pages; follow `next`. With `Accept: text/csv` all rows come at once.";

    public static void MapEvents(this IEndpointRouteBuilder routes)
    {
        var feeder = routes.MapGroup("/api/feeders/{id}").WithTags("Estimates").WithMetadata(new Access(Role.Read));
        feeder.MapGet("/events", Events).WithName("getEvents")
            .WithSummary("The outages, broken neutrals, switching and taps that held at any time in a span, oldest first.")
            .WithDescription(Paging).Produces<Page<EventRow>>(200, "application/json", "text/csv");
        feeder.MapGet("/findings", Findings).WithName("getFindings")
            .WithSummary("Where the audit behind the newest estimate found the records wrong, most harmful first.")
            .WithDescription(Paging).Produces<Page<FindingRow>>(200, "application/json", "text/csv");
    }

    private static async Task<IResult> Events(
        string id, string? from, string? to, int? offset, int? limit, HttpRequest request, FeederStore feeders, EventStore events)
    {
        var span = Query.Span(from, to);
        var feeder = await feeders.Find(id) ?? throw Refusal.NoFeeder(id);

        // While a revision runs, a step that it has made may already end what the newest step still shows.
        var runs = (await events.Ended(id)).Concat(feeder.Latest?.Events ?? [])
            .DistinctBy(row => (row.FirstStep, row.Kind, row.Element, row.Phases, row.State));
        var rows = EventRow.Joined(runs).Where(row => row.Start < span.To && !(row.End <= span.From));
        return Query.WantsCsv(request) ? Csv(stream => Write(stream, rows)) : await Paged(request, offset, limit, rows);
    }

    private static async Task<IResult> Findings(
        string id, int? offset, int? limit, HttpRequest request, FeederStore feeders, EventStore events)
    {
        var rows = await feeders.RevisionOf(id) is null ? throw Refusal.NoFeeder(id) : await events.Findings(id);
        return Query.WantsCsv(request)
            ? Csv(stream => FindingsWriter.Write(stream, rows.Select(row => row.ToFinding())))
            : await Paged(request, offset, limit, rows);
    }

    private static async Task<IResult> Paged<T>(HttpRequest request, int? offset, int? limit, IEnumerable<T> rows) =>
        TypedResults.Ok(await Query.Paged(request, offset, limit, (skipped, size) => Task.FromResult(rows.Skip(skipped).Take(size))));

    private static FileContentHttpResult Csv(Action<Stream> write)
    {
        using var bytes = new MemoryStream();
        write(bytes);
        return TypedResults.Bytes(bytes.ToArray(), EstimateRoutes.Csv);
    }

    private static void Write(Stream stream, IEnumerable<EventRow> rows)
    {
        var csv = new CsvWriter(stream, EventsWriter.Header);
        foreach (var row in rows)
        {
            csv.Time(row.Start).Text(row.End is { } end ? CsvWriter.Format(end) : "").Text(row.Kind).Text(row.Element).Text(row.Phases)
                .Text(row.State).Number(row.Probability, 3).Text(row.Source).Text(string.Join(' ', row.Stretch)).EndRow();
        }

        csv.Flush();
    }
}
