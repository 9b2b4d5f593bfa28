using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Mslp.Server.Storage;

namespace Mslp.Server.Api;

/// <summary>Turns every failure into problem details (RFC 9457), and counts each request.</summary>
internal sealed class Problems(ServerMetrics metrics, ILogger<Problems> log) : IMiddleware
{
    private const int FaultsShown = 100;

    public static ProblemDetails Of(Exception failure) => failure switch
    {
        BadInputException bad => Of(StatusCodes.Status400BadRequest, string.Join('\n', Shown(bad.Faults)), bad.Faults),
        Refusal refusal => Of(refusal.Status, refusal.Message),
        BadHttpRequestException bad => Of(bad.StatusCode, bad.InnerException is { } cause ? $"{bad.Message} {cause.Message}" : bad.Message),
        _ when Database.IsOutage(failure) =>
            Of(StatusCodes.Status503ServiceUnavailable, "The store cannot be used just now. It is safe to send the request again."),
        IOException => Of(StatusCodes.Status503ServiceUnavailable, "The server cannot use its files just now. Its log has the cause."),
        _ => Of(StatusCodes.Status500InternalServerError, "The server failed. Its log has the cause."),
    };

    /// <summary>The first faults and the last, which is where a reader says how many more there were.</summary>
    public static ImmutableArray<InputFault> Shown(ImmutableArray<InputFault> faults) =>
        faults.Length <= FaultsShown ? faults : [.. faults.Take(FaultsShown - 1), faults[^1]];

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var response = context.Response;
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            if (response is { HasStarted: false, StatusCode: >= 400 })
            {
                await Write(response, Of(response.StatusCode, "/openapi/v1.json lists the routes and what they take."));
            }
        }
        catch (Exception failure) when (!response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var problem = Of(failure);
            if (problem.Status == StatusCodes.Status503ServiceUnavailable)
            {
                response.Headers.RetryAfter = "5";
            }

            // A store that is down or refuses to write is reported once, and not for each request.
            if (problem.Status >= 500 && failure is not (Refusal or System.Data.Common.DbException { IsTransient: true })
                && !Database.IsUnwritable(failure))
            {
                log.RequestFailed(failure);
            }

            await Write(response, problem);
        }
        finally
        {
            var route = (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText ?? "none";
            metrics.Requests.WithLabels(route, response.StatusCode.ToString(CultureInfo.InvariantCulture)).Inc();
        }
    }

    private static ProblemDetails Of(int status, string detail, ImmutableArray<InputFault>? faults = null)
    {
        var problem = new ProblemDetails
        {
            Type = "about:blank",
            Status = status,
            Title = ReasonPhrases.GetReasonPhrase(status),
            Detail = detail,
        };
        if (faults is { } all)
        {
            problem.Extensions["faults"] = Shown(all);
        }

        return problem;
    }

    private static Task Write(HttpResponse response, ProblemDetails problem)
    {
        response.StatusCode = problem.Status!.Value;
        return response.WriteAsJsonAsync(problem, ApiJson.Options, "application/problem+json");
    }
}
