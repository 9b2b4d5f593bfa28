using Mslp.Results;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

/// <summary>A row of <c>voltages.csv</c>: volts to neutral and their standard deviations, null where there is none.</summary>
internal sealed record VoltageRow(Instant Time, string Bus, double? V1, double? V2, double? V3, double? Sd1, double? Sd2, double? Sd3);

/// <summary>A row of <c>steps.csv</c>, with the time at which the step was last estimated.</summary>
internal sealed record StepRow(Instant Time, string Status, int Stages, double Seconds, string Note, Instant MadeAt);

internal static class EstimateRoutes
{
    public const string Csv = "text/csv; charset=utf-8";

    /// <summary>A page of a large feeder has fewer steps than were asked for, and always whole ones.</summary>
    private const int MostRows = 100_000;

    private const int StepsAtOnce = 96;

    private const string Paging =
        "`to` is exclusive. JSON comes in pages of `limit` steps; follow `next`. With `Accept: text/csv` the whole span is streamed.";

    public static void MapEstimates(this IEndpointRouteBuilder routes)
    {
        var feeder = routes.MapGroup("/api/feeders/{id}").WithTags("Estimates").WithMetadata(new Access(Role.Read));
        feeder.MapGet("/voltages", Voltages).WithName("getVoltages")
            .WithSummary("The voltages estimated so far, a row for each step and bus.")
            .WithDescription(Paging).Produces<Page<VoltageRow>>(200, "application/json", "text/csv");
        feeder.MapGet("/steps", Steps).WithName("getSteps").WithSummary("The status of each step estimated so far.")
            .WithDescription(Paging).Produces<Page<StepRow>>(200, "application/json", "text/csv");
        feeder.MapGet(
            "/report", (string id, string? from, string? to, LiveReport report, HttpRequest request) => report.Of(id, from, to, request))
            .WithName("getReport").WithSummary("The report on up to a week, by default on the newest 24 hours.")
            .WithDescription(
                "As `text/html` it is `report.html`, as `text/csv` `violations.csv`. Its JSON is the dashboard's and may change.")
            .Produces<string>(200, "text/html", "text/csv");
    }

    /// <summary>The writers are synchronous and the response is not, so each piece goes through memory.</summary>
    public static async Task Drain(MemoryStream piece, Stream response, CancellationToken cancel)
    {
        await response.WriteAsync(piece.GetBuffer().AsMemory(0, (int)piece.Length), cancel);
        piece.SetLength(0);
    }

    private static async Task<IResult> Voltages(
        string id, string? from, string? to, int? limit, HttpRequest request,
        FeederStore feeders, EstimateStore estimates, DefinitionStore definitions)
    {
        var steps = await Stored(id, from, to, feeders, estimates);
        (long Revision, string[] Names) buses = (-1, []);
        if (Query.WantsCsv(request))
        {
            return TypedResults.Stream(WriteCsv, Csv);
        }

        var (rows, room) = (new List<VoltageRow>(), Query.Limit(limit, StepsAtOnce));
        await foreach (var step in steps)
        {
            if (room-- == 0 || rows.Count >= MostRows)
            {
                return TypedResults.Ok(new Page<VoltageRow>(rows, Query.Link(request, "from", CsvWriter.Format(step.Time))));
            }

            await FindBuses(step);
            var (volts, spreads) = step.Unpack();
            for (var at = 0; at < volts.Length; at += 3)
            {
                rows.Add(new(step.Time, buses.Names[at / 3], V(at), V(at + 1), V(at + 2), Sd(at), Sd(at + 1), Sd(at + 2)));
            }

            double? V(int at) => Of(volts, at);
            double? Sd(int at) => double.IsNaN(volts[at]) ? null : Of(spreads, at);
        }

        return TypedResults.Ok(new Page<VoltageRow>(rows, null));

        static double? Of(double[] values, int at) => at < values.Length && double.IsFinite(values[at]) ? values[at] : null;

        async Task<bool> FindBuses(StoredEstimate step)
        {
            var isNew = step.Revision != buses.Revision;
            buses = isNew ? (step.Revision, await definitions.BusesOf(id, step.Revision) ?? throw Refusal.NoFeeder(id)) : buses;
            return isNew;
        }

        async Task WriteCsv(Stream response)
        {
            using var piece = new MemoryStream();
            var writer = new VoltagesWriter(piece, []);
            writer.Flush();
            await Drain(piece, response, request.HttpContext.RequestAborted);
            await foreach (var step in steps)
            {
                if (await FindBuses(step))
                {
                    // The header has gone out already.
                    writer = new VoltagesWriter(piece, buses.Names);
                    writer.Flush();
                    piece.SetLength(0);
                }

                var (volts, spreads) = step.Unpack();
                writer.Add(step.Time, volts, spreads);
                writer.Flush();
                await Drain(piece, response, request.HttpContext.RequestAborted);
            }
        }
    }

    private static async Task<IResult> Steps(
        string id, string? from, string? to, int? limit, HttpRequest request, FeederStore feeders, EstimateStore estimates)
    {
        var steps = (await Stored(id, from, to, feeders, estimates))
            .Select(step => new StepRow(step.Time, step.Status, step.Stages, Math.Round(step.Seconds, 6), step.Note, step.MadeAt));
        if (Query.WantsCsv(request))
        {
            return TypedResults.Stream(WriteCsv, Csv);
        }

        var size = Query.Limit(limit, StepsAtOnce);
        var rows = await steps.Take(size + 1).ToListAsync();
        var next = rows.Count > size ? Query.Link(request, "from", CsvWriter.Format(rows[^1].Time)) : null;
        return TypedResults.Ok(new Page<StepRow>([.. rows.Take(size)], next));

        async Task WriteCsv(Stream response)
        {
            using var piece = new MemoryStream();
            var csv = new CsvWriter(piece, "time,status,stages,seconds,note,made_at");
            await foreach (var step in steps)
            {
                csv.Time(step.Time).Text(step.Status).Integer(step.Stages).Number(step.Seconds, 6).Text(step.Note)
                    .Time(step.MadeAt).EndRow();
                await Drain(piece, response, request.HttpContext.RequestAborted);
            }

            csv.Flush();
            await Drain(piece, response, request.HttpContext.RequestAborted);
        }
    }

    /// <summary>Reads a piece at a time, so that a slow client holds no connection to the store.</summary>
    private static async Task<IAsyncEnumerable<StoredEstimate>> Stored(
        string id, string? from, string? to, FeederStore feeders, EstimateStore estimates)
    {
        var span = Query.Span(from, to);
        return await feeders.RevisionOf(id) is null ? throw Refusal.NoFeeder(id) : Pieces();

        async IAsyncEnumerable<StoredEstimate> Pieces()
        {
            var next = span.From;
            while (await estimates.Between(id, next, span.To, StepsAtOnce) is [.., var last] piece)
            {
                foreach (var step in piece)
                {
                    yield return step;
                }

                next = last.Time + Duration.FromMilliseconds(1);
            }
        }
    }
}
