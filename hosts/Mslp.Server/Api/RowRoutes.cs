using System.Globalization;
using System.Text;
using Microsoft.OpenApi;
using Mslp.Cases;
using Mslp.Results;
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
        foreach (var kind in Enum.GetValues<RowKind>())
        {
            var name = RowStore.NameOf(kind);
            feeder.MapPost($"/{name}", async (string id, HttpContext context, Ingestion ingestion, ServerSettings settings) =>
                    await ingestion.Take(id, kind, [await RequestBody.Read(context, settings.MaxBodyMb, "--max-body-mb")]))
                .WithMetadata(new Access(Role.Ingest)).WithName($"post{kind}")
                .WithSummary($"Takes {name}, all rows or none, and answers once they are stored.")
                .AddOpenApiOperationTransformer((operation, _, _) => Describe(operation, kind));
            feeder.MapGet($"/{name}", (string id, string? from, string? to, HttpContext context, FeederStore feeders, RowStore rows) =>
                    Export(id, kind, Query.Span(from, to), feeders, rows, context.RequestAborted))
                .WithMetadata(new Access(Role.Read)).WithName($"get{kind}")
                .WithSummary($"Streams the stored {name} as a table that a case can use.").Produces<string>(contentType: "text/csv");
        }
    }

    private static string NameColumnOf(RowKind kind) => kind == RowKind.Readings ? "meter" : "load";

    private static string[] ColumnsOf(RowKind kind) => kind == RowKind.Readings
        ? "v1,v2,v3,v12,v23,v31,p1_kw,p2_kw,p3_kw,q1_kvar,q2_kvar,q3_kvar,p_kw,q_kvar,i1_a,i2_a,i3_a".Split(',')
        : ["p_kw", "q_kvar"];

    private static Task Describe(OpenApiOperation operation, RowKind kind)
    {
        string[] texts = ["time", NameColumnOf(kind)];
        var row = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = texts.ToHashSet(),
            Properties = texts.Concat(ColumnsOf(kind)).ToDictionary(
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
        string id, RowKind kind, (Instant From, Instant To) span, FeederStore feeders, RowStore rows, CancellationToken cancel)
    {
        var feeder = await feeders.Find(id) ?? throw Refusal.NoFeeder(id);
        var sent = feeder.Ledger.Meters.Values.SelectMany(meter => meter.Columns).ToHashSet();
        string[] columns = kind == RowKind.History || sent.Count == 0
            ? ColumnsOf(kind)
            : [.. ColumnsOf(kind).Where(sent.Contains).Union(sent.Order(StringComparer.Ordinal))];
        var days = rows.Days(id, kind, span.From, span.To).Select(day => day.Between(span.From, span.To));
        var hasEnds = await days.AnyAsync(
            day => day.Series.Values.Any(series => Array.Exists(series.Cells, cell => cell.Seconds > 0)), cancel);
        return TypedResults.Stream(
            async response =>
            {
                using var piece = new MemoryStream();
                var csv = new CsvWriter(piece, $"time,{NameColumnOf(kind)},{string.Join(',', columns)}{(hasEnds ? ",end" : "")}");
                await foreach (var day in days)
                {
                    Write(csv, day, columns, hasEnds);
                    await EstimateRoutes.Drain(piece, response, cancel);
                }

                csv.Flush();
                await EstimateRoutes.Drain(piece, response, cancel);
            },
            EstimateRoutes.Csv);
    }

    private static void Write(CsvWriter csv, RowSet day, string[] columns, bool hasEnds)
    {
        var rows = day.Series.SelectMany(pair => pair.Value.Cells.Select(cell => (pair.Key, Cell: cell)))
            .GroupBy(value => (value.Cell.Time, value.Key.Name, value.Cell.Seconds), value => (value.Key.Column, value.Cell.Value));
        foreach (var row in rows.OrderBy(row => row.Key.Time).ThenBy(row => row.Key.Name, StringComparer.Ordinal))
        {
            var time = Instant.FromUnixTimeMilliseconds(row.Key.Time);
            csv.Time(time).Text(row.Key.Name);
            foreach (var column in columns)
            {
                var text = row.Where(value => value.Column == column)
                    .Select(value => value.Value.ToString("R", CultureInfo.InvariantCulture));
                csv.Cell(Encoding.ASCII.GetBytes(text.FirstOrDefault("")));
            }

            (!hasEnds ? csv : row.Key.Seconds > 0 ? csv.Time(time + Duration.FromSeconds(row.Key.Seconds)) : csv.Empty()).EndRow();
        }
    }
}
