using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using Mslp.Server.Estimation;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

/// <param name="Since">The time of its last reading; null when it has sent none.</param>
internal sealed record SilentMeter(string Meter, Instant? Since);

/// <param name="HeardAt">When, by the clock, a reading for a new step last arrived.</param>
/// <param name="Silent">
/// Whether that is too long ago, or the newest reading is too old. It may be so in a worse state too, whose estimate is then out of date.
/// </param>
/// <param name="OwedSteps">
/// Steps that wait to be estimated or revised. At 0 the estimates answer to all stored rows within the horizon.
/// </param>
/// <param name="Error">Why the feeder cannot be worked on, while it cannot.</param>
internal sealed record FeederStatus(
    string Id, FeederState State, Instant? NewestReading, Instant? HeardAt, bool Silent, long OwedSteps, string? Error,
    SilentMeter[] SilentMeters, LatestStep? Latest, RefusedRows? Refused)
{
    public static FeederStatus Of(FeederRecord feeder, Instant now) => new(
        feeder.Id,
        feeder.StateAt(now),
        feeder.Ledger.Meters.Values.Max(meter => (Instant?)meter.Newest),
        feeder.Ledger.HeardAt,
        feeder.Ledger.SilentAt < now,
        feeder.Ledger.OwedSteps,
        feeder.Ledger.Error,
        [.. feeder.Ledger.SilentMeters.Select(meter => new SilentMeter(meter, feeder.Ledger.Meters.GetValueOrDefault(meter)?.Newest))],
        feeder.Latest,
        feeder.Ledger.Refused);
}

/// <param name="States">How many feeders are in each state.</param>
/// <param name="Due">How many are owed an estimate now.</param>
internal sealed record FleetStatus(long Feeders, Dictionary<string, long> States, long Due, long Findings);

/// <param name="Warnings">Doubts about the case that did not stop it.</param>
/// <param name="Plugins">The plugin that each key of the pipeline uses.</param>
/// <param name="RevisedFrom">The first step that had an estimate and gets a new one.</param>
internal sealed record Defined(string Id, string Pipeline, string[] Warnings, Dictionary<string, string> Plugins, Instant? RevisedFrom);

/// <summary>The steps that one of a feeder's cases holds for. An end that is open is null.</summary>
internal sealed record CasePeriod(Instant? From, Instant? To, Instant StoredAt);

internal static class FeederRoutes
{
    private const int PipelineMb = 1;

    public static void MapFeeders(this IEndpointRouteBuilder routes)
    {
        var read = routes.MapGroup("/api").WithTags("Feeders").WithMetadata(new Access(Role.Read));
        read.MapGet("/fleet", Fleet).WithName("getFleet").WithSummary("Counts the feeders by state.");
        read.MapGet("/feeders", List).WithName("listFeeders").WithSummary("Lists the feeders whose id holds `search`, worst first.")
            .WithDescription("`sort=findings` ranks them by the harm of their wrong records, and not by their state.");
        read.MapGet("/feeders/{id}", Status).WithName("getFeeder").WithSummary("How a feeder stands.");
        read.MapGet("/feeders/{id}/pipeline", PipelineOf).WithName("getPipeline")
            .WithSummary("The feeder's pipeline with every default filled in.")
            .Produces<string>(contentType: "application/yaml");
        read.MapGet("/feeders/{id}/cases", Cases).WithName("listCases").WithSummary("The times that the feeder's cases hold for.");
        read.MapGet("/feeders/{id}/case", Download).WithName("getCase")
            .WithSummary("The case that holds `at` a time, by default the newest, zipped with the stored rows.")
            .Produces<Stream>(contentType: "application/zip");

        var administer = routes.MapGroup("/api/feeders/{id}").WithTags("Feeders").WithMetadata(new Access(Role.Administer));
        administer.MapPut("", Put).WithName("putFeeder").WithSummary("Adds or replaces a feeder from a zipped case. Stored rows are kept.")
            .WithDescription("With `from` it holds from that time on, and earlier steps keep the case that they had.")
            .Accepts<Stream>("application/zip", "*/*");
        administer.MapPut("/pipeline", PutPipeline).WithName("putPipeline").WithSummary("Replaces the feeder's pipeline.")
            .Accepts<string>("application/yaml", "*/*");
        administer.MapPost("/revise", Revise).WithName("revise")
            .WithSummary("Estimates every step from `from` again, whatever the horizon.");
        administer.MapDelete("", Delete).WithName("deleteFeeder").WithSummary("Deletes a feeder with its rows and estimates.");
    }

    private static async Task<FleetStatus> Fleet(FeederStore feeders, IClock clock)
    {
        var (states, due, findings) = await feeders.Count(clock.GetCurrentInstant());
        return new FleetStatus(
            states.Values.Sum(), states.ToDictionary(pair => ApiJson.NameOf(pair.Key), pair => pair.Value), due, findings);
    }

    private static Task<Page<FeederStatus>> List(
        HttpRequest request, string? search, string? sort, int? offset, int? limit, FeederStore feeders, IClock clock)
    {
        var now = clock.GetCurrentInstant();
        var byFindings = sort is null or "state" or "findings"
            ? sort == "findings"
            : throw new BadInputException("\"sort\" must be state or findings.");
        return Query.Paged(
            request, offset, limit, async (skipped, size) =>
                (await feeders.WorstFirst(search ?? "", byFindings, skipped, size, now)).Select(feeder => FeederStatus.Of(feeder, now)));
    }

    private static async Task<FeederStatus> Status(string id, FeederStore feeders, IClock clock) =>
        FeederStatus.Of(await feeders.Find(id) ?? throw Refusal.NoFeeder(id), clock.GetCurrentInstant());

    private static async Task<ContentHttpResult> PipelineOf(string id, Definitions definitions) =>
        TypedResults.Text((await definitions.Current(id)).PipelineYaml, "application/yaml", Encoding.UTF8);

    private static async Task<Page<CasePeriod>> Cases(string id, FeederStore feeders)
    {
        var feeder = await feeders.Find(id) ?? throw Refusal.NoFeeder(id);
        return new([.. feeder.Periods.Select(View)], null);

        CasePeriod View(NetworkPeriod period) =>
            new(period.From, feeder.PeriodEnd(period.From ?? Instant.MinValue), Instant.FromUnixTimeMilliseconds(period.Revision));
    }

    private static async Task<FileStreamHttpResult> Download(
        string id, string? at, FeederStore feeders, CaseExport export, CancellationToken cancel) =>
        TypedResults.File(
            await export.Zip(await feeders.Find(id) ?? throw Refusal.NoFeeder(id), Query.Time(at, "at"), cancel),
            "application/zip",
            $"{id}.zip");

    private static async Task<Results<Created<Defined>, Ok<Defined>>> Put(
        string id, string? from, HttpContext context, Registry registry, ServerSettings settings)
    {
        FeederId.Check(id);
        var holdsFrom = Query.Time(from, "from");
        using var scratch = new Scratch();
        await using var zip = new FileStream(scratch.NewPath(), FileMode.CreateNew);
        await RequestBody.CopyTo(zip, context, settings.MaxCaseMb, "--max-case-mb");
        var outcome = await registry.AddUpload(id, zip, holdsFrom);
        return outcome.IsNew
            ? TypedResults.Created($"/api/feeders/{Uri.EscapeDataString(id)}", View(id, outcome))
            : TypedResults.Ok(View(id, outcome));
    }

    private static async Task<Defined> PutPipeline(string id, HttpContext context, Registry registry) =>
        View(id, await registry.ReplacePipeline(id, await RequestBody.Read(context, PipelineMb, "")));

    private static async Task<Accepted> Revise(
        string id, string from, Definitions definitions, FeederStore feeders, IFeederDispatch dispatch)
    {
        var time = Query.Time(from, "from") ?? throw new BadInputException("\"from\" is needed.");
        var definition = await definitions.Current(id);
        var step = Instant.Max(definition.Timetable.From, definition.Timetable.Ceiling(time));
        _ = await feeders.Change(id, definition.Revision, Durability.Flushed, ledger => ledger.Revise(step))
            ?? throw new Refusal(StatusCodes.Status409Conflict, "The feeder was replaced meanwhile. Send the request again.");
        dispatch.Wake(id);
        return TypedResults.Accepted((string?)null);
    }

    private static async Task<NoContent> Delete(
        string id, HttpContext context, FeederStore feeders, IFeederDispatch dispatch, ILogger<Registry> log)
    {
        var wasThere = await feeders.Delete(id) ? TypedResults.NoContent() : throw Refusal.NoFeeder(id);
        var by = Gate.CallerOf(context);
        log.FeederDeleted(id, by);

        // The worker finds its feeder gone, and lets go of the fitted day.
        dispatch.Wake(id);
        return wasThere;
    }

    private static Defined View(string id, Registration outcome) =>
        new(id, outcome.Pipeline, [.. outcome.Warnings.Select(warning => warning.ToString())], outcome.Plugins, outcome.RevisedFrom);
}
