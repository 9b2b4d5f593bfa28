using System.Text.Json.Nodes;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Reporting.Pages;

/// <summary>Values as the pages' scripts expect them: null for what is not a number, and times in Unix milliseconds.</summary>
internal static class Json
{
    public static JsonNode? Number(double? value, int decimals) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(Math.Round(number, decimals)) : null;

    public static JsonArray Numbers(IEnumerable<double> values, int decimals) => List(values.Select(value => Number(value, decimals)));

    public static JsonArray Integers(IEnumerable<int> values) => List(values.Select(value => (JsonNode)value));

    public static JsonArray Texts(IEnumerable<string> values) => List(values.Select(value => (JsonNode)value));

    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonNode Time(Instant time) => time.ToUnixTimeMilliseconds();

    /// <summary>The zone with its offsets over a period, so that a page shows local times without the browser's own zone data.</summary>
    public static JsonObject Zone(DateTimeZone zone, Instant from, Instant to) => new()
    {
        ["name"] = zone.Id,
        ["offsets"] = List(zone.GetZoneIntervals(from - Duration.FromDays(60), to + Duration.FromDays(1))
            .Select(interval => new JsonArray(Time(interval.HasStart ? interval.Start : from), interval.WallOffset.Milliseconds))),
    };

    public static JsonObject? Metrics(ErrorMetrics? metrics) => metrics is null ? null : new()
    {
        ["mae"] = Number(metrics.Mae, 12),
        ["std"] = Number(metrics.Std, 12),
        ["rmse"] = Number(metrics.Rmse, 12),
        ["max"] = Number(metrics.Max, 12),
        ["p96"] = Number(metrics.P96, 12),
        ["mean"] = Number(metrics.Mean, 12),
        ["coverage"] = Number(metrics.Coverage, 4),
        ["count"] = metrics.Count,
    };
}
