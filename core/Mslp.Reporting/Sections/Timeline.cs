using System.Text.Json.Nodes;
using Mslp.Reporting.Diagram;
using Mslp.Reporting.Pages;
using Mslp.Results;

namespace Mslp.Reporting.Sections;

/// <summary>What happened to the grid, for a page and for a terminal. Where there is too much, the gravest and the latest is kept.</summary>
internal static class Timeline
{
    private const int MostOnPage = 2000;
    private const int MostLines = 5;

    public static JsonObject ToJson(EventLog log, Places places) => new()
    {
        ["count"] = log.All.Count(),
        ["shown"] = Json.List(Gravest(log, MostOnPage).Select(entry => new JsonObject
        {
            ["start"] = Json.Time(entry.Start),
            ["end"] = entry.End is { } end ? Json.Time(end) : null,
            ["kind"] = entry.Surest.Kind.ToString().ToLowerInvariant(),
            ["element"] = entry.Surest.Element,
            ["phases"] = entry.Surest.Phases,
            ["state"] = entry.Surest.State,
            ["probability"] = Json.Number(entry.Surest.Probability, 4),
            ["isTold"] = entry.Surest.IsTold,
            ["bus"] = places.BusOf(entry.Surest.Element),
            ["links"] = places.LinksOf(entry.Surest.Element),
            ["stretch"] = places.LinksOf(entry.Surest.Stretch),
        })),
    };

    public static IEnumerable<string> Summary(EventLog log)
    {
        var more = log.All.Count() - MostLines;
        return Gravest(log, MostLines).Select(Line).Concat(more > 0 ? [$"events.csv has {more} more."] : []);
    }

    private static IEnumerable<EventLog.Entry> Gravest(EventLog log, int most) =>
        log.All.OrderBy(entry => entry.Surest.Kind).ThenByDescending(entry => entry.Start).Take(most).OrderBy(entry => entry.Start);

    private static string Line(EventLog.Entry entry)
    {
        var one = entry.Surest;
        var phases = one.Phases is "123" or "n" or "" ? "" : $" on {string.Join(" and ", one.Phases.Select(phase => $"L{phase}"))}";
        var what = one.Kind switch
        {
            GridEventKind.Outage => $"supply lost{phases} at {one.Element}",
            GridEventKind.Neutral => $"broken neutral at {one.Element}",
            GridEventKind.Switch => $"{one.Element} {one.State}{phases}",
            _ => $"{one.Element} at tap {one.State}",
        };
        return $"Event: {what}{(one.Stretch.Length > 1 ? $" or one of {one.Stretch.Length - 1} other(s)" : "")}, from {CsvWriter.Format(entry.Start)} "
            + $"{(entry.End is { } end ? $"to {CsvWriter.Format(end)}" : "on")}{(one.IsTold ? ", as told" : "")}.";
    }
}
