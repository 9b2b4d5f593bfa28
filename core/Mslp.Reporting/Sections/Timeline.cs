using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Diagram;
using Mslp.Reporting.Pages;
using Mslp.Results;
using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>What happened to the grid, for a page and for a terminal. Of too much, the gravest and the latest is kept.</summary>
internal sealed class Timeline(Duration stepLength)
{
    private const int MostOnPage = 2000;
    private const int MostStretches = 300;
    private const int MostLines = 5;

    private readonly EventLog log = new();

    /// <summary>Where a break may lie. This narrows as the readings come in, so it is kept apart from the events.</summary>
    private readonly List<(Instant Start, Instant End, string[] Branches)> stretches = [];

    public void Add(StepEstimate step)
    {
        log.Add(step);
        string[] branches = step.Events.IsEmpty ? [] : [.. step.Events.SelectMany(one => one.Stretch)];
        if (stretches is [.., var last] && last.End == step.Time && last.Branches.SequenceEqual(branches))
        {
            stretches[^1] = last with { End = step.Time + stepLength };
        }
        else if (branches.Length > 0)
        {
            stretches.Add((step.Time, step.Time + stepLength, branches));
            stretches.RemoveRange(0, Math.Max(0, stretches.Count - MostStretches));
        }
    }

    public JsonObject ToJson(Places places) => new()
    {
        ["stretches"] = Json.List(stretches.Select(one =>
            new JsonObject { ["start"] = Json.Time(one.Start), ["end"] = Json.Time(one.End), ["links"] = places.LinksOf(one.Branches) })),
        ["count"] = log.All.Count(),
        ["shown"] = Json.List(Gravest(MostOnPage).Select(entry => new JsonObject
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

    public IEnumerable<string> Summary()
    {
        var more = log.All.Count() - MostLines;
        return Gravest(MostLines).Select(Line).Concat(more > 0 ? [$"events.csv has {more} more."] : []);
    }

    private IEnumerable<EventLog.Entry> Gravest(int most) =>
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
        var elsewhere = one.Stretch.Length > 1 ? $" or elsewhere on a stretch of {one.Stretch.Length} branches" : "";
        return $"Event: {what}{elsewhere}, from {CsvWriter.Format(entry.Start)} "
            + $"{(entry.End is { } end ? $"to {CsvWriter.Format(end)}" : "on")}{(one.IsTold ? ", as told" : "")}.";
    }
}
