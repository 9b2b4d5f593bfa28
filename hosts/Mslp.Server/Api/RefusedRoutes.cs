using Microsoft.AspNetCore.Http.HttpResults;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

/// <param name="Table">Where it was sent: readings, history or switching.</param>
/// <param name="Faults">The first of what is wrong with its rows.</param>
internal sealed record RefusedView(string Id, string Table, Instant ReceivedAt, ImmutableArray<InputFault> Faults);

/// <summary>A name that messages were sent to, and that is no feeder.</summary>
internal sealed record AbsentFeeder(string Id, long Messages);

/// <summary>The messages that hold rows which could not be stored. A feeder that is not added yet may have some too.</summary>
internal static class RefusedRoutes
{
    public static void MapRefused(this IEndpointRouteBuilder routes)
    {
        var read = routes.MapGroup("/api").WithTags("Rows").WithMetadata(new Access(Role.Read));
        read.MapGet("/absent-feeders", Absent).WithName("listAbsentFeeders")
            .WithSummary("Lists the names that messages are kept for and that are no feeder.");
        read.MapGet("/feeders/{id}/refused", List).WithName("listRefused")
            .WithSummary("Lists the kept messages that have refused rows, newest first.");
        read.MapGet("/feeders/{id}/refused/{message}", Body).WithName("getRefused").WithSummary("One such message, as it was sent.")
            .Produces<Stream>(contentType: "application/octet-stream");
        routes.MapDelete("/api/feeders/{id}/refused", Discard).WithTags("Rows").WithMetadata(new Access(Role.Administer))
            .WithName("discardRefused").WithSummary("Discards them all.");
    }

    private static Task<Page<AbsentFeeder>> Absent(HttpRequest request, int? offset, int? limit, RefusalStore refusals) =>
        Query.Paged(request, offset, limit, async (skipped, size) =>
            (await refusals.Absent(skipped, size)).Select(name => new AbsentFeeder(name.Feeder, name.Messages)));

    private static Task<Page<RefusedView>> List(string id, HttpRequest request, int? offset, int? limit, RefusalStore refusals) =>
        Query.Paged(request, offset, limit, async (skipped, size) => (await refusals.List(id, skipped, size))
            .Select(message => new RefusedView(message.Id, message.Kind, message.ReceivedAt, message.Faults)));

    private static async Task<FileContentHttpResult> Body(string id, string message, RefusalStore refusals) =>
        TypedResults.Bytes(
            await refusals.BodyOf(id, message) ?? throw new Refusal(StatusCodes.Status404NotFound, "No such message is kept."),
            "application/octet-stream");

    private static async Task<NoContent> Discard(string id, HttpContext context, RefusalStore refusals, ILogger<RefusalStore> log)
    {
        var (count, feeder, by) = (await refusals.Discard(id), Log.OneLine(id), Gate.CallerOf(context));
        log.RefusedDiscarded(feeder, count, by);
        return TypedResults.NoContent();
    }
}
