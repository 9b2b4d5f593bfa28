using Microsoft.OpenApi;
using Mslp.Estimation;
using Mslp.Server.Feeders;
using Mslp.Server.Rows;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Api;

internal static class RowRoutes
{
    public static void MapRows(this IEndpointRouteBuilder routes)
    {
        var feeder = routes.MapGroup("/api/feeders/{id}").WithTags("Rows");
        foreach (var kind in Enum.GetValues<TableKind>())
        {
            var name = RowStore.NameOf(kind);
            feeder.MapPost($"/{name}", async (string id, bool? partial, HttpContext context, Ingestion ingestion, ServerSettings limits) =>
                {
                    var body = await RequestBody.Read(context, limits.MaxBodyMb, "--max-body-mb");
                    return partial == true ? (await ingestion.TakeGood(id, kind, [body])).Receipt : await ingestion.TakeAll(id, kind, body);
                })
                .WithMetadata(new Access(Role.Ingest)).WithName($"post{kind}")
                .WithSummary($"Takes {name}, all rows or none, and answers once they are stored.")
                .WithDescription("With `partial=true` the good rows are stored, and the others are listed as `refused` and kept.")
                .AddOpenApiOperationTransformer((operation, _, _) => Describe(operation, kind));
            feeder.MapGet($"/{name}", (string id, string? from, string? to, HttpContext context, FeederStore feeders, RowExport rows) =>
                    Export(id, kind, Query.Span(from, to), feeders, rows, context.RequestAborted))
                .WithMetadata(new Access(Role.Read)).WithName($"get{kind}")
                .WithSummary($"Streams the stored {name} as a table that a case can use.").Produces<string>(contentType: "text/csv");
        }
    }

    private static Task Describe(OpenApiOperation operation, TableKind kind)
    {
        string[] texts = ["time", RowExport.NameColumnOf(kind), .. kind == TableKind.Switching ? RowExport.ColumnsOf(kind) : []];
        var row = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = texts.ToHashSet(),
            Properties = texts.Union(RowExport.ColumnsOf(kind)).ToDictionary(
                column => column,
                IOpenApiSchema (column) =>
                    new OpenApiSchema
                    {
                        Type = texts.Contains(column) ? JsonSchemaType.String : JsonSchemaType.Number | JsonSchemaType.Null,
                    }),
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["text/csv"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String } },
                ["application/json"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.Array, Items = row } },
            },
        };
        return Task.CompletedTask;
    }

    private static async Task<IResult> Export(
        string id, TableKind kind, (Instant From, Instant To) span, FeederStore feeders, RowExport export, CancellationToken cancel)
    {
        var feeder = await feeders.Find(id) ?? throw Refusal.NoFeeder(id);
        return TypedResults.Stream(response => export.Write(response, feeder, kind, span, null, cancel), EstimateRoutes.Csv);
    }
}
