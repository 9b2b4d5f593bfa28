using System.Threading.RateLimiting;
using Mslp.Server.Api;
using Mslp.Server.Dashboard;

namespace Mslp.Server.Trust;

/// <summary>Who may call a route. A route that does not say is for administrators.</summary>
/// <param name="Role">Null for a route that holds no data and needs no token.</param>
internal sealed record Access(Role? Role)
{
    /// <summary>Whether a browser without a token is shown the sign-in form.</summary>
    public bool IsPage { get; init; }
}

/// <summary>Lets a request through when its token has the route's role and is within its rate.</summary>
internal sealed class Gate(Tokens tokens, ServerSettings settings, IClock clock) : IMiddleware, IDisposable
{
    private const int BurstSeconds = 10;
    private const int StrangersPerSecond = 10;

    private readonly PartitionedRateLimiter<string> byToken = Limiter(settings.RequestsPerSecond);
    private readonly PartitionedRateLimiter<string> byAddress = Limiter(StrangersPerSecond);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var endpoint = context.GetEndpoint() as RouteEndpoint;
        var access = endpoint?.Metadata.GetMetadata<Access>() ?? new Access(Role.Administer);
        if (access.Role is not { } needed)
        {
            await next(context);
            return;
        }

        var token = await Identify(context);
        using var lease = token is null ? byAddress.AttemptAcquire(AddressOf(context)) : byToken.AttemptAcquire(token.Id);
        if (!lease.IsAcquired)
        {
            context.Response.Headers.RetryAfter = "1";
            throw new Refusal(StatusCodes.Status429TooManyRequests, token is null
                ? "Too many requests from this address had no valid token."
                : $"A token may make {settings.RequestsPerSecond} requests a second, and {BurstSeconds} seconds' worth at once.");
        }

        if (token is null)
        {
            await Challenge(context, access);
            return;
        }

        // Without an endpoint, all that follows is 404 or 405.
        if (endpoint is not null && !token.Allows(needed, context.GetRouteValue("id") as string))
        {
            throw new Refusal(StatusCodes.Status403Forbidden, token.Role == needed
                ? $"This token may only send to the feeder \"{token.Feeder}\"."
                : $"This needs the role {Tokens.NameOf(needed)}, and the token has {Tokens.NameOf(token.Role)}.");
        }

        context.Features.Set(token);
        await next(context);
    }

    /// <summary>Who made a request, for the log.</summary>
    public static string CallerOf(HttpContext context) => $"{context.Features.Get<Token>()} at {AddressOf(context)}";

    public void Dispose()
    {
        byToken.Dispose();
        byAddress.Dispose();
    }

    private static Task Challenge(HttpContext context, Access access)
    {
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return access.IsPage
            ? Pages.SignIn(context)
            : throw new Refusal(StatusCodes.Status401Unauthorized, "Send a valid token in the header \"Authorization: Bearer TOKEN\".");
    }

    private async ValueTask<Token?> Identify(HttpContext context)
    {
        const string Scheme = "Bearer ";

        // Else each wrong token would cost the store a query. Asking for no permit would not do: a fraction of one is always left.
        var mayAskStore = byAddress.GetStatistics(AddressOf(context))!.CurrentAvailablePermits > 0;
        var header = context.Request.Headers.Authorization.ToString();
        if (header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return await tokens.FindBySecret(header[Scheme.Length..].Trim(), mayAskStore);
        }

        return HttpMethods.IsGet(context.Request.Method)
            ? await BrowserSession.Find(context, tokens, clock.GetCurrentInstant(), mayAskStore)
            : null;
    }

    private static string AddressOf(HttpContext context) => $"{context.Connection.RemoteIpAddress}";

    private static PartitionedRateLimiter<string> Limiter(int perSecond) =>
        PartitionedRateLimiter.Create<string, string>(
            key => RateLimitPartition.GetTokenBucketLimiter(key, _ => new TokenBucketRateLimiterOptions
            {
                TokenLimit = perSecond * BurstSeconds,
                TokensPerPeriod = perSecond,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            }));
}
