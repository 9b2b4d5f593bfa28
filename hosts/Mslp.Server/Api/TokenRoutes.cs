using Microsoft.AspNetCore.Http.HttpResults;
using Mslp.Server.Feeders;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

/// <param name="Feeder">For an ingest token, the only feeder that it may send to.</param>
/// <param name="ExpiresAt">A time with its offset, or a date in UTC. Without it the token lasts until it is revoked.</param>
internal sealed record TokenRequest(Role Role, string Name = "", string? Feeder = null, string? ExpiresAt = null);

/// <param name="Token">The secret. It is given once, when the token is made.</param>
internal sealed record TokenView(string Id, string Name, Role Role, string? Feeder, Instant CreatedAt, string? Token, Instant? ExpiresAt);

internal static class TokenRoutes
{
    private const int LongestName = 200;

    public static void MapTokens(this IEndpointRouteBuilder routes)
    {
        var tokens = routes.MapGroup("/api/tokens").WithTags("Tokens").WithMetadata(new Access(Role.Administer));
        tokens.MapPost("", Create).WithName("createToken").WithSummary("Makes a token, and gives its secret once.");
        tokens.MapGet("", List).WithName("listTokens").WithSummary("Lists the stored tokens, without their secrets.");
        tokens.MapDelete("/{id}", Revoke).WithName("revokeToken").WithSummary("Revokes a token, and the browser sessions made from it.");
    }

    private static async Task<Created<TokenView>> Create(TokenRequest request, HttpContext context, Tokens tokens, IClock clock)
    {
        if (request.Name.Length > LongestName)
        {
            throw new BadInputException($"A token's name may have {LongestName} characters.");
        }

        if (request.Feeder is not null && request.Role != Role.Ingest)
        {
            throw new BadInputException("Only an ingest token can be limited to one feeder.");
        }

        var expiresAt = Query.Time(request.ExpiresAt, "expires_at");
        if (expiresAt <= clock.GetCurrentInstant())
        {
            throw new BadInputException("\"expires_at\" has passed already.");
        }

        var (token, secret) = await tokens.Create(
            request.Name, request.Role, request.Feeder is null ? null : FeederId.Check(request.Feeder), expiresAt, Gate.CallerOf(context));
        return TypedResults.Created((string?)null, View(token, secret));
    }

    private static Task<Page<TokenView>> List(HttpRequest request, Tokens tokens, int? offset, int? limit) =>
        Query.Paged(request, offset, limit, async (skipped, size) => (await tokens.List(skipped, size)).Select(token => View(token, null)));

    private static async Task<NoContent> Revoke(string id, HttpContext context, Tokens tokens) =>
        await tokens.Revoke(id, Gate.CallerOf(context))
            ? TypedResults.NoContent()
            : throw new Refusal(StatusCodes.Status404NotFound, "There is no stored token with this id.");

    private static TokenView View(Token token, string? secret) =>
        new(token.Id, token.Name, token.Role, token.Feeder, token.CreatedAt, secret, token.ExpiresAt);
}
