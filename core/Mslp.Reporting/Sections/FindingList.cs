using System.Text.Json.Nodes;
using Mslp.Reporting.Diagram;
using Mslp.Reporting.Pages;
using Mslp.Results;
using static System.FormattableString;

namespace Mslp.Reporting.Sections;

/// <summary>Where the records are wrong, most harmful first, for a page and for a terminal.</summary>
internal static class FindingList
{
    private const int MostLines = 5;

    public static JsonArray ToJson(IEnumerable<Finding> findings, Places places, bool withPlots) => Json.List(
        from rows in Joined(findings)
        let lead = rows[0]
        select new JsonObject
        {
            ["kind"] = FindingsWriter.NameOf(lead.Kind),
            ["elements"] = Json.Texts(rows.Select(row => row.Element)),
            ["written"] = lead.Written,
            ["found"] = lead.Found,
            ["probability"] = Json.Number(lead.Probability, 4),
            ["isApplied"] = lead.IsApplied,
            ["effect"] = Json.Number(lead.EffectVolts, 3),
            ["evidence"] = lead.Evidence,
            ["bus"] = lead.Bus ?? places.BusOf(lead.Element),
            ["move"] = lead.Kind == FindingKind.Bus && places.BusOf(lead.Element) is { } start
                && places.BusOf($"bus.{lead.Found}") is { } end
                ? new JsonArray(start, end) : null,
            ["links"] = places.LinksOf(rows.Select(row => row.Element)),
            ["plot"] = withPlots && rows.Select(row => row.Plot).FirstOrDefault(plot => plot is not null) is { } plot ? ToJson(plot) : null,
        });

    public static IEnumerable<string> Summary(IReadOnlyCollection<Finding> findings)
    {
        var all = Joined(findings).ToList();
        var applied = all.Count(rows => rows[0].IsApplied);
        return all.Count == 0 ? [] :
        [
            $"The records look wrong in {all.Count} place{(all.Count == 1 ? "" : "s")}, {applied} of them corrected:",
            .. all.Take(MostLines).Select(Line),
            .. all.Count > MostLines ? [$"  and {all.Count - MostLines} more in findings.csv"] : Array.Empty<string>(),
        ];
    }

    /// <summary>The lines of one stretch of cable are one finding to a reader.</summary>
    private static IEnumerable<Finding[]> Joined(IEnumerable<Finding> findings) => findings.OrderByDescending(one => one.EffectVolts)
        .GroupBy(one =>
            (one.Kind, one.Kind == FindingKind.Cable ? one.Group ?? one.Evidence : one.Element, one.Written, one.Found, one.IsApplied))
        .Select(rows => rows.ToArray());

    private static string Line(Finding[] rows)
    {
        static string Or(string text) => text == "" ? "none" : text;
        var lead = rows[0];
        var unit = lead.Kind switch { FindingKind.MissingLoad => " kW", FindingKind.MeterClock => " min late", _ => "" };
        return $"  {FindingsWriter.NameOf(lead.Kind)} {lead.Element}{(rows.Length > 1 ? $" and {rows.Length - 1} more" : "")}: "
            + $"written {Or(lead.Written)}, found {Or(lead.Found)}{unit} "
            + Invariant($"(probability {lead.Probability:0.00}, {lead.EffectVolts:0.00} V")
            + (lead.IsApplied ? ")" : ", not applied)");
    }

    private static JsonObject ToJson(EvidencePlot plot) => new()
    {
        ["title"] = plot.Title,
        ["unit"] = plot.Unit,
        ["times"] = Json.List(plot.Times.Select(Json.Time)),
        ["measured"] = Json.Numbers(plot.Measured, 3),
        ["written"] = Json.Numbers(plot.AsWritten, 3),
        ["found"] = Json.Numbers(plot.AsFound, 3),
    };
}
