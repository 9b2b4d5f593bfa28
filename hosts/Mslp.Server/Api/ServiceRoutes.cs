using Microsoft.OpenApi;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

/// <summary>The routes that describe the server itself.</summary>
internal static class ServiceRoutes
{
    private const string Scheme = "token";

    public static void AddApiDescription(this IServiceCollection services) => services.AddOpenApi(options => options
        .AddSchemaTransformer((schema, context, _) =>
        {
            var type = context.JsonTypeInfo.Type;
            if (type == typeof(Instant) || type == typeof(Instant?))
            {
                schema.Type = type == typeof(Instant) ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
                schema.Format = "date-time";
            }

            return Task.CompletedTask;
        })
        .AddOperationTransformer(async (operation, context, cancel) =>
        {
            if (context.Description.ActionDescriptor.EndpointMetadata.OfType<Access>().LastOrDefault()?.Role is { } role)
            {
                operation.Description = $"Needs the role `{Tokens.NameOf(role)}`. {operation.Description}".TrimEnd();
                operation.Security =
                [
                    new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] },
                ];
            }

            var problem = await context.GetOrCreateSchemaAsync(typeof(Microsoft.AspNetCore.Mvc.ProblemDetails), null, cancel);
            (operation.Responses ??= [])["default"] = new OpenApiResponse
            {
                Description = "Problem details. For bad input, `faults` lists each with its file and line.",
                Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() { Schema = problem } },
            };
        })
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "MSLP server", Version = "1" };
            (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
            {
                [Scheme] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
            };
            return Task.CompletedTask;
        }));

    public static void MapService(this IEndpointRouteBuilder routes)
    {
        var service = routes.MapGroup("").WithTags("Service");
        service.MapOpenApi().WithMetadata(new Access(null));
        service.MapGet("/healthz", Check).WithMetadata(new Access(null)).WithName("getHealth")
            .WithSummary("200 while the store and the temporary folder can be written, else 503.");
        service.MapGet(
            "/metrics", (ServerMetrics metrics) => TypedResults.Stream(metrics.WriteTo, "text/plain; version=0.0.4; charset=utf-8"))
            .WithMetadata(new Access(Role.Read)).WithName("getMetrics").WithSummary("Metrics for Prometheus.")
            .Produces<string>(contentType: "text/plain");
    }

    private static async Task<string> Check(Health health)
    {
        await health.Check();
        return "ok";
    }
}
